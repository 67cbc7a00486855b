"""A claim beside its measurement. The verdict follows from the interval and a range set in code."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from paritylab.statistics.intervals import Estimate

COLUMNS = ["id", "claim", "paper", "measured", "low", "high", "verdict", "n", "criterion"]
# "Nearly 400 times" on an instance that is not published: within a factor of two.
SPEEDUP_RANGE = {"least": 200.0, "most": 800.0}


class Claim(NamedTuple):
    """It holds if ``quantity`` is from ``least`` to ``most``, or strictly inside if ``strict``."""

    id: str
    claim: str
    paper: str
    quantity: str
    estimate: Estimate
    least: float = -np.inf
    most: float = np.inf
    strict: bool = False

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
        (c.id, c.claim, c.paper, *c.estimate[:3], c.verdict(), c.estimate.n, c.criterion())
        for c in claims
    ]
    return pd.DataFrame(rows, columns=COLUMNS)
