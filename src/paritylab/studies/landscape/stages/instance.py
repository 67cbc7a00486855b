"""Draw the seed's instance of the paper's ensemble."""

from paritylab.io.stored.problems import write_problem
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.studies.landscape.instances import nth_instance
from paritylab.studies.landscape.settings import RandomInstance


def run(job: Job, settings: RandomInstance) -> None:
    problem = nth_instance(settings.spins, job.seed, settings.index, settings.fields)
    if settings.reversed:
        problem = Problem(-problem.J)
    write_problem(job.outputs["problem"], problem, job.header())
