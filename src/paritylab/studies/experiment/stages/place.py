"""Compile one problem for a square grid, or put conditions into its derived layout."""

from paritylab.encodings.layout import Layout
from paritylab.pipeline.job import Job
from paritylab.placing.grid.compiler import on_grid
from paritylab.problems.problem import checked_problem
from paritylab.studies.experiment.files import store_layout, tolerating_failure
from paritylab.studies.experiment.settings import LayoutMaking


def run(job: Job, settings: LayoutMaking) -> None:
    with tolerating_failure(job) as inputs:
        problem, options = checked_problem(inputs.problem), settings.options.arguments()
        if settings.is_on_grid:
            layout = on_grid(problem, job.seed, **options)
        else:
            layout = Layout.for_problem(problem, options["conditions"])
        store_layout(job, layout, inputs.notes)
