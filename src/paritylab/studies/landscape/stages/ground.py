"""Find a problem's exact ground state."""

from paritylab.io.stored.problems import Target, read_stored_problem, write_target
from paritylab.pipeline.job import Job
from paritylab.problems.ground import ground_state


def run(job: Job) -> None:
    problem = read_stored_problem(job.inputs["problem"])
    ground = ground_state(problem)
    target = Target(ground.energy, ground.spins, "exact")
    write_target(job.outputs["target"], problem, target, job.header(degeneracy=ground.degeneracy))
