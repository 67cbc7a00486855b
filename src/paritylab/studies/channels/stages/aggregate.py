"""Gather the channel study."""

from dataclasses import asdict

import pandas as pd

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.channels import analysis as channels
from paritylab.studies.channels.settings import Transmissions


def run(job: Job, settings: Transmissions) -> None:
    words = job.open_all("repetition", "transmissions", [*map(asdict, settings.repetition)])
    repetition = pd.concat(map(channels.repetition_table, words))
    claims = list(channels.repetition_claims(repetition))
    tables = []
    for reader in job.open_all("errors", "bit errors", [*map(asdict, settings.parity)]):
        errors = reader.columns()["errors"]
        tables.append(channels.temperature_table(reader.header, errors))
        claims += channels.temperature_claims(reader.header, errors)
    write_table(job.outputs["repetition"], repetition)
    write_table(job.outputs["nishimori"], pd.concat(tables))
    write_table(job.outputs["claims"], claims_table(claims))
