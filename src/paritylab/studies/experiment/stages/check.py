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
            f"{counted(len(failures), 'run')} in all, as {job.inputs['failures']} lists. "
            f"The tables and {job.results}/report.html have the other runs."
        )
        raise InputError("\n".join([*failures[:_MOST_LISTED], summary]))
    write_bytes(job.outputs["mark"], b"Every run of the experiment has been scored.\n")
