"""Test whether different dynamics put decoders, penalties and routes in the same order."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from paritylab.statistics import intervals
from paritylab.statistics.claims import OURS, Claim
from paritylab.statistics.ensembles import median_claim
from paritylab.studies.annealing.conditions import Cell, reference
from paritylab.studies.annealing.outcomes import Outcomes
from paritylab.studies.annealing.settings import BLIND, CONTROLS, METHODS

_LEAST_CORRELATION = 0.7


def rank_correlation(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Compute Spearman's correlation along the last axis. It is NaN for a constant input."""
    a, b = (rankdata(own, axis=-1) - (own.shape[-1] + 1) / 2 for own in (first, second))
    with np.errstate(invalid="ignore"):
        return (a * b).sum(axis=-1) / np.sqrt((a**2).sum(axis=-1) * (b**2).sum(axis=-1))


def exact_claims(table: pd.DataFrame) -> Iterator[Claim]:
    """Make the claims from each method's success for each instance, penalty and decoder."""
    instances = [rows for _, rows in table.groupby(["K", "instance"])]
    methods = ["exact", "path-integral"]
    for ending, what, quantity, parts in (
        ("", "decoders and penalties", "all their pairs", instances),
        (
            "-on-decoders",
            "decoders",
            "the decoders, each at its mean over the penalties",
            [rows.groupby("decoder")[methods].mean() for rows in instances],
        ),
        (
            "-on-penalties",
            "penalties",
            "the penalties, for the decoder nearest",
            [rows[rows.decoder == "nearest"] for rows in instances],
        ),
    ):
        yield median_claim(
            f"anneal-exact-agrees{ending}",
            f"Exact quantum dynamics puts {what} in the same order as the path integral",
            "not in the paper",
            f"the rank correlation of the two methods' success over {quantity}",
            [rank_correlation(*rows[methods].to_numpy().T) for rows in parts],
            least=_LEAST_CORRELATION,
            source=OURS,
        )


def _totals(at: Outcomes, method: str) -> np.ndarray:
    """Count each route's hits on the fresh instances, and then in each resample of them."""
    condition = reference(at.plan)._replace(method=method)
    routes = (route for route in at.plan.routes if route not in CONTROLS)
    tuned = (at.tuned(Cell(condition, BLIND, route).wanted) for route in routes)
    hits = np.array([best.hits for best in tuned if best]).T
    draws = intervals.resample(len(hits), at.family.terms)
    return np.vstack([hits.sum(axis=0), hits[draws].sum(axis=1)])


def dynamics_claims(families: Sequence[Outcomes]) -> Iterator[Claim]:
    """Compare the dynamics, each with its own tuning. A family with no order disagrees."""
    totals = [{method: _totals(at, method) for method in METHODS} for at in families]
    pairs = {
        (a, b): np.mean([np.nan_to_num(rank_correlation(own[a], own[b])) for own in totals], axis=0)
        for a, b in combinations(METHODS, 2)
    }
    names = {"": ("all three dynamics", "the least of three", np.min(list(pairs.values()), axis=0))}
    names |= {f"-{a}-{b}": (f"{a} and {b}", "their", own) for (a, b), own in pairs.items()}
    count = sum(at.fresh.hits.shape[1] for at in families if at.fresh)
    for ending, (who, whose, values) in names.items():
        yield Claim(
            f"anneal-dynamics-agree{ending}",
            f"On sparse problems, {who} put the routes in the same order",
            "not in the paper",
            f"{whose} rank correlations of the routes' success, as a mean over the families",
            intervals.percentiles(values[0], values[1:], values[1:], count),
            least=_LEAST_CORRELATION,
            source=OURS,
        )
