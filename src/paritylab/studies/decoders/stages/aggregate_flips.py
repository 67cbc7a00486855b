"""Gather the failures under independent flips."""

from dataclasses import asdict

import pandas as pd

from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.statistics.intervals import wilson
from paritylab.studies.decoders.claims import flip_claims
from paritylab.studies.decoders.settings import FlipFiles


def run(job: Job, settings: FlipFiles) -> None:
    wanted = [asdict(flips) for flips in settings.flips] * len(settings.groups)
    table = pd.concat(
        pd.DataFrame({"K": reader.header["K"], **reader.columns(), "shots": reader.header["shots"]})
        for reader in job.open_all("failures", "failures", wanted)
        if reader.rows
    )
    table["failure"] = table.failures / table.shots
    table["low"], table["high"] = wilson(table.failures, table.shots)
    write_table(job.outputs["failures"], table.drop(columns=["rescued", "spoilt"]))
    times = [read_table(path) for path in job.inputs.all("timings")]
    write_table(job.outputs["times"], pd.concat(part for part in times if len(part)))
    write_table(job.outputs["claims"], claims_table(flip_claims(table)))
