"""Claims that are judged over many instances, and the table that shows each instance."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim
from paritylab.statistics.intervals import Censored, Estimate


def median_claim(
    name: str, claim: str, paper: str, quantity: str, values: ArrayLike | Censored, **criterion: Any
) -> Claim:
    """Make a claim about the median over instances. Instances with NaN are left out."""
    sample = values if isinstance(values, Censored) else Censored.of(values, True)
    known = sample.take(np.flatnonzero(~np.isnan(sample.low)))
    estimate = Estimate(np.nan, -np.inf, np.inf, 0)
    if len(known.low):
        estimate = intervals.censored_estimate(intervals.median, known)
    each = np.array([Censored(*ends).point() for ends in zip(*sample, strict=True)])
    return Claim(
        name,
        claim,
        paper,
        f"median over instances of {quantity}",
        estimate,
        values=each,
        **criterion,
    )


def ensemble_table(claims: Iterable[Claim], first: int = 0) -> pd.DataFrame:
    """Make a row for each claim and instance, with instances numbered from ``first``.

    Each row repeats its claim's estimate, range and share.
    """
    parts = []
    for claim in claims:
        assert claim.values is not None
        known = ~np.isnan(claim.values)
        holds = claim.holds(claim.values) & known
        share, low, high, count = intervals.proportion(int(holds.sum()), int(known.sum()))
        columns = {
            "id": claim.id,
            "instance": range(first, first + len(known)),
            "value": claim.values,
            "holds": holds,
        }
        estimate = dict(zip(("measured", "low", "high"), claim.estimate, strict=False))
        shares = {"share": share, "share_low": low, "share_high": high, "instances": count}
        bounds = {"least": claim.least, "most": claim.most, "verdict": claim.verdict()}
        parts.append(pd.DataFrame(columns | estimate | bounds | shares))
    return pd.concat(parts, ignore_index=True)
