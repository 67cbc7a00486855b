"""Join the studies' claims."""

import pandas as pd

from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.report.distinct import with_groups
from paritylab.report.settings import ClaimTables
from paritylab.statistics.claims import claims_table


def run(job: Job, settings: ClaimTables) -> None:
    tables = [read_table(f"{job.results}/tables/{name}.csv") for name in settings.tables]
    rows = pd.concat(tables, ignore_index=True) if tables else claims_table([])
    write_table(job.outputs["table"], with_groups(rows))
