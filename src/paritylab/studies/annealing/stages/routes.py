"""Set the routes side by side on every family of problems, with their decoders' times."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.problems.families import DENSE
from paritylab.studies.annealing.analysis import success_table, sweeps_table, timing_table
from paritylab.studies.annealing.equal_work import MEASURED_TIMES, work_table
from paritylab.studies.annealing.outcomes import read_outcomes
from paritylab.studies.annealing.route_map import map_table
from paritylab.studies.annealing.settings import BLIND, OutcomeFiles


def run(job: Job, files: OutcomeFiles) -> None:
    families = [usual for usual, _ in read_outcomes(job, files.cohorts)]
    sparse = [at for at in families if at.family.kind != DENSE]
    write_table(job.outputs["map"], map_table(families))
    routes = success_table(sparse, (BLIND,))
    write_table(job.outputs["routes"], routes)
    write_table(job.outputs["dynamics"], routes[routes.sweeps == routes.sweeps.max()])
    write_table(job.outputs["times"], sweeps_table(sparse, (BLIND,)))
    (work,) = (table for at in sparse if len(table := work_table(at)))
    write_table(job.outputs["work"], work.drop(columns=MEASURED_TIMES))
    write_table(job.outputs["timed_work"], work)
    write_table(job.outputs["timing"], timing_table(families))
