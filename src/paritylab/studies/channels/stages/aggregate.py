"""Gather the channel study."""

import pandas as pd

from paritylab.pipeline.checked_inputs import open_all
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.storage.tables import write_table
from paritylab.studies.channels import analysis as channels


def run(job: Job) -> None:
    words = open_all(job, "repetition", "transmissions", job.settings["repetition"])
    repetition = pd.concat(map(channels.repetition_table, words))
    claims, tables = list(channels.repetition_claims(repetition)), []
    for reader in open_all(job, "errors", "bit errors", job.settings["errors"]):
        errors = reader.columns()["errors"]
        tables.append(channels.temperature_table(reader.header, errors))
        claims += channels.temperature_claims(reader.header, errors)
    write_table(job.outputs["repetition"], repetition)
    write_table(job.outputs["nishimori"], pd.concat(tables))
    write_table(job.outputs["claims"], claims_table(claims))
