"""Claims and their verdicts.

A verdict follows from an interval and from a range set in the code.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from paritylab.statistics.intervals import Estimate

COLUMNS = ["id", "claim", "paper", "measured", "low", "high", "verdict", "n", "criterion"]
COLUMNS += ["source", "holds_on"]
PAPER, OTHERS, OURS = SOURCES = ("the paper", "another publication", "our own question")
# "Nearly 400 times", on an instance that is not published: at least half of that. More is no fault.
LEAST_SPEEDUP = 200.0


class Claim(NamedTuple):
    """A claim, which holds if ``quantity`` lies from ``least`` to ``most``.

    With ``strict``, the ends of that range are excluded. ``source`` says whose claim it is, and
    ``paper`` what they found. If the claim is judged on an ensemble, ``values`` holds the quantity
    on each instance, or NaN where an instance has none.
    """

    id: str
    claim: str
    paper: str
    quantity: str
    estimate: Estimate
    least: float = -np.inf
    most: float = np.inf
    strict: bool = False
    source: str = PAPER
    values: np.ndarray | None = None

    def holds(self, values: np.ndarray) -> np.ndarray:
        if self.strict:
            return ((values > self.least) | (self.least == -np.inf)) & (
                (values < self.most) | (self.most == np.inf)
            )
        return (values >= self.least) & (values <= self.most)

    def holds_on(self) -> float:
        """Return the share of instances whose value is in the range, among those with a value."""
        known = np.empty(0) if self.values is None else self.values[~np.isnan(self.values)]
        return float(self.holds(known).mean()) if len(known) else np.nan

    def verdict(self) -> str:
        low, high = self.estimate.low, self.estimate.high
        if self.strict:
            inside = low > self.least or self.least == -np.inf
            inside = inside and (high < self.most or self.most == np.inf)
            outside = high <= self.least or low >= self.most
        else:
            inside = low >= self.least and high <= self.most
            outside = high < self.least or low > self.most
        return "reproduced" if inside else "not reproduced" if outside else "inconclusive"

    def criterion(self) -> str:
        above, below = ("above", "below") if self.strict else ("at least", "at most")
        bounds = [(above, self.least), (below, self.most)]
        wanted = " and ".join(f"{word} {bound:g}" for word, bound in bounds if np.isfinite(bound))
        return f"{self.quantity}: holds if {wanted}"


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    rows = [
        (
            c.id,
            c.claim,
            c.paper,
            *c.estimate[:3],
            c.verdict(),
            c.estimate.n,
            c.criterion(),
            c.source,
            c.holds_on(),
        )
        for c in claims
    ]
    return pd.DataFrame(rows, columns=COLUMNS)
