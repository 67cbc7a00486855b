"""The table of Fig. 7. Fields stand on the diagonal."""

import numpy as np

from paritylab.io.stored.problems import read_stored_problem
from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.plotting.cells import cells


def run(job: Job) -> None:
    problem = read_stored_problem(job.inputs["problem"])
    write_table(job.outputs["table"], cells("couplings", problem.J + np.diag(problem.h)))
