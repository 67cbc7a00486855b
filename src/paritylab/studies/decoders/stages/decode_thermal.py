"""Decode the series at A and B, and independent flips at the same per-spin rates."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.studies.decoders.analysis import thermal_successes
from paritylab.studies.decoders.settings import ThermalDecoding
from paritylab.studies.landscape.series import open_series
from paritylab.support.seeds import generator_for


def run(job: Job, settings: ThermalDecoding) -> None:
    pieces = (
        {"point": np.full(series.chains, point), **columns}
        for point, series in open_series(job, settings.series).items()
        for columns in thermal_successes(
            series,
            settings.decoders,
            settings.readouts_a_chain,
            generator_for(job.seed, "thermal", point),
        )
    )
    read = {name: at.chains.header(at.point) for name, at in settings.series.at.items()}
    parquet.write(job.outputs["successes"], "successes", job.header(series=read), pieces)
