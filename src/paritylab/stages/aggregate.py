"""Gather a grid's outcomes into one table."""

from paritylab.analysis.landscape import landscape_table
from paritylab.stages.job import Job
from paritylab.storage.outcomes import grid_outcomes
from paritylab.storage.tables import write_table


def run(job: Job) -> None:
    outcomes = grid_outcomes(job.inputs["outcomes"], job.settings, job.seed)
    write_table(job.outputs["table"], landscape_table(outcomes))
