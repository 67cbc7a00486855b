"""The target of a problem too large to enumerate: the user's optimum, or the best state found."""

import math

from paritylab.io.stored.problems import Target, read_stored_problem, write_target
from paritylab.pipeline.job import Job
from paritylab.problems.costs import cost_tolerance, objective_of_cost, state_cost
from paritylab.solving.interface import solve
from paritylab.studies.landscape.settings import KnownOptimum
from paritylab.support.errors import InputError


def run(job: Job, settings: KnownOptimum) -> None:
    problem = read_stored_problem(job.inputs["problem"])
    optimum = settings.optimum
    spins = solve(problem, seed=job.seed).spins
    energy = state_cost(problem, spins)
    status = "best found, not proven"
    if optimum is None and math.isinf(energy):
        raise InputError(
            "config key problem: a search found no state that meets all its constraints; check "
            "them, or give the best objective that you know as `optimum`"
        )
    if optimum is not None:
        supplied = objective_of_cost(problem, optimum)
        if energy < supplied - 1e-9 * abs(supplied) - cost_tolerance(problem):
            raise InputError(
                f"config key problem.optimum: {optimum:g} is no optimum, since a state with "
                f"objective {problem.objective(spins):g} exists; correct it or leave it out"
            )
        energy = max(supplied, min(energy, supplied + 1e-9 * abs(supplied)))
        status = "supplied"
    write_target(job.outputs["target"], problem, Target(energy, spins, status), job.header())
