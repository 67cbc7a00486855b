"""Whether exact dynamics and the path integral put decoders and penalties in the same order."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.statistics.claims import OURS, Claim
from paritylab.statistics.ensembles import median_claim

_LEAST_CORRELATION = 0.7


def _correlation(rows: pd.DataFrame) -> float:
    """Spearman's. It is NaN if either method has the same success in every row."""
    ranks = rows[["exact", "path-integral"]].rank().to_numpy()
    return float(np.corrcoef(ranks.T)[0, 1]) if ranks.std(axis=0).all() else np.nan


def agreement_claims(table: pd.DataFrame) -> Iterator[Claim]:
    """``table`` has each method's success for each instance, penalty and decoder."""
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
            list(map(_correlation, parts)),
            least=_LEAST_CORRELATION,
            source=OURS,
        )
