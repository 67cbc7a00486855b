"""The pilot and the fresh instances of one size, with their exact ground energies."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.problems.ground import ground_state
from paritylab.problems.problem import Problem
from paritylab.studies.verdict.settings import VerdictEnsemble
from paritylab.support.seeds import derived_seed


def run(job: Job, settings: VerdictEnsemble) -> None:
    K = settings.K
    counts = {"pilots": settings.pilots, "instances": settings.instances}
    names = [(role, n) for role, count in counts.items() for n in range(count)]
    family = [] if settings.couplings == "uniform" else [settings.couplings]
    problems = [Problem.random(K, derived_seed(job.seed, K, *name, *family)) for name in names]
    if family:
        # ±1 in units of 1/8, near the other family's root mean square, so one grid suits both.
        problems = [Problem(np.sign(problem.J) / 8) for problem in problems]
    columns = {
        "pilot": np.array([role == "pilots" for role, _ in names]),
        "couplings": np.array([problem.J[np.triu_indices(K, 1)] for problem in problems]),
        "ground_energy": np.array([ground_state(problem).energy for problem in problems]),
    }
    parquet.write(
        job.outputs["ensemble"],
        "ensemble",
        job.header(K=K, couplings=settings.couplings),
        [columns],
    )
