"""Decode stored transmissions at each temperature, into each word's share of wrong spins."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from paritylab.encodings.channels import CHANNELS
from paritylab.encodings.triangle import Triangle
from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.studies.channels.posterior import (
    TEMPERATURES,
    decide,
    exact_marginals,
    sampled_marginals,
)
from paritylab.studies.channels.settings import Transmission


def _pieces(job: Job, settings: Transmission) -> Iterator[parquet.Columns]:
    reader = parquet.Reader(job.inputs["received"], "transmissions").expect(
        {**asdict(settings), "seed": job.seed}
    )
    layout = Triangle(settings.size)
    channel = CHANNELS[settings.channel](settings.noises[0])
    for piece in reader.pieces():
        ratios = channel.log_likelihood_ratios(piece["received"].astype(float))
        errors = []
        for T in TEMPERATURES:
            if settings.code == "exact":
                marginals = exact_marginals(layout, ratios, T)
            else:
                marginals = sampled_marginals(layout, ratios, T, job.seed)
            errors.append((decide(marginals, ratios) != layout.encode(piece["sent"])).mean(axis=1))
        yield {"errors": np.column_stack(errors)}


def run(job: Job, settings: Transmission) -> None:
    header = job.header(**asdict(settings), temperatures=TEMPERATURES)
    parquet.write(job.outputs["errors"], "bit errors", header, _pieces(job, settings))
