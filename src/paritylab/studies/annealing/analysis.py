"""Tabulate each route at its best: its success, its time to solution, and the penalty's effect."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from paritylab.problems.families import DENSE
from paritylab.statistics import intervals
from paritylab.statistics.intervals import Censored, Estimate
from paritylab.studies.annealing.conditions import cells, reference, timed_cells, under
from paritylab.studies.annealing.outcomes import Outcomes, TunedSetting
from paritylab.studies.annealing.settings import BLIND, CONTROLS, HELP, PARITY, RESTARTS, TIME

Row = dict[str, Any]


def columns_of(name: str, estimate: Estimate, prefix: str | None = None) -> Row:
    prefix = f"{name}_" if prefix is None else prefix
    return {name: estimate.value, f"{prefix}low": estimate.low, f"{prefix}high": estimate.high}


def family_columns(at: Outcomes) -> Row:
    family = at.family
    more = {"problems": family.kind, "terms": family.terms}
    return {"K": family.K} | ({} if family.kind == DENSE else more)


def setting_columns(best: TunedSetting, *more: str) -> Row:
    chosen = best.setting[["encoding", "qubits", "decoder", "penalty", *more]].to_dict()
    return chosen | {"uncoupled": best.is_uncoupled}


def success_table(families: Sequence[Outcomes], kinds: tuple[str, ...]) -> pd.DataFrame:
    """Tabulate each route's success. A route that could not be placed has no row."""
    return pd.DataFrame(
        family_columns(at)
        | cell.condition._asdict()
        | {"reference": cell.condition == reference(at.plan, cell.condition.regime)}
        | {"help": cell.kind, "route": cell.route, **setting_columns(best, "scale", "shape")}
        | {"on_edge": cell.route not in CONTROLS and best.setting.penalty == at.plan.penalties[-1]}
        | columns_of("success", best.success, "")
        | columns_of("solved", best.solved)
        | {"instances": len(best.hits), "reads": best.reads}
        for at in families
        for cell in cells(at.plan, kinds)
        if (best := at.tuned(cell.wanted))
    )


def _costs(best: TunedSetting) -> Row:
    """Compute three costs in sweeps: pooled for each hit, the median for a hit, and to solution."""
    sweeps = best.setting.sweeps
    share = best.success
    is_seen = best.hits > 0
    shares = share.value or share.high, share.high, share.low
    value, low, high = (sweeps / p if p else np.inf for p in shares)
    each = sweeps * best.reads / np.where(is_seen, best.hits, intervals.UNSEEN_HITS)
    a_hit, to_solution = (
        intervals.censored_estimate(intervals.median, own)
        for own in (Censored.of(each, is_seen), best.sweeps_to_solution)
    )
    return (
        columns_of("sweeps_a_hit", Estimate(value, low, high, share.n), "")
        | columns_of("median", a_hit)
        | columns_of("time_to_solution", to_solution)
        | {"is_bound": bool(np.isinf(intervals.median(best.sweeps_to_solution).high))}
        | columns_of("solved", best.solved)
        | {"instances": share.n, "without_a_hit": (~is_seen).sum(), "reads": best.reads}
    )


def sweeps_table(families: Sequence[Outcomes], kinds: tuple[str, ...]) -> pd.DataFrame:
    """Tabulate costs at the run length that gave the least time to solution on the pilots."""
    return pd.DataFrame(
        family_columns(at)
        | {"regime": cell.condition.regime, "help": cell.kind, "route": cell.route}
        | setting_columns(best, "scale", "sweeps")
        | _costs(best)
        for at in families
        for cell, wanted in timed_cells(at.plan, kinds)
        if (best := at.tuned(wanted, TIME))
    )


def penalty_table(sizes: Sequence[Outcomes]) -> pd.DataFrame:
    """Tabulate on the pilots, at every c, the layout's decoders and the other routes' vote."""
    rows = []
    for at in sizes:
        kinds = [{"route": PARITY, "help": HELP[:2]}]
        kinds.append({"route": list(at.plan.routes), "help": BLIND, "decoder": "majority-vote"})
        for n in np.concatenate([at.rows(under(reference(at.plan), wanted)) for wanted in kinds]):
            setting = at.settings.iloc[n]
            success = at.pilots.hits[n] / at.pilots.reads
            estimate = intervals.mean_share(success, at.pilots.reads * len(success))
            rows.append(
                (at.family.K, setting.encoding, setting.decoder, setting.penalty, *estimate)
            )
    names = ["K", "encoding", "decoder", "penalty", "success", "low", "high", "instances"]
    return pd.DataFrame(rows, columns=names)


def timing_table(families: Sequence[Outcomes]) -> pd.DataFrame:
    """Tabulate each decoder's CPU time for a readout, over the fresh instances' settings."""
    rows = []
    for at in families:
        assert at.fresh
        plain = at.fresh.settings[at.fresh.settings.help != RESTARTS]
        for (encoding, decoder), own in plain.groupby(["encoding", "decoder"]):
            each = 1e6 * at.fresh.seconds[own.index].mean(axis=0)
            time = intervals.censored_estimate(intervals.median, Censored.of(each, True))
            rows.append((at.family.kind, at.family.K, at.family.terms, encoding, decoder, *time))
    names = ["problems", "K", "terms", "encoding", "decoder", "microseconds", "low", "high"]
    return pd.DataFrame(rows, columns=[*names, "instances"])
