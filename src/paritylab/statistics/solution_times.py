"""The time to solution of an annealer, from the hits among its reads."""

import numpy as np
from numpy.typing import ArrayLike

from paritylab.statistics.intervals import UNSEEN_HITS, Censored

CONFIDENCE = 0.99


def time_to_solution(hits: np.ndarray, reads: int, length: ArrayLike) -> Censored:
    """Multiply a read's ``length`` by the reads that give a hit with 99% probability.

    At least one read is counted. With no hit, the result is censored: it is a lower bound, taken at
    the highest success probability that is still plausible.
    """
    unseen = -np.expm1(-UNSEEN_HITS / reads)
    success = np.where(hits > 0, hits / reads, unseen).clip(max=CONFIDENCE)
    return Censored.of(np.log1p(-CONFIDENCE) / np.log1p(-success) * length, hits > 0)
