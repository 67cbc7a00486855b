"""Tell whether trials that come in order are correlated, in bounded memory."""

import numpy as np

_FEWEST_TRIALS, _MOST_BATCHES = 50, 64
# The chance that independent trials are called correlated, over all the series together.
_FALSE_ALARMS = 0.01


class SerialCorrelation:
    """Follow several series of successes and failures over the same trials.

    Two things are watched: the agreement of neighbouring trials, which shows a short memory, and
    the spread of the means of consecutive batches, which shows a slow drift.
    """

    def __init__(self, series: int) -> None:
        self._trials = 0
        self._batch_size = 1
        self._sums = np.zeros((series, _MOST_BATCHES))
        self._neighbours, self._last = np.zeros(series), np.zeros((series, 1), np.bool_)

    def add(self, successes: np.ndarray) -> None:
        """Take the next trials, as booleans (series, n)."""
        count = successes.shape[1]
        while self._trials + count > self._batch_size * _MOST_BATCHES:
            halves = self._sums[:, ::2] + self._sums[:, 1::2]
            self._sums = np.hstack([halves, np.zeros_like(halves)])
            self._batch_size *= 2
        batches = (self._trials + np.arange(count)) // self._batch_size
        self._sums += [np.bincount(batches, own, _MOST_BATCHES) for own in successes]
        joined = np.hstack([self._last, successes])
        self._neighbours += (joined[:, 1:] & joined[:, :-1]).sum(axis=1)
        self._last = joined[:, -1:]
        self._trials = self._trials + count

    def inflation(self) -> float:
        """Estimate by what factor the variance of a share exceeds that of independent trials.

        The factor is 1 unless the correlation is significant in one of the series.
        """
        from scipy.special import chdtri, pdtrc  # SciPy is slow to load.

        n = self._trials
        totals = self._sums.sum(axis=1)
        is_varied = np.minimum(totals, n - totals) >= 10
        if n < _FEWEST_TRIALS or not is_varied.any():
            return 1.0
        level = _FALSE_ALARMS / (2 * is_varied.sum())
        totals = totals[is_varied]
        shares = totals / n
        neighbours = self._neighbours[is_varied]
        variances = shares * (1 - shares)

        lag_one = ((neighbours / (n - 1) - shares**2) / variances).clip(0, 1 - 2 / n)
        # Neighbours of the rarer outcome are few, and their number has the tail of a Poisson law.
        rarer = np.minimum(shares, 1 - shares)
        seen = (n - 1) * (rarer**2 + lag_one * variances)
        has_memory = pdtrc(np.round(seen) - 1, (n - 1) * rarer**2) < level
        has_memory &= lag_one > 0
        of_memory = np.where(has_memory, (1 + lag_one) / (1 - lag_one), 1)

        batches = n // self._batch_size
        means = self._sums[is_varied, :batches] / self._batch_size
        spread = self._batch_size * means.var(axis=1, ddof=1) / variances
        has_drift = (batches - 1) * spread > chdtri(batches - 1, level)
        has_drift &= self._batch_size * rarer >= 2  # With fewer, the law of χ² does not hold.
        # A drift that outlasts a batch shows in full only in longer batches.
        longer = means[:, : batches // 4 * 4].reshape(len(means), -1, 4).mean(axis=2)
        spread = np.maximum(spread, 4 * self._batch_size * longer.var(axis=1, ddof=1) / variances)
        return float(min(n / 2, max(of_memory.max(), np.where(has_drift, spread, 1).max())))
