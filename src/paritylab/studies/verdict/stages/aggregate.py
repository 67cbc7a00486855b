"""Gather the verdict study. Whatever depends on a clock goes to the tables named ``timing``."""

from itertools import product

import pandas as pd

from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.verdict import claims
from paritylab.studies.verdict.analysis import Costs, instance_table, joined, with_seconds
from paritylab.studies.verdict.methods import DECODERS, PLUS_MINUS, UNIFORM
from paritylab.studies.verdict.probes import rounds_table, unsampled_table
from paritylab.studies.verdict.settings import Measurements


def run(job: Job, settings: Measurements) -> None:
    each = [{"arm": name, "K": K} for name, K in product(settings.methods, settings.sizes)]
    unsampled, rounds = (
        job.open_all(kind, kind, [{"K": K} for K in settings.sizes])
        for kind in ("unsampled", "rounds")
    )
    instances = instance_table(job.open_all("hits", "efforts", each))
    counted = instances[instances.objective == "flips"]
    timed = with_seconds(instances, pd.concat(map(read_table, job.inputs.all("timings"))))
    uniform, plus_minus = (
        [
            Costs(counted, "flips", family),
            Costs(counted, "sweeps", family),
            Costs(timed, "seconds", family),
        ]
        for family in (UNIFORM, PLUS_MINUS)
    )
    flips, sweeps, seconds = uniform

    decoded = list(DECODERS)[1:]
    speedups = [(name, "none", name) for name in decoded]
    controls = [(f"{n}_{c}", f"{n}_{c}", n) for c in ("gamma-0", "random") for n in decoded]
    needed = {reader.header["K"]: reader.columns()["needed"] for reader in rounds}
    counted_claims = [*claims.flip_claims(flips, needed)]
    timed_claims = [*claims.time_claims(seconds)]
    for in_flips, in_sweeps, in_seconds in (uniform, plus_minus):
        counted_claims += [*claims.penalty_claims(in_flips), *claims.unencoded_claims(in_flips)]
        counted_claims += claims.unencoded_claims(in_sweeps)
        timed_claims += claims.unencoded_claims(in_seconds)
    tables = {
        "verdict_settings": joined(job.open_all("choices", "choice", each)),
        "verdict_instances": instances,
        "verdict_flips": flips.medians(),
        "verdict_sweeps": sweeps.medians(),
        "verdict_plus_minus": pd.concat(costs.medians() for costs in plus_minus[:2]),
        "verdict_growth": flips.growth(),
        "verdict_speedup": flips.ratios(speedups),
        "verdict_controls": pd.concat([flips.ratios(controls), unsampled_table(unsampled)]),
        "verdict_rounds": rounds_table(rounds),
        "verdict_spread": flips.spreads(["two-vote", "iterated", "best-line", "unencoded"]),
        "claims_verdict": claims_table(counted_claims),
        "timing_verdict": seconds.medians(),
        "timing_growth": seconds.growth(),
        "timing_speedup": seconds.ratios(speedups),
        "timing_unencoded": pd.concat(costs.over_unencoded() for costs in uniform),
        "timing_plus_minus": pd.concat(costs.over_unencoded() for costs in plus_minus),
        "timing_claims": claims_table(timed_claims),
    }
    for name, table in tables.items():
        write_table(job.outputs[name], table)
