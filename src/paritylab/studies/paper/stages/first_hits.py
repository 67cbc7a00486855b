"""The median first hits of fresh chains at the shown instance's A, B and B′."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.outcomes import first_hits
from paritylab.studies.paper.claims import first_hit_table
from paritylab.studies.paper.settings import FreshChains


def run(job: Job, settings: FreshChains) -> None:
    wanted = [at.chains.header(at.point) for at in settings.at.values()]
    readers = zip(settings.at, job.open_all("fresh", "outcomes", wanted), strict=True)
    fresh = {(point, o.decoder): o for point, reader in readers for o in first_hits(reader)}
    write_table(job.outputs["table"], first_hit_table(fresh))
