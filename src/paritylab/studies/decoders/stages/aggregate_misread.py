"""Tabulate what knowing or learning the readout noise gains, over the simulated devices."""

from dataclasses import asdict

import pandas as pd

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.statistics.intervals import mean_share
from paritylab.studies.decoders.claims import noise_claims
from paritylab.studies.decoders.devices import NOISY_LAYOUTS
from paritylab.studies.decoders.settings import NoisyFiles

_KEYS = ["layout", "spins", "noise", "knowledge", "learning_shots"]


def run(job: Job, settings: NoisyFiles) -> None:
    devices = pd.concat(
        pd.DataFrame(
            {
                "layout": NOISY_LAYOUTS[reader.header["family"]][0],
                **{key: reader.header[key] for key in ("spins", "shots")},
                **reader.columns(),
            }
        )
        for reader in job.open_all("successes", "successes", list(map(asdict, settings.layouts)))
    )
    devices["success"] = devices.successes / devices.shots
    rows = [
        (*key, *mean_share(own.success, own.shots.sum()), own.shots.sum())
        for key, own in devices.groupby(_KEYS, sort=False)
    ]
    columns = [*_KEYS, "success", "low", "high", "devices", "shots"]
    write_table(job.outputs["table"], pd.DataFrame(rows, columns=columns))
    write_table(job.outputs["claims"], claims_table(noise_claims(devices)))
