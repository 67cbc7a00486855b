"""Send random words of the repetition or the parity code through a channel, and store them."""

from collections.abc import Iterator

import numpy as np

from paritylab.codes.channels import CHANNELS, random_spins
from paritylab.codes.parity import encode
from paritylab.pipeline.job import Job
from paritylab.storage import parquet
from paritylab.support.seeds import generator_for

_AT_ONCE = 2000


def _pieces(job: Job) -> Iterator[parquet.Columns]:
    code, name, size, shots = (job.settings[key] for key in ("code", "channel", "size", "shots"))
    for noise in job.settings["noises"]:
        generator = generator_for(job.seed, code, name, size, noise)
        for first in range(0, shots, _AT_ONCE):
            count = min(_AT_ONCE, shots - first)
            logical = random_spins(generator, count, 1 if code == "repetition" else size)
            sent = logical.repeat(size, axis=1) if code == "repetition" else encode(logical)
            received = CHANNELS[name](noise).send(sent, generator).astype(np.float32)
            yield {"noise": np.full(count, noise), "sent": logical, "received": received}


def run(job: Job) -> None:
    parquet.write(
        job.outputs["received"], "transmissions", job.header(**job.settings), _pieces(job)
    )
