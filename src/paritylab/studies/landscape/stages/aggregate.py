"""Gather a grid's outcomes into one table."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.outcomes import grid_outcomes
from paritylab.studies.landscape.settings import Grid
from paritylab.studies.landscape.tables import landscape_table


def run(job: Job, grid: Grid) -> None:
    outcomes = grid_outcomes(job, grid)
    write_table(job.outputs["table"], landscape_table(outcomes))
