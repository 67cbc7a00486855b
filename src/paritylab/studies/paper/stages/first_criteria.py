"""Judge again, by their first criteria, the claims whose criteria were changed."""

from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.paper.first_criteria import first_criteria


def run(job: Job) -> None:
    tables = (
        read_table(job.inputs[name]) for name in ("claims", "instances", "landscape", "rounds")
    )
    write_table(job.outputs["table"], claims_table(first_criteria(*tables)))
