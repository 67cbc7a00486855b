"""Gather a grid's outcomes into one table, and into another with one budget for all decoders."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.outcomes import grid_outcomes
from paritylab.studies.landscape.settings import Grid
from paritylab.studies.landscape.tables import counted, landscape_table


def run(job: Job, grid: Grid) -> None:
    rows = [(counted(o), counted(o.within_window())) for o in grid_outcomes(job, grid)]
    for name, own in zip(("table", "window"), zip(*rows, strict=True), strict=True):
        write_table(job.outputs[name], landscape_table(own))
