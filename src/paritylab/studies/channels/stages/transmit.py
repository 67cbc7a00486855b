"""Send random words of the repetition or the parity code through a channel, and store them."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from paritylab.encodings.channels import CHANNELS, random_spins
from paritylab.encodings.triangle import encode
from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.studies.channels.settings import Transmission
from paritylab.support.seeds import generator_for

_AT_ONCE = 2000


def _pieces(job: Job, settings: Transmission) -> Iterator[parquet.Columns]:
    code, name, size, shots = settings.code, settings.channel, settings.size, settings.shots
    for noise in settings.noises:
        generator = generator_for(job.seed, code, name, size, noise)
        for first in range(0, shots, _AT_ONCE):
            count = min(_AT_ONCE, shots - first)
            logical = random_spins(generator, count, 1 if code == "repetition" else size)
            sent = logical.repeat(size, axis=1) if code == "repetition" else encode(logical)
            received = CHANNELS[name](noise).send(sent, generator).astype(np.float32)
            yield {"noise": np.full(count, noise), "sent": logical, "received": received}


def run(job: Job, settings: Transmission) -> None:
    parquet.write(
        job.outputs["received"],
        "transmissions",
        job.header(**asdict(settings)),
        _pieces(job, settings),
    )
