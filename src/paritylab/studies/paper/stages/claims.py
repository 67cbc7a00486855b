"""Measure the claims of the paper's Sec. IV."""

from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.storage import parquet
from paritylab.storage.tables import read_table, write_table
from paritylab.studies.landscape.outcomes import first_hits
from paritylab.studies.landscape.series_files import open_series
from paritylab.studies.paper import claims as paper
from paritylab.studies.paper.settings import Evidence


def run(job: Job, settings: Evidence) -> None:
    series = open_series(job, settings.series)
    fresh: paper.Fresh = {}
    for (point, at), path in zip(settings.fresh.items(), job.inputs.all("fresh"), strict=True):
        wanted = at.chains.header(at.point)
        reader = parquet.Reader(path, "outcomes")
        reader.expect({**wanted, "seed": job.seed, "problem": series[point].problem.digest})
        fresh |= {(point, outcome.decoder): outcome for outcome in first_hits(reader)}
    claims = [
        *paper.fresh_chain_claims(fresh),
        *paper.landscape_claims(read_table(job.inputs["landscape"])),
        *paper.series_claims(series["A"], series["B"], series["B-prime"], settings.rounds),
        *paper.decoder_claims(series["A"].problem.K),
    ]
    write_table(job.outputs["claims"], claims_table(claims))
    write_table(job.outputs["first_hits"], paper.first_hit_table(fresh))
