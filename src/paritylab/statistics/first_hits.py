"""Find the step at which each chain's readouts first reach a target."""

from collections.abc import Callable

import numpy as np

# Packed readouts in, one value for each out.
Measure = Callable[[np.ndarray], np.ndarray]


def is_repeat(chain: np.ndarray, words: np.ndarray) -> np.ndarray:
    """Mark the steps at which a chain has not moved, or has just undone its last flip."""
    repeat = np.zeros(len(chain), np.bool_)
    for lag in (1, 2):
        same = chain[lag:] == chain[:-lag]
        for column in words.T:
            same &= column[lag:] == column[:-lag]
        repeat[lag:] |= same
    return repeat


NEVER = np.iinfo(np.int64).max


def note_first_hits(
    first: np.ndarray, is_hit: Measure, chain: np.ndarray, step: np.ndarray, words: np.ndarray
) -> None:
    """Lower ``first[chain]`` to the earliest step that hits. Chains that have hit are skipped."""
    waiting = np.flatnonzero(step < first[chain])
    if len(waiting):
        hits = waiting[is_hit(words.take(waiting, axis=0))]
        np.minimum.at(first, chain[hits], step[hits])
