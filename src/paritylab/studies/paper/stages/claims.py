"""Judge the claims of the paper's Sec. IV."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.statistics.ensembles import ensemble_table
from paritylab.studies.landscape.measures import instance_table
from paritylab.studies.paper.claims import decoder_claims
from paritylab.studies.paper.ensemble_claims import ensemble_claims
from paritylab.studies.paper.settings import PaperEnsemble


def run(job: Job, settings: PaperEnsemble) -> None:
    spins = settings.protocol.spins
    table = instance_table(job, settings.indices, spins)
    claims = ensemble_claims(table, settings)
    write_table(job.outputs["instances"], table)
    write_table(job.outputs["ensemble"], ensemble_table(claims, settings.first))
    write_table(job.outputs["claims"], claims_table([*claims, *decoder_claims(spins)]))
