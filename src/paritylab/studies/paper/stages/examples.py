"""The two-vote strategy's flaw and its cure: Figs. 13 to 16."""

import pandas as pd

from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.plotting.cells import cells
from paritylab.studies.landscape.series import open_series
from paritylab.studies.landscape.tables import layer, with_points
from paritylab.studies.paper import patterns
from paritylab.studies.paper.settings import Examples


def run(job: Job, settings: Examples) -> None:
    series = open_series(job, settings.series)
    rounds = settings.rounds
    for name, table in zip(("fig13", "fig14"), patterns.two_vote_example(series["B"]), strict=True):
        write_table(job.outputs[name], table)

    points = read_table(job.inputs["points"])
    reversed_j = series["B-prime"]
    grid = layer(read_table(job.inputs["landscape"]), "minus-J", "two-vote")
    parts = [
        with_points(grid, points[points.point == "B-prime"]).assign(panel="landscape"),
        cells("couplings", reversed_j.problem.J),
        patterns.marginals(reversed_j),
    ]
    write_table(job.outputs["fig15"], pd.concat(parts))

    builders = patterns.rounds_example, patterns.rounds_trend
    parts = [build(one, rounds, point) for build in builders for point, one in series.items()]
    write_table(job.outputs["fig16"], pd.concat(parts))
