"""Store random code states after independent flips."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from paritylab.encodings.channels import BinarySymmetric, random_spins
from paritylab.encodings.triangle import Triangle
from paritylab.io.stored import parquet
from paritylab.kernels.bits import pack
from paritylab.pipeline.job import Job
from paritylab.studies.decoders.settings import Flips
from paritylab.support.seeds import generator_for


def _pieces(job: Job, flips: Flips, layout: Triangle) -> Iterator[parquet.Columns]:
    shots = flips.shots
    at_once = max(1, min(10_000, (1 << 23) // layout.size))
    for p in flips.rates:
        generator = generator_for(job.seed, "flips", layout.nodes, p)
        for first in range(0, shots, at_once):
            logical = random_spins(generator, min(at_once, shots - first), layout.nodes)
            logical[:, 0] = 1
            received = BinarySymmetric(p).send(layout.encode(logical), generator)
            yield {
                "p": np.full(len(logical), p),
                "sent": parquet.as_bytes(pack(logical), layout.nodes),
                "readout": parquet.as_bytes(pack(received), layout.size),
            }


def run(job: Job, flips: Flips) -> None:
    layout = Triangle(flips.K)
    header = job.header(**asdict(flips), spins=layout.size)
    parquet.write(job.outputs["readouts"], "readouts", header, _pieces(job, flips, layout))
