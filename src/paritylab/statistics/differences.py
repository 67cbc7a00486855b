"""Differences of success rates with 95% intervals, and intervals that hold simultaneously."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from paritylab.statistics.intervals import Estimate, Z


def simultaneous_z(intervals: int) -> float:
    """Give the normal quantile at which so many intervals all hold with 95%, by Bonferroni."""
    return NormalDist().inv_cdf(1 - 0.025 / intervals) if intervals > 1 else Z


def pairs_among(count: int) -> int:
    return count * (count - 1) // 2


def widened(estimate: Estimate, intervals: int) -> Estimate:
    """Stretch a 95% interval, so that it is one of so many simultaneous ones."""
    value = estimate.value
    factor = simultaneous_z(intervals) / Z
    low, high = (value + factor * (end - value) for end in (estimate.low, estimate.high))
    return estimate._replace(low=low, high=high)


def clear_best(estimates: Sequence[Estimate]) -> int | None:
    """Find the estimate whose simultaneous interval lies above those of all the others, if any."""
    wide = [widened(estimate, len(estimates)) for estimate in estimates]
    best = max(range(len(wide)), key=lambda n: wide[n].value)
    return (
        best if all(wide[best].low > own.high for own in wide[:best] + wide[best + 1 :]) else None
    )


def paired_difference(
    only_first: float, only_second: float, trials: float, intervals: int = 1
) -> Estimate:
    """Estimate the difference of two success rates on the same trials.

    The interval is that of Agresti and Min. ``only_first`` and ``only_second`` count the trials on
    which just one side succeeded. The interval is widened so that this many ``intervals`` hold
    together.
    """
    first = only_first + 0.5
    second = only_second + 0.5
    n = trials + 2
    centre = (first - second) / n
    half = simultaneous_z(intervals) * np.sqrt(first + second - n * centre**2) / n
    value = (only_first - only_second) / trials
    low = max(-1, min(value, centre - half))
    high = min(1, max(value, centre + half))
    return Estimate(value, low, high, int(trials))


def unpaired_difference(first: Estimate, second: Estimate) -> Estimate:
    """Estimate the difference of two rates on independent trials, by Newcombe's method."""
    value = first.value - second.value
    below = np.hypot(first.value - first.low, second.high - second.value)
    above = np.hypot(first.high - first.value, second.value - second.low)
    return Estimate(value, float(value - below), float(value + above), min(first.n, second.n))
