"""Judge QAC's claims that depend on the instance."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.statistics.ensembles import ensemble_table
from paritylab.studies.landscape.measures import instance_table
from paritylab.studies.qac.analysis import ensemble_claims
from paritylab.studies.qac.settings import QacEnsemble


def run(job: Job, settings: QacEnsemble) -> None:
    table = instance_table(job, settings.indices, settings.spins)
    claims = list(ensemble_claims(table))
    write_table(job.outputs["instances"], table)
    write_table(job.outputs["ensemble"], ensemble_table(claims, settings.first))
    write_table(job.outputs["claims"], claims_table(claims))
