"""Enumerate each instance's two lowest levels."""

import numpy as np
import pandas as pd
from paritylab.studies.gaps.settings import Ensemble

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.problems.ground import all_states
from paritylab.problems.problem import Problem
from paritylab.statistics import intervals
from paritylab.statistics.claims import OURS, Claim, claims_table
from paritylab.support.seeds import derived_seed


def _gap(problem: Problem) -> float:
    """Without fields, every level holds a state and its negative."""
    energies = np.sort(problem.energy(all_states(problem.K)))
    return energies[2] - energies[0]


def run(job: Job, settings: Ensemble) -> None:
    gaps = np.array(
        [
            [
                _gap(Problem.random(K, derived_seed(job.seed, K, n)))
                for n in range(settings.instances)
            ]
            for K in settings.sizes
        ]
    )
    write_table(
        job.outputs["table"], pd.DataFrame(map(intervals.mean, gaps)).assign(K=settings.sizes)
    )
    claim = Claim(
        "gap-shrinks",
        "The gap shrinks as K grows",
        "not in the paper",
        "mean gap at the largest K minus that at the smallest",
        intervals.mean(gaps[-1] - gaps[0]),
        most=0,
        strict=True,
        source=OURS,
    )
    write_table(job.outputs["claims"], claims_table([claim]))
