"""Notice shots whose checks fail as often as those of random bits would."""

from functools import lru_cache

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.encodings.packed_shots import PackedShots, evenly_drawn
from paritylab.kernels.planes import to_planes
from paritylab.problems.terms import Rows
from paritylab.support.printing import percent

FEWEST_SHOTS, MOST_SHOTS = 100, 1024
_MOST_CHECKS = 128
# Flips with probability 0.3, which a large triangle still corrects, violate 3.2% fewer of its
# checks than chance does.
_LEAST_LEAD = 0.023
_MANY = 0.4
_DEVIATIONS = 2.5


@lru_cache(maxsize=8)
def _checks(layout: Layout) -> tuple[Rows, np.ndarray]:
    """Return some short checks, and whether each has the product −1 on a code state."""
    checks = layout.some_short_checks(_MOST_CHECKS)
    return checks, checks.products(layout.signs) < 0


def _violations(layout: Layout, shots: PackedShots) -> tuple[np.ndarray, np.ndarray]:
    """Count for each check the shots that violate it, and those that have all its spins."""
    checks, is_negative = _checks(layout)
    odd = checks.combined(to_planes(shots.words, layout.size), np.bitwise_xor)
    read = np.full(len(odd), len(shots.words))
    if shots.lost is not None:
        unread = checks.combined(to_planes(shots.lost, layout.size), np.bitwise_or)
        odd &= ~unread
        read -= np.bitwise_count(unread).sum(axis=1, dtype=int)
    counts = np.bitwise_count(odd).sum(axis=1, dtype=int)
    return np.where(is_negative, read - counts, counts), read


def _if_shuffled(layout: Layout, shots: PackedShots) -> np.ndarray:
    """Give each check's share of violations for random bits that hold as many ones as the shots."""
    checks, is_negative = _checks(layout)
    read = len(shots.words) * layout.size
    ones = shots.words
    if shots.lost is not None:
        read, ones = read - int(np.bitwise_count(shots.lost).sum()), ones & ~shots.lost
    products = (1 - 2 * int(np.bitwise_count(ones).sum()) / read) ** checks.lengths
    return (1 - np.where(is_negative, -products, products)) / 2


def doubt_of_chance(layout: Layout, shots: PackedShots) -> str:
    """Return a warning if the shots do not seem to be of this layout, and otherwise nothing.

    Noise violates every check less than half of the time. With the columns in a wrong order, most
    checks are violated half of the time if the states vary, and many nearly always if they do not.
    """
    drawn = shots.take(evenly_drawn(shots.weights, MOST_SHOTS))
    if len(drawn.words) < FEWEST_SHOTS:
        return ""
    violated, read = _violations(layout, drawn)
    is_known = 2 * read >= FEWEST_SHOTS
    violated, read = violated[is_known], read[is_known]
    if not len(read):
        return ""
    shares = violated / read
    is_mostly_violated = shares > 0.5 + _DEVIATIONS * 0.5 / np.sqrt(read)
    is_frozen_wrongly = shares.mean() > _MANY and is_mostly_violated.mean() > 0.2
    excess = np.median(shares - _if_shuffled(layout, drawn)[is_known])
    is_like_chance = shares.mean() > _MANY and excess > -_LEAST_LEAD
    if not (is_like_chance or is_frozen_wrongly):
        return ""
    return (
        f"the shots violate {percent(shares.mean())} of the layout's shortest checks, and random "
        "bits would violate about as many; a likely cause is a wrong column order, as after a "
        "transpiler's routing, which the option final_layout undoes; otherwise the layout is "
        "wrong, the noise too strong or the device's penalty too weak"
    )
