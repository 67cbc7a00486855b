"""The time to solution of an annealer, from the hits among its reads."""

import numpy as np
from numpy.typing import ArrayLike

from paritylab.statistics.intervals import UNSEEN_HITS, Censored

CONFIDENCE = 0.99


def time_to_solution(hits: np.ndarray, reads: int, length: ArrayLike) -> Censored:
    """The ``length`` of a read times the reads for a hit with 99% probability, and at least one.

    With no hit it is censored, above the time at the most success that is still plausible.
    """
    unseen = -np.expm1(-UNSEEN_HITS / reads)
    success = np.where(hits > 0, hits / reads, unseen).clip(max=CONFIDENCE)
    return Censored.of(np.log1p(-CONFIDENCE) / np.log1p(-success) * length, hits > 0)
