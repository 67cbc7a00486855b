"""Place the user's problem on a square grid, and store it with that layout."""

from paritylab.encodings.encoding import Encoding
from paritylab.io.layouts.writing import save
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import read_stored_problem, write_problem
from paritylab.pipeline.job import Job
from paritylab.placing.grid.compiler import on_grid
from paritylab.studies.landscape.settings import Placing


def run(job: Job, settings: Placing) -> None:
    problem = read_stored_problem(settings.source.as_read)
    layout = on_grid(problem, job.seed, **settings.options.arguments())
    header = job.header(**layout_header(Encoding(layout, problem)))
    write_problem(job.outputs["problem"], problem, header)
    save(layout, job.outputs["layout"])
