"""Store the problem in a user's file, with its layout."""

from paritylab.io.layouts.formats import named_layout
from paritylab.io.problems.formats import read_problem
from paritylab.io.stored.problems import write_problem
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.sources import ProblemFile


def run(job: Job, source: ProblemFile) -> None:
    problem = read_problem(
        source.path,
        source.format,
        maximize=source.maximize,
        vartype=source.vartype,
        problem_number=source.problem_number,
    )
    write_problem(
        job.outputs["problem"], problem, job.header(), named_layout(source.layout, problem)
    )
