"""QAC against closed forms and enumeration."""

import pandas as pd

from paritylab.io.stored.problems import read_stored_problem
from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.landscape.settings import Point
from paritylab.studies.qac import analysis as qac
from paritylab.studies.qac.settings import ExactChecks


def run(job: Job, settings: ExactChecks) -> None:
    problem = read_stored_problem(job.inputs["problem"])
    wanted = [
        {**settings.uncoupled.header(Point(beta, 0)), "problem": problem.digest}
        for beta in settings.uncoupled_betas
    ]
    rows: list[dict[str, object]] = []
    for reader in job.open_all("readouts", "readouts", wanted):
        rows += qac.uncoupled_rows(problem, reader, settings.burn_in)
    uncoupled = pd.DataFrame(rows)
    grounds = qac.ground_state_table(settings.betas, settings.gammas, job.seed)
    write_table(job.outputs["uncoupled"], uncoupled)
    write_table(job.outputs["grounds"], grounds)
    claims = [*qac.uncoupled_claims(uncoupled), *qac.ground_state_claims(grounds)]
    write_table(job.outputs["claims"], claims_table(claims))
