"""Gather the QAC landscapes."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.outcomes import grid_outcomes
from paritylab.studies.landscape.settings import Grid
from paritylab.studies.landscape.tables import counted, landscape_table
from paritylab.studies.qac.analysis import mark_best


def run(job: Job, grid: Grid) -> None:
    table = mark_best(landscape_table(map(counted, grid_outcomes(job, grid))))
    is_glass = table.instance.str.startswith("glass")
    write_table(job.outputs["glass"], table[is_glass])
    write_table(job.outputs["chains"], table[~is_glass])
