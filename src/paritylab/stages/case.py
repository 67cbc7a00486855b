"""Marginals, galleries and spectra at one point: Figs. 9 and 10, or 11 and 12."""

import pandas as pd

from paritylab.analysis.patterns import gallery, marginals
from paritylab.analysis.spectra import spectra
from paritylab.stages.job import Job
from paritylab.stages.series_inputs import open_series
from paritylab.storage.tables import write_table


def run(job: Job) -> None:
    ((point, series),) = open_series(job).items()
    place = {"point": point} | {key: series.reader.header[key] for key in ("beta", "gamma")}
    write_table(
        job.outputs["patterns"], pd.concat([marginals(series).assign(**place), gallery(series)])
    )
    write_table(job.outputs["spectra"], spectra(series).assign(**place))
