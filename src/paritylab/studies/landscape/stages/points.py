"""Choose A, B and B′, and write the table of every decoder's landscape."""

from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.settings import CODE_STATE, FixedPoints
from paritylab.studies.landscape.tables import choose_points, with_points


def run(job: Job, settings: FixedPoints) -> None:
    table = read_table(job.inputs["landscape"])
    points = choose_points(table, settings.points, settings.b_decoder)
    write_table(job.outputs["points"], points)
    marks = points[points.instance == "J"]
    window = read_table(job.inputs["window"])
    decoded = window[(window.instance == "J") & (window.decoder != CODE_STATE)]
    write_table(job.outputs["decoders"], with_points(decoded, marks))
