"""Open the series that a job names."""

from paritylab.pipeline.job import Job
from paritylab.storage import parquet
from paritylab.storage.problems import read_problem, read_target
from paritylab.studies.landscape.series import Series


def open_series(job: Job) -> dict[str, Series]:
    """Each point's series, checked against the run that the settings describe."""
    opened = {}
    files = zip(*(job.inputs[name] for name in ("problems", "targets", "series")), strict=True)
    for (point, run), (source, target, path) in zip(
        job.settings["series"].items(), files, strict=True
    ):
        problem = read_problem(source)
        wanted = {**run, "problem": problem._digest, "seed": job.seed}
        reader = parquet.Reader(path, "readouts").expect(wanted)
        opened[point] = Series(
            problem, read_target(target, problem), reader, job.settings["burn_in"]
        )
    return opened
