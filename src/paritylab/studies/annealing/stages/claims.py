"""Answer the study's questions, and write the table of each one's figure."""

from pathlib import Path

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.problems.families import CUBIC, DENSE, REGULAR
from paritylab.statistics.claims import claims_table
from paritylab.studies.annealing.agreement import dynamics_claims
from paritylab.studies.annealing.claims import contrast_claims, contrast_table, size_claims
from paritylab.studies.annealing.outcomes import read_outcomes
from paritylab.studies.annealing.settings import Judging


def run(job: Job, settings: Judging) -> None:
    families = list(read_outcomes(job, settings.cohorts))
    dense, cubic, regular = (
        [usual for usual, _ in families if usual.family.kind == kind]
        for kind in (DENSE, CUBIC, REGULAR)
    )
    table = contrast_table(dense)
    for path in job.outputs.all("questions"):
        write_table(path, table[table.figure == Path(path).stem].drop(columns="figure"))
    write_table(job.outputs["sparse"], contrast_table(cubic + regular).drop(columns="figure"))
    (primary,) = (pair for pair in families if pair[0].family == settings.primary)
    claims = [*contrast_claims(dense), *size_claims(dense), *contrast_claims(cubic, *primary)]
    claims += [*contrast_claims(regular), *dynamics_claims(cubic + regular)]
    write_table(job.outputs["claims"], claims_table(claims))
