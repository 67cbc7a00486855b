"""QAC against closed forms and enumeration."""

import pandas as pd

from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.storage import parquet
from paritylab.storage.problems import read_problem
from paritylab.storage.tables import write_table
from paritylab.studies.qac import analysis as qac


def run(job: Job) -> None:
    settings, problem = job.settings, read_problem(job.inputs["problem"])
    wanted = {**settings["run"], "gamma": 0, "problem": problem._digest, "seed": job.seed}
    rows: list[dict[str, object]] = []
    for beta, path in zip(settings["uncoupled_betas"], job.inputs["readouts"], strict=True):
        reader = parquet.Reader(path, "readouts").expect({**wanted, "beta": beta})
        rows += qac.uncoupled_rows(problem, reader, settings["burn_in"])
    uncoupled = pd.DataFrame(rows)
    grounds = qac.ground_state_table(settings["betas"], settings["gammas"], job.seed)
    write_table(job.outputs["uncoupled"], uncoupled)
    write_table(job.outputs["grounds"], grounds)
    claims = [*qac.uncoupled_claims(uncoupled), *qac.ground_state_claims(grounds)]
    write_table(job.outputs["claims"], claims_table(claims))
