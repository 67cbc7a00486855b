"""Judge claims by their first criteria, which were changed after results had been seen."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.statistics import intervals
from paritylab.statistics.claims import LEAST_SPEEDUP, Claim
from paritylab.statistics.differences import unpaired_difference
from paritylab.statistics.ensembles import median_claim
from paritylab.statistics.intervals import Estimate
from paritylab.studies.landscape.tables import layer
from paritylab.studies.paper.ensemble_claims import steps_of

_FIRST_RANGES = {"speedup": (LEAST_SPEEDUP, 800), "iteration-reaches-target": (0.95, np.inf)}


def _like(row: pd.Series, quantity: str, estimate: Estimate) -> Claim:
    return Claim(str(row.name), row.claim, row.paper, quantity, estimate)


def _with_first_ranges(claims: pd.DataFrame) -> Iterator[Claim]:
    for start, (least, most) in _FIRST_RANGES.items():
        rows = claims[claims.index.str.startswith(start) & (claims.source == "the paper")]
        for _, row in rows.iterrows():
            estimate = Estimate(row.measured, row.low, row.high, row.n)
            claim = _like(row, row.criterion.rpartition(": holds")[0], estimate)
            yield claim._replace(least=least, most=most)


def _on_the_landscape(claims: pd.DataFrame, landscape: pd.DataFrame) -> Iterator[Claim]:
    """Judge two claims on the instance of the figures. Intervals redraw each point's hits."""
    coded, plain, voted = (layer(landscape, "J", d) for d in ("code-state", "none", "two-vote"))
    chains = int(coded.chains[0])
    generator = np.random.default_rng(0)
    undecoded, decoded = (
        np.vstack([own.hits, generator.binomial(chains, own.success, (500, len(own)))])
        for own in (plain, voted)
    )
    a, b = ((2 * x >= x.max(axis=1, keepdims=True)) & (x > 0) for x in (undecoded, decoded))
    with np.errstate(invalid="ignore"):
        overlap = (a & b).sum(axis=1) / np.minimum(a.sum(axis=1), b.sum(axis=1))
        with_code_states = decoded @ (coded.hits.to_numpy() > 0) / decoded.sum(axis=1)
    for name, quantity, values in (
        ("disjoint-regions", "the smaller half-maximum region that lies in the other", overlap),
        (
            "hits-only-without-code-states",
            "two-vote's hits at grid points where any long chain met a code state",
            with_code_states,
        ),
    ):
        estimate = intervals.percentiles(values[0], values[1:], values[1:], chains)
        claim = _like(claims.loc[name], f"on the shown instance, the share of {quantity}", estimate)
        yield claim._replace(most=0.05)


def _on_all_readouts(claims: pd.DataFrame, rounds: pd.DataFrame) -> Iterator[Claim]:
    for ending, point in (("", "B"), ("-at-b-prime", "B-prime")):
        rows = rounds[(rounds.panel == "wrong spins") & (rounds.group == point)]
        ends = rows[["value", "low", "high", "chains"]].to_numpy()[[-1, 0]]
        change = unpaired_difference(*(Estimate(*own) for own in ends))
        quantity = "on the shown instance, the change in wrong spins over all readouts"
        claim = _like(claims.loc[f"errors-fall-with-n{ending}"], quantity, change)
        yield claim._replace(most=0, strict=True)


def _on_the_reversed_sign(claims: pd.DataFrame, instances: pd.DataFrame) -> Iterator[Claim]:
    """Judge two claims with −J as the reversed instance, whichever sign is the harder."""
    both = instances.dropna(subset="minus-J_two-vote_success")
    ratios = steps_of(both, "minus-J", "two-vote").over(steps_of(both, "J", "two-vote"))
    lines = instances["minus-J_worst_spin_of_best_line"]
    for name, quantity, values, bound in (
        ("minus-j-is-harder", "the steps to solution on −J over those on J", ratios, {"least": 1}),
        ("no-right-line-at-b-prime", "the worst spin on −J's best line", lines, {"most": 0.5}),
    ):
        row = claims.loc[name]
        yield median_claim(name, row.claim, row.paper, quantity, values, strict=True, **bound)


def first_criteria(
    claims: pd.DataFrame, instances: pd.DataFrame, landscape: pd.DataFrame, rounds: pd.DataFrame
) -> list[Claim]:
    """Take the tables claims-paper, paper-instances, landscape and fig16."""
    by_id = claims.set_index("id")
    return [
        *_with_first_ranges(by_id),
        *_on_the_landscape(by_id, landscape),
        *_on_all_readouts(by_id, rounds),
        *_on_the_reversed_sign(by_id, instances),
    ]
