"""Gather the QAC grid's outcomes."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.landscape.outcomes import grid_outcomes
from paritylab.studies.landscape.settings import Grid
from paritylab.studies.landscape.tables import landscape_table
from paritylab.studies.qac import analysis as qac


def run(job: Job, grid: Grid) -> None:
    outcomes = list(grid_outcomes(job, grid))
    table = qac.mark_best(landscape_table(outcomes))
    is_glass = table.instance.str.startswith("glass")
    write_table(job.outputs["glass"], table[is_glass])
    write_table(job.outputs["chains"], table[~is_glass])
    claims = qac.chain_claims(outcomes, grid.sets[-1].model, grid.gammas)
    write_table(job.outputs["claims"], claims_table(claims))
