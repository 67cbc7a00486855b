"""Gather the QAC landscapes."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.landscape.outcomes import grid_outcomes
from paritylab.studies.landscape.settings import Grid
from paritylab.studies.landscape.tables import counted, landscape_table
from paritylab.studies.qac.analysis import mark_best
from paritylab.studies.qac.first_criteria import first_criteria


def run(job: Job, grid: Grid) -> None:
    outcomes = list(grid_outcomes(job, grid))
    table = mark_best(landscape_table(map(counted, outcomes)))
    is_glass = table.instance.str.startswith("glass")
    write_table(job.outputs["glass"], table[is_glass])
    write_table(job.outputs["chains"], table[~is_glass])
    claims = first_criteria(outcomes, longest_chain=grid.sets[-1].model)
    write_table(job.outputs["first_criteria"], claims_table(claims))
