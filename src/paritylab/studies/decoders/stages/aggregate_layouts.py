"""Gather the failures on other layouts."""

from dataclasses import asdict

import pandas as pd

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.statistics.intervals import wilson
from paritylab.studies.decoders.claims import layout_claims
from paritylab.studies.decoders.layouts import FAMILIES
from paritylab.studies.decoders.settings import LayoutFiles


def run(job: Job, settings: LayoutFiles) -> None:
    table = pd.concat(
        pd.DataFrame(
            {
                "layout": FAMILIES[reader.header["family"]].title,
                **{key: reader.header[key] for key in ("K", "spins", "shots")},
                **reader.columns(),
            }
        )
        for reader in job.open_all("failures", "failures", list(map(asdict, settings.flips)))
    )
    table["failure"] = table.failures / table.shots
    table["low"], table["high"] = wilson(table.failures, table.shots)
    write_table(job.outputs["table"], table)
    write_table(job.outputs["claims"], claims_table(layout_claims(table)))
