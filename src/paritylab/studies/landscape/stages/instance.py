"""Make one of the workflow's own problems."""

import numpy as np

from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.storage.problems import write_problem


def run(job: Job) -> None:
    kind, K = job.settings["kind"], job.settings["K"]
    if kind == "antiferromagnet":
        problem = Problem((np.eye(K, k=1) + np.eye(K, k=-1)) / 4)
    else:
        problem = Problem.random(K, job.seed, fields=kind == "fields")
    if kind == "minus-J":
        problem = Problem(-problem.J)
    write_problem(job.outputs["problem"], problem, job.header())
