"""Write the table of Fig. 8: the three landscapes of J, with the points A and B."""

import pandas as pd

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.outcomes import grid_outcomes
from paritylab.studies.landscape.settings import CODE_STATE, FirstFigure
from paritylab.studies.landscape.tables import (
    choose_points,
    code_state_limit,
    counted,
    landscape_table,
    layer,
    with_points,
)


def run(job: Job, settings: FirstFigure) -> None:
    table = landscape_table(map(counted, grid_outcomes(job, settings.grid)))
    b_decoder = settings.marks.b_decoder
    layers = [layer(table, "J", decoder) for decoder in (CODE_STATE, "none", b_decoder)]
    layers[0]["limit"] = code_state_limit(layers[0])
    marks = choose_points(table, settings.marks.points, b_decoder)
    write_table(job.outputs["table"], with_points(pd.concat(layers), marks))
