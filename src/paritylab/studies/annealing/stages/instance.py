"""One of the study's random problems, with couplings uniform from −1 to 1."""

from paritylab.io.stored.problems import write_problem
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.studies.annealing.settings import AnnealInstance
from paritylab.support.seeds import derived_seed


def run(job: Job, instance: AnnealInstance) -> None:
    drawn = Problem.random(instance.K, derived_seed(job.seed, "anneal", instance.name))
    write_problem(job.outputs["problem"], Problem(4 * drawn.J), job.header())
