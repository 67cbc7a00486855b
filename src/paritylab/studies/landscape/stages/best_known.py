"""The target of a problem too large to enumerate: the user's optimum, or the best state found."""

from paritylab.io.stored.problems import Target, read_stored_problem, write_target
from paritylab.pipeline.job import Job
from paritylab.solving.interface import solve
from paritylab.studies.landscape.settings import KnownOptimum
from paritylab.support.errors import InputError


def run(job: Job, settings: KnownOptimum) -> None:
    problem, optimum = read_stored_problem(job.inputs["problem"]), settings.optimum
    spins = solve(problem, seed=job.seed).spins
    energy, status = float(problem.energy(spins)), "best found, not proven"
    if optimum is not None:
        supplied = -optimum if problem.maximize else optimum
        if energy < supplied - 1e-9 * abs(supplied) - problem.tolerance:
            raise InputError(
                f"config key problem.optimum: {optimum:g} is no optimum, since a state with "
                f"objective {problem.objective(spins):g} exists; correct it or leave it out"
            )
        energy, status = max(supplied, min(energy, supplied + 1e-9 * abs(supplied))), "supplied"
    write_target(job.outputs["target"], problem, Target(energy, spins, status), job.header())
