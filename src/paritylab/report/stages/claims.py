"""Join the studies' claims."""

import pandas as pd

from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.storage.tables import read_table, write_table


def run(job: Job) -> None:
    tables = [read_table(path) for path in job.inputs["claims"]]
    write_table(job.outputs["table"], pd.concat(tables) if tables else claims_table([]))
