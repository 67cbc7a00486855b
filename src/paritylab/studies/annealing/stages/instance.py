"""Draw one of the study's random problems, with coefficients uniform from −1 to 1."""

from paritylab.encodings.encoding import parity_encoding
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import write_problem
from paritylab.pipeline.job import Job
from paritylab.problems.families import DENSE, draw_problem
from paritylab.studies.annealing.settings import AnnealInstance


def run(job: Job, instance: AnnealInstance) -> None:
    problem = draw_problem(instance.family, job.seed, "anneal", instance.name)
    layout = None if instance.family.kind == DENSE else "derived"
    details = layout_header(parity_encoding(problem, layout)) if layout else {}
    write_problem(job.outputs["problem"], problem, job.header(**details))
