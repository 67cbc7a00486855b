"""Gather the decoders' successes on thermal readouts."""

import pandas as pd

from paritylab.io.stored import parquet
from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.decoders.analysis import thermal_table
from paritylab.studies.decoders.claims import thermal_claims
from paritylab.studies.decoders.settings import ThermalFiles


def run(job: Job, settings: ThermalFiles) -> None:
    series = parquet.Reader(job.inputs.all("successes")[0], "successes").header["series"]
    readers = job.open_all("successes", "successes", [{"series": series}] * len(settings.groups))
    chains = pd.concat(pd.DataFrame(reader.columns()) for reader in readers)
    for axis in ("beta", "gamma"):
        chains[axis] = chains.point.map({point: run[axis] for point, run in series.items()})
    write_table(job.outputs["table"], thermal_table(chains))
    write_table(job.outputs["claims"], claims_table(thermal_claims(chains)))
