"""Store the user's problem, with its layout.

The study has read their files as it planned the run, and has left the problem in our own format. So
an edit to a reader reruns this, and all that follows, only if it changes what is read.
"""

from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import read_encoding, write_problem
from paritylab.pipeline.job import Job
from paritylab.problems.problem import checked_problem
from paritylab.studies.landscape.settings import ProblemFile


def run(job: Job, source: ProblemFile) -> None:
    encoding = read_encoding(source.as_read)
    header = job.header(**layout_header(encoding))
    write_problem(job.outputs["problem"], checked_problem(encoding.problem), header)
