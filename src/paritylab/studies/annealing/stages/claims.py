"""Answer the study's questions, and write the table of each one's figure."""

from pathlib import Path

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.annealing.claims import anneal_claims, contrast_table
from paritylab.studies.annealing.outcomes import read_outcomes
from paritylab.studies.annealing.settings import OutcomeFiles


def run(job: Job, files: OutcomeFiles) -> None:
    sizes = list(read_outcomes(job, files))
    table = contrast_table(sizes, files.plan)
    for path in job.outputs.all("questions"):
        write_table(path, table[table.figure == Path(path).stem].drop(columns="figure"))
    write_table(job.outputs["claims"], claims_table(anneal_claims(sizes, files.plan)))
