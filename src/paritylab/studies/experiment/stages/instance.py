"""Draw one problem of a random family."""

from paritylab.pipeline.job import Job
from paritylab.problems.families import draw_problem
from paritylab.studies.experiment.files import store_problem
from paritylab.studies.experiment.settings import RandomProblem


def run(job: Job, drawn: RandomProblem) -> None:
    name = f"{drawn.family.name}-{drawn.index}"
    store_problem(job, draw_problem(drawn.family, job.seed, "experiment", name), [])
