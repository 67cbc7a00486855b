"""Report each route's winning setting on the fresh instances."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.annealing.analysis import penalty_table, success_table, sweeps_table
from paritylab.studies.annealing.outcomes import read_outcomes
from paritylab.studies.annealing.settings import HELP, OutcomeFiles


def run(job: Job, files: OutcomeFiles) -> None:
    sizes = [usual for usual, _ in read_outcomes(job, files.cohorts)]
    success = success_table(sizes, HELP)
    write_table(job.outputs["success"], success)
    write_table(job.outputs["choices"], success[success.reference & (success.K.max() == success.K)])
    write_table(job.outputs["sweeps"], sweeps_table(sizes, HELP))
    write_table(job.outputs["penalties"], penalty_table(sizes))
