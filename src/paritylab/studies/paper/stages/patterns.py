"""Marginals, galleries and spectra at one point: Figs. 9 and 10, or 11 and 12."""

import pandas as pd

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.series import open_series
from paritylab.studies.landscape.settings import WholeSeries
from paritylab.studies.paper.patterns import gallery, marginals
from paritylab.studies.paper.spectra import spectra


def run(job: Job, settings: WholeSeries) -> None:
    ((point, series),) = open_series(job, settings).items()
    place = {"point": point} | {key: series.reader.header[key] for key in ("beta", "gamma")}
    write_table(
        job.outputs["patterns"], pd.concat([marginals(series).assign(**place), gallery(series)])
    )
    write_table(job.outputs["spectra"], spectra(series).assign(**place))
