"""Gather the verdict study. Whatever depends on a clock goes to the tables named ``timing``."""

from itertools import product

import pandas as pd

from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.storage.tables import read_table, write_table
from paritylab.studies.verdict import analysis as verdict
from paritylab.studies.verdict import claims as verdict_claims
from paritylab.studies.verdict.methods import DECODERS, METHODS
from paritylab.studies.verdict.settings import Measurements


def run(job: Job, settings: Measurements) -> None:
    methods, sizes = settings.methods, settings.sizes
    searches = job.open_all(
        "hits", "first hits", [{"arm": a, "K": K} for a, K in product(methods, sizes)]
    )
    unsampled, rounds = (
        job.open_all(kind, kind, [{"K": K} for K in sizes]) for kind in ("unsampled", "rounds")
    )
    instances = verdict.instance_table(searches)
    timed = instances.merge(
        pd.concat(map(read_table, job.inputs.all("timings"))), validate="one_to_one"
    )
    flips = verdict.Costs(instances, "flips")
    seconds = verdict.Costs(
        timed.assign(seconds=timed.restarts_for_99 * timed.seconds_a_restart), "seconds"
    )

    decoded = DECODERS[1:]
    speedups = [(name, "none", name) for name in decoded]
    controls = [
        (f"{name}_{c}", f"{name}_{c}", name) for c in ("gamma-0", "random") for name in decoded
    ]
    encoded = [
        (n, n, "unencoded")
        for n, method in METHODS.items()
        if method.control == "tuned" and n != "unencoded"
    ]
    needed = {reader.header["K"]: reader.columns()["needed"] for reader in rounds}
    tables = {
        "verdict_instances": instances,
        "verdict_flips": flips.medians(),
        "verdict_growth": flips.growth(),
        "verdict_speedup": flips.ratios(speedups),
        "verdict_controls": pd.concat([flips.ratios(controls), verdict.unsampled_table(unsampled)]),
        "verdict_rounds": verdict.rounds_table(rounds),
        "verdict_spread": flips.spreads(["two-vote", "iterated", "best-line", "unencoded"]),
        "claims_verdict": claims_table(verdict_claims.flip_claims(flips, needed)),
        "timing_verdict": seconds.medians(),
        "timing_growth": seconds.growth(),
        "timing_speedup": seconds.ratios(speedups),
        "timing_unencoded": pd.concat([flips.ratios(encoded), seconds.ratios(encoded)]),
        "timing_claims": claims_table(verdict_claims.time_claims(seconds)),
    }
    for name, table in tables.items():
        write_table(job.outputs[name], table)
