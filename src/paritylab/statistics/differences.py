"""Differences of two shares, with 95% intervals."""

import numpy as np

from paritylab.statistics.intervals import Estimate, Z


def paired_difference(only_first: float, only_second: float, trials: float) -> Estimate:
    """On the same trials, by Agresti and Min, who add a half to each of the four cells."""
    first, second, n = only_first + 0.5, only_second + 0.5, trials + 2
    centre = (first - second) / n
    half = Z * np.sqrt(first + second - n * centre**2) / n
    value = (only_first - only_second) / trials
    low, high = max(-1, min(value, centre - half)), min(1, max(value, centre + half))
    return Estimate(value, low, high, int(trials))


def unpaired_difference(first: Estimate, second: Estimate) -> Estimate:
    """On independent trials, from the two shares' own intervals, by Newcombe."""
    value = first.value - second.value
    below = np.hypot(first.value - first.low, second.high - second.value)
    above = np.hypot(first.high - first.value, second.value - second.low)
    return Estimate(value, float(value - below), float(value + above), min(first.n, second.n))
