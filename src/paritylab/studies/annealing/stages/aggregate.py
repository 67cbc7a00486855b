"""Choose each encoding's setting on the pilots, and report it on the fresh instances."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.annealing.analysis import penalty_table, success_table, sweeps_table
from paritylab.studies.annealing.outcomes import read_outcomes
from paritylab.studies.annealing.settings import OutcomeFiles


def run(job: Job, files: OutcomeFiles) -> None:
    sizes = list(read_outcomes(job, files))
    success = success_table(sizes, files.plan)
    write_table(job.outputs["success"], success)
    write_table(job.outputs["choices"], success[success.reference & (sizes[-1].K == success.K)])
    write_table(job.outputs["sweeps"], sweeps_table(sizes, files.plan))
    write_table(job.outputs["penalties"], penalty_table(sizes, files.plan))
