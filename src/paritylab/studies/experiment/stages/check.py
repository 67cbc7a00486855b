"""End the workflow with an error if any run has failed. The report is written by then."""

from paritylab.io.stored.tables import read_table
from paritylab.pipeline.job import Job
from paritylab.support.atomic import write_bytes
from paritylab.support.errors import InputError
from paritylab.support.printing import counted

_MOST_LISTED = 8


def run(job: Job) -> None:
    failures = list(read_table(job.inputs["failures"]).text)
    if failures:
        summary = (
            f"the experiment has no result for {counted(len(failures), 'run')}, which "
            f"{job.inputs['failures']} lists; the tables and {job.results}/report.html have the "
            "other runs"
        )
        raise InputError("\n".join([summary, *failures[:_MOST_LISTED]]))
    write_bytes(job.outputs["mark"], b"Every run of the experiment has been scored.\n")
