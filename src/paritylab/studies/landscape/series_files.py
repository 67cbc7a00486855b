"""Open the series that a job names."""

from paritylab.io.stored import parquet
from paritylab.io.stored.layouts import expect_layout
from paritylab.io.stored.problems import read_layout_of, read_problem, read_target
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.series import Series
from paritylab.studies.landscape.settings import WholeSeries


def open_series(job: Job, settings: WholeSeries) -> dict[str, Series]:
    """Each point's series, checked against the chains that the settings describe."""
    opened = {}
    files = zip(*(job.inputs.all(name) for name in ("problems", "targets", "series")), strict=True)
    for (name, at), (source, target, path) in zip(settings.at.items(), files, strict=True):
        problem = read_problem(source)
        wanted = {**at.chains.header(at.point), "problem": problem.digest, "seed": job.seed}
        reader = parquet.Reader(path, "readouts").expect(wanted)
        layout = read_layout_of(source, problem)
        expect_layout(reader, layout)
        opened[name] = Series(
            problem, read_target(target, problem), reader, settings.burn_in, layout
        )
    return opened
