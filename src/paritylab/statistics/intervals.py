"""Estimates with 95% intervals. Every resampling is seeded."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

Z = 1.959963984540054  # The normal quantile of a 95% interval.
RESAMPLES = 2000
UNSEEN_HITS = 3  # Where there was no hit, the expected number is below this at 95%.


class Estimate(NamedTuple):
    value: float
    low: float
    high: float
    n: int


def exact(value: float, n: int) -> Estimate:
    """A result of enumerating ``n`` cases, with no sampling error."""
    return Estimate(value, value, value, n)


def wilson(hits: ArrayLike, trials: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    k, n = np.asarray(hits, float), np.asarray(trials, float)
    centre, half = k + Z**2 / 2, Z * np.sqrt(k * (n - k) / n + Z**2 / 4)
    low, high = (centre - half) / (n + Z**2), (centre + half) / (n + Z**2)
    return np.where(k == 0, 0.0, low), np.where(k == n, 1.0, high)


def proportion(hits: int, trials: int) -> Estimate:
    if not trials:
        return Estimate(np.nan, 0.0, 1.0, 0)
    low, high = wilson(hits, trials)
    return Estimate(hits / trials, float(low), float(high), int(trials))


def half_width(samples: np.ndarray) -> np.ndarray:
    """Half of Student's interval for the mean along the first axis."""
    from scipy.special import stdtrit  # It takes longer to load than a short command to run.

    n = len(samples)
    if n < 2:
        return np.full(samples.shape[1:], np.inf)
    return stdtrit(n - 1, 0.975) * samples.std(axis=0, ddof=1) / np.sqrt(n)


def mean(samples: ArrayLike) -> Estimate:
    """The mean of independent samples, such as one number from each chain."""
    values = np.asarray(samples, float)
    if not len(values):
        return Estimate(np.nan, -np.inf, np.inf, 0)
    centre, half = float(values.mean()), float(half_width(values))
    return Estimate(centre, centre - half, centre + half, len(values))


def mean_share(shares: ArrayLike, trials: int) -> Estimate:
    """The mean of each chain's share, no surer than ``trials`` independent readouts would be."""
    over_chains = mean(shares)
    if not over_chains.n:
        return proportion(0, 0)
    low, high = wilson(over_chains.value * trials, trials)
    low, high = np.clip(
        [min(over_chains.low, float(low)), max(over_chains.high, float(high))], 0, 1
    )
    return over_chains._replace(low=float(low), high=float(high))


def resample(count: int, stream: int = 0) -> np.ndarray:
    """Bootstrap indices (RESAMPLES, count). Independent samples need different streams."""
    return np.random.default_rng([count, stream]).integers(0, count, (RESAMPLES, count))


def resample_nested(groups: np.ndarray, stream: int = 0) -> np.ndarray:
    """Bootstrap indices that draw whole groups, and then members within each drawn group.

    ``groups`` numbers each sample's group from 0. The interval then covers what a group shares.
    """
    generator, sizes = np.random.default_rng([len(groups), stream]), np.bincount(groups)
    drawn = generator.integers(0, len(sizes), (RESAMPLES, len(sizes)))[:, groups]
    starts = np.cumsum(sizes) - sizes
    return np.argsort(groups, kind="stable")[starts[drawn] + generator.integers(0, sizes[drawn])]


def percentiles(value: float, lows: np.ndarray, highs: np.ndarray, n: int) -> Estimate:
    """The interval from resampled values, which censoring may have turned into ranges."""
    low = np.quantile(np.where(np.isnan(lows), -np.inf, lows), 0.025, method="lower")
    high = np.quantile(np.where(np.isnan(highs), np.inf, highs), 0.975, method="higher")
    return Estimate(float(value), float(low), float(high), n)


def bootstrap(statistic: Callable[[np.ndarray], float], samples: np.ndarray) -> Estimate:
    """A statistic of independent samples along the first axis."""
    values = np.array([statistic(samples[rows]) for rows in resample(len(samples))])
    return percentiles(statistic(samples), values, values, len(samples))


class Censored(NamedTuple):
    """Samples that are each known to lie in a range: a point if seen, open above if censored."""

    low: np.ndarray
    high: np.ndarray

    @classmethod
    def of(cls, values: ArrayLike, seen: ArrayLike) -> "Censored":
        low = np.asarray(values, float)
        return cls(low, np.where(seen, low, np.inf))

    def take(self, rows: np.ndarray) -> "Censored":
        return Censored(self.low[rows], self.high[rows])

    def quantile(self, q: float) -> "Censored":
        """Along the last axis. An order statistic, unlike an average, can pass an infinity."""
        return Censored(*(np.quantile(x, q, axis=-1, method="inverted_cdf") for x in self))

    def over(self, other: "Censored") -> "Censored":
        return Censored(self.low / other.high, self.high / other.low)

    def point(self) -> float:
        """The value, or a lower bound if it is censored above, or else an upper bound."""
        if self.low == 0 and np.isinf(self.high):
            return np.nan
        return float(self.low if np.isinf(self.high) or self.low > 0 else self.high)


def median(sample: Censored) -> Censored:
    return sample.quantile(0.5)


def censored_estimate(
    statistic: Callable[..., Censored],
    *samples: Censored,
    paired: bool = False,
    groups: np.ndarray | None = None,
) -> Estimate:
    """Bootstrap a statistic of censored samples. If it is itself censored, so is its interval."""
    streams = [0 if paired else n for n in range(len(samples))]
    draws = [
        s.take(resample(len(s.low), n) if groups is None else resample_nested(groups, n))
        for s, n in zip(samples, streams, strict=True)
    ]
    return percentiles(statistic(*samples).point(), *statistic(*draws), len(samples[0].low))
