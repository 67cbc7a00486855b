"""Choose A, B and B′, and write the tables of the landscape figures."""

import pandas as pd

from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.settings import CODE_STATE, FixedPoints
from paritylab.studies.landscape.tables import choose_points, code_state_limit, layer, with_points


def run(job: Job, settings: FixedPoints) -> None:
    table = read_table(job.inputs["landscape"])
    points = choose_points(table, settings.points, settings.b_decoder)
    write_table(job.outputs["points"], points)
    layers = [layer(table, "J", decoder) for decoder in (CODE_STATE, "none", settings.b_decoder)]
    layers[0]["limit"] = code_state_limit(layers[0])
    marks = points[points.instance == "J"]
    write_table(job.outputs["fig08"], with_points(pd.concat(layers), marks))
    window = read_table(job.inputs["window"])
    decoded = window[(window.instance == "J") & (window.decoder != CODE_STATE)]
    write_table(job.outputs["decoders"], with_points(decoded, marks))
