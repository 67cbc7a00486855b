"""Make an open antiferromagnetic chain, with couplings of 1/4."""

import numpy as np

from paritylab.io.stored.problems import write_problem
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.studies.qac.settings import OpenChain


def run(job: Job, settings: OpenChain) -> None:
    bonds = np.eye(settings.spins, k=1) / 4
    write_problem(job.outputs["problem"], Problem(bonds + bonds.T), job.header())
