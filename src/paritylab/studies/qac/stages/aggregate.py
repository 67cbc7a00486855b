"""Gather the QAC grid's outcomes."""

from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.storage.tables import write_table
from paritylab.studies.landscape.outcomes import grid_outcomes
from paritylab.studies.landscape.tables import landscape_table
from paritylab.studies.qac import analysis as qac


def run(job: Job) -> None:
    outcomes = list(grid_outcomes(job.inputs["outcomes"], job.settings, job.seed))
    table = qac.mark_best(landscape_table(outcomes))
    is_glass = table.instance.str.startswith("glass")
    write_table(job.outputs["glass"], table[is_glass])
    write_table(job.outputs["chains"], table[~is_glass])
    claims = qac.landscape_claims(
        outcomes, job.settings["runs"][-1]["model"], job.settings["gammas"]
    )
    write_table(job.outputs["claims"], claims_table(claims))
