"""The one accumulator of a mean and its interval, for values that arrive in blocks."""

import numpy as np

from paritylab.statistics.intervals import Estimate, Z


class RunningMean:
    """The weighted mean and the least of all the values so far. ``count`` is their total weight."""

    def __init__(self) -> None:
        self.count = 0.0
        self.lowest = np.inf
        # The sums are taken about the first value, so that a large offset costs no digits.
        self._origin = np.nan
        self._sums = np.zeros(2)

    def add(self, values: np.ndarray, weights: np.ndarray) -> None:
        """Add a block of values. Infinite values, and those of no weight, are left out."""
        is_kept = np.isfinite(values) & (weights > 0)
        if not is_kept.any():
            return
        values = values[is_kept]
        weights = weights[is_kept].astype(float)
        if not self.count:
            self._origin = float(values[0])
        offsets = values - self._origin
        self._sums += [weights @ offsets, weights @ offsets**2]
        self.count += weights.sum()
        self.lowest = min(self.lowest, float(values.min()))

    def estimate(self, inflation: float = 1) -> Estimate:
        """Return the mean with its normal 95% interval, which is NaN for fewer than two values.

        ``inflation`` multiplies the variance, as in ``intervals.proportion``.
        """
        if not self.count:
            return Estimate(np.nan, np.nan, np.nan, 0)
        first, second = self._sums / self.count
        mean = self._origin + first
        half = np.nan
        if self.count >= 2:
            half = Z * np.sqrt(inflation * max(second - first**2, 0) / (self.count - 1))
        return Estimate(mean, mean - half, mean + half, round(self.count))
