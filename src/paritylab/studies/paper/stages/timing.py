"""The speed-up in CPU time: each instance's restarts at its own A and B, on the clock."""

from typing import Any

import numpy as np

from paritylab.io.stored.problems import Target
from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import OURS, claims_table
from paritylab.statistics.ensembles import median_claim
from paritylab.statistics.intervals import Censored
from paritylab.studies.landscape.instances import nth_instance
from paritylab.studies.landscape.settings import Point
from paritylab.studies.paper.ensemble_claims import speedup
from paritylab.studies.paper.protocol import Experiment
from paritylab.studies.paper.settings import Protocol

_FLIPS = 1 << 17
_LONGEST = 1 << 14  # The most flips in one timing, and in each of its restarts.


def _seconds_a_flip(experiment: Experiment, decoder: str, row: Any) -> float:
    """Time a flip in restarts of the length that was counted, so that starts are charged too."""
    beta, gamma, success, flips = (
        row[f"J_{decoder}_{name}"] for name in ("beta", "gamma", "success", "flips_a_hit")
    )
    search = experiment.search(decoder, Point(beta, gamma), "timing")
    steps = min(max(1, round(success * flips)) if success else search.length, _LONGEST)
    return search.clock(steps, min(_FLIPS // steps, 512)) / steps


def run(job: Job, settings: Protocol) -> None:
    table = read_table(job.inputs["instances"])
    dearer = []
    # Every readout before a first hit misses the target, so the timed ones do too.
    unreached = Target(-np.inf, np.ones(settings.spins, np.int8), "best found")
    for _, row in table.iterrows():
        problem = nth_instance(settings.spins, job.seed, int(row.instance))
        experiment = Experiment(problem, unreached, settings, job.seed)
        decoded, undecoded = (_seconds_a_flip(experiment, d, row) for d in ("two-vote", "none"))
        dearer.append(decoded / undecoded)
    claim = median_claim(
        "speedup-per-instance-cpu",
        "Decoding saves CPU time",
        "not stated",
        "the CPU time to solution of none at its own A over that of two-vote at its own B",
        speedup(table, "flips_a_hit").over(Censored.of(dearer, True)),
        least=1,
        strict=True,
        source=OURS,
    )
    write_table(job.outputs["table"], claims_table([claim]))
