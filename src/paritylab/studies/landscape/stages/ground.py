"""Find a problem's exact ground state, or its best feasible state if it has constraints."""

import math

from paritylab.io.stored.problems import Target, read_stored_problem, write_target
from paritylab.pipeline.job import Job
from paritylab.problems.ground import ground_state
from paritylab.problems.optimum import exact_optimum
from paritylab.support.errors import InputError


def run(job: Job) -> None:
    problem = read_stored_problem(job.inputs["problem"])
    if problem.model:
        spins, cost = exact_optimum(problem)
        header = job.header()
    else:
        ground = ground_state(problem)
        spins = ground.spins
        cost = ground.energy
        header = job.header(degeneracy=ground.degeneracy)
    if math.isinf(cost):
        raise InputError("config key problem: no state meets all its constraints; correct them")
    write_target(job.outputs["target"], problem, Target(cost, spins, "exact"), header)
