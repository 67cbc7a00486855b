"""Store random code states of another layout, after independent flips and losses."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from paritylab.encodings.channels import BinarySymmetric, random_code_states
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import layout_header
from paritylab.kernels.bits import pack
from paritylab.pipeline.job import Job
from paritylab.studies.decoders.layouts import FAMILIES
from paritylab.studies.decoders.settings import LayoutFlips
from paritylab.support.seeds import derived_seed, generator_for

_AT_ONCE = 10_000


def _pieces(job: Job, flips: LayoutFlips, layout: Layout) -> Iterator[parquet.Columns]:
    for p in flips.rates:
        generator = generator_for(job.seed, "layout flips", flips.family, p)
        for first in range(0, flips.shots, _AT_ONCE):
            sent = random_code_states(generator, layout, min(_AT_ONCE, flips.shots - first))
            lost = generator.random(sent.shape) < FAMILIES[flips.family].loss
            received = np.where(lost, 1, BinarySymmetric(p).send(sent, generator))
            spins = {"sent": sent, "readout": received, "lost": -lost.astype(np.int8)}
            packed = {
                name: parquet.as_bytes(pack(rows), layout.size) for name, rows in spins.items()
            }
            yield {"p": np.full(len(sent), p), **packed}


def run(job: Job, flips: LayoutFlips) -> None:
    layout = FAMILIES[flips.family].make(derived_seed(job.seed, "layout", flips.family))
    header = job.header(**asdict(flips), **layout_header(Encoding(layout)), spins=layout.size)
    parquet.write(job.outputs["readouts"], "readouts", header, _pieces(job, flips, layout))
