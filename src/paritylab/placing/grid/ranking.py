"""Rank the candidates of a beam search, and notice those that were seen before."""

import numpy as np

from paritylab.kernels.jit import helper
from paritylab.kernels.lanes import Pointer


@helper
def is_new(seen: np.ndarray, name: int) -> bool:
    """Enter a state's hash in the table ``seen``, and tell whether it was missing there."""
    slot = name & (len(seen) - 1)
    while seen[slot] and seen[slot] != name | 1:
        slot = (slot + 1) & (len(seen) - 1)
    is_missing = not seen[slot]
    seen[slot] = name | 1
    return is_missing


@helper
def sort_in_bins(
    scores: Pointer, count: int, width: int, counts: np.ndarray, order: Pointer
) -> None:
    """Write the ``order`` of the scores, which are replaced by their bins of this ``width``."""
    bins = len(counts) - 1
    lowest = scores[0]
    for c in range(count):
        lowest = min(lowest, scores[c])
    for n in range(bins + 1):
        counts[n] = 0
    for c in range(count):
        scores[c] = min((scores[c] - lowest) // width, bins - 1)
        counts[scores[c] + 1] += 1
    for n in range(bins):
        counts[n + 1] += counts[n]
    for c in range(count):
        order[counts[scores[c]]] = c
        counts[scores[c]] += 1
