"""Compile one problem for a square grid."""

from paritylab.pipeline.job import Job
from paritylab.placing.grid.compiler import on_grid
from paritylab.problems.problem import checked_problem
from paritylab.studies.experiment.files import store_layout, tolerating_failure
from paritylab.studies.experiment.settings import GridEffort


def run(job: Job, settings: GridEffort) -> None:
    with tolerating_failure(job) as inputs:
        layout = on_grid(checked_problem(inputs.problem), job.seed, settings.effort)
        store_layout(job, layout, inputs.notes)
