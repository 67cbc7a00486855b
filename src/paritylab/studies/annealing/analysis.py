"""Each encoding at its best: success an anneal, sweeps to solution, and the penalty's effect."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from paritylab.statistics import intervals
from paritylab.studies.annealing.outcomes import Outcomes, Wanted
from paritylab.studies.annealing.settings import (
    BLIND,
    CONTROL,
    FREE,
    HELP,
    IN_STEP,
    PARITY,
    REGIMES,
    Plan,
)


class Condition(NamedTuple):
    schedule: str
    millikelvin: float
    sweeps: int
    regime: str


def conditions(plan: Plan) -> list[Condition]:
    return [
        Condition(*one) for one in product(plan.schedules, plan.millikelvin, plan.sweeps, REGIMES)
    ]


def reference(plan: Plan, regime: str = FREE) -> Condition:
    """Where claims are judged: the first schedule, the lowest temperature and the longest run."""
    return Condition(plan.schedules[0], plan.millikelvin[0], plan.sweeps[-1], regime)


def up_to(kind: str) -> tuple[str, ...]:
    return HELP[: HELP.index(kind) + 1]


def under(condition: Condition, wanted: Wanted) -> Wanted:
    """The control has no anneal, and so no condition."""
    return (
        wanted
        if wanted["encoding"] == CONTROL
        else {**condition._asdict(), "shape": IN_STEP, **wanted}
    )


def success_table(sizes: Sequence[Outcomes], plan: Plan) -> pd.DataFrame:
    rows = []
    for at, condition, kind, encoding in product(sizes, conditions(plan), HELP, plan.encodings):
        best = at.tuned(under(condition, {"encoding": encoding, "help": up_to(kind)}))
        assert best
        setting, is_judged = best.setting, condition == reference(plan, condition.regime)
        on_edge = encoding != CONTROL and setting.penalty == plan.penalties[-1]
        chosen = setting.qubits, setting.decoder, setting.penalty, on_edge
        rows.append(
            (at.K, *condition, is_judged, kind, encoding, *chosen, *best.estimate(), at.reads)
        )
    names = [
        "K",
        *Condition._fields,
        "reference",
        "help",
        "encoding",
        "qubits",
        "decoder",
        "penalty",
    ]
    return pd.DataFrame(
        rows, columns=[*names, "on_edge", "success", "low", "high", "instances", "reads"]
    )


def sweeps_table(sizes: Sequence[Outcomes], plan: Plan) -> pd.DataFrame:
    """All sweeps over all hits, and the median over instances. Pilots also choose the run length.

    With few reads, many instances have no hit, and their median is only a lower bound.
    """
    rows, annealed = [], [encoding for encoding in plan.encodings if encoding != CONTROL]
    for at, regime, kind, encoding in product(sizes, REGIMES, HELP, annealed):
        wanted = {"encoding": encoding, "help": up_to(kind), "sweeps": plan.sweeps}
        best = at.tuned(under(reference(plan, regime), wanted), a_sweep=True)
        assert best
        setting, is_seen = best.setting, best.success > 0
        share = intervals.mean_share(best.success, at.reads * len(is_seen))
        shares = share.value or share.high, share.high, share.low
        pooled = [setting.sweeps / p if p else np.inf for p in shares]
        costs = setting.sweeps / np.where(is_seen, best.success, intervals.UNSEEN_HITS / at.reads)
        median = intervals.censored_estimate(
            intervals.median, intervals.Censored.of(costs, is_seen)
        )
        chosen = setting.qubits, setting.decoder, setting.penalty, setting.sweeps
        rows.append((at.K, regime, kind, encoding, *chosen, *pooled, *median, (~is_seen).sum()))
    names = ["K", "regime", "help", "encoding", "qubits", "decoder", "penalty", "sweeps"]
    names += ["sweeps_a_hit", "low", "high", "median", "median_low", "median_high"]
    return pd.DataFrame(rows, columns=[*names, "instances", "without_a_hit"])


def penalty_table(sizes: Sequence[Outcomes], plan: Plan) -> pd.DataFrame:
    """Every decoder of the parity layout, and the others' vote, at every c. Nothing is chosen."""
    rows = []
    for at in sizes:
        kinds = [{"encoding": PARITY, "help": HELP[:2]}]
        kinds.append({"encoding": plan.encodings, "help": BLIND, "decoder": "majority-vote"})
        for n in np.concatenate([at.rows(under(reference(plan), wanted)) for wanted in kinds]):
            setting, success = at.settings.iloc[n], at.fresh_hits[n] / at.reads
            estimate = intervals.mean_share(success, at.reads * len(success))
            rows.append((at.K, setting.encoding, setting.decoder, setting.penalty, *estimate))
    names = ["K", "encoding", "decoder", "penalty", "success", "low", "high", "instances"]
    return pd.DataFrame(rows, columns=names)
