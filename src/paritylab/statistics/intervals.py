"""Estimates with 95% intervals. Every resampling is seeded."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

Z = 1.959963984540054  # The normal quantile of a 95% interval.
RESAMPLES = 2000
UNSEEN_HITS = 3  # Where there was no hit, the expected number is below this at 95%.


class Estimate(NamedTuple):
    """A value with the ends of its 95% interval, and the sample size ``n``."""

    value: float
    low: float
    high: float
    n: int


def exact(value: float, n: int) -> Estimate:
    """Wrap a result of enumerating ``n`` cases, which has no sampling error."""
    return Estimate(value, value, value, n)


def wilson(hits: ArrayLike, trials: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the ends of Wilson's 95% interval, element by element."""
    k, n = np.asarray(hits, float), np.asarray(trials, float)
    centre, half = k + Z**2 / 2, Z * np.sqrt(k * (n - k) / n + Z**2 / 4)
    low, high = (centre - half) / (n + Z**2), (centre + half) / (n + Z**2)
    return np.where(k == 0, 0.0, low), np.where(k == n, 1.0, high)


def proportion(hits: float, trials: float, inflation: float = 1) -> Estimate:
    """Estimate a probability, with Wilson's interval.

    ``inflation`` is the factor by which correlation multiplies the variance. NaN stands for an
    unknown number of trials, and gives an interval of NaN.
    """
    if not trials:
        return Estimate(np.nan, 0.0, 1.0, 0)
    hits = min(hits, trials)
    low, high = wilson(hits / inflation, trials / inflation)
    return Estimate(hits / trials, float(low), float(high), round(trials))


def half_width(samples: np.ndarray, intervals: int = 1) -> np.ndarray:
    """Return half of Student's interval for the mean along the first axis.

    The interval is widened so that this many ``intervals`` hold together, by Bonferroni.
    """
    from scipy.special import stdtrit  # SciPy loads more slowly than a short command runs.

    n = len(samples)
    if n < 2:
        return np.full(samples.shape[1:], np.inf)
    return stdtrit(n - 1, 1 - 0.025 / intervals) * samples.std(axis=0, ddof=1) / np.sqrt(n)


def mean(samples: ArrayLike, intervals: int = 1) -> Estimate:
    """Estimate the mean of independent samples, such as one number from each chain."""
    values = np.asarray(samples, float)
    if not len(values):
        return Estimate(np.nan, -np.inf, np.inf, 0)
    centre, half = float(values.mean()), float(half_width(values, intervals))
    return Estimate(centre, centre - half, centre + half, len(values))


def mean_share(shares: ArrayLike, trials: int) -> Estimate:
    """Estimate the mean of the chains' shares, no more tightly than ``trials`` readouts allow."""
    over_chains = mean(shares)
    return with_wilson_floor(over_chains, trials) if over_chains.n else proportion(0, 0)


def with_wilson_floor(share: Estimate, trials: float) -> Estimate:
    """Widen the interval of a share to at least that of so many independent trials."""
    low, high = wilson(share.value * trials, trials)
    low, high = np.clip([min(share.low, float(low)), max(share.high, float(high))], 0, 1)
    return share._replace(low=float(low), high=float(high))


def resample(count: int, stream: int = 0) -> np.ndarray:
    """Draw bootstrap indices (RESAMPLES, count). Independent samples need different streams."""
    return np.random.default_rng([count, stream]).integers(0, count, (RESAMPLES, count))


def resample_nested(groups: np.ndarray, stream: int = 0) -> np.ndarray:
    """Draw bootstrap indices by whole groups, and then by members of each drawn group.

    ``groups`` numbers each sample's group from 0. The interval then covers what a group shares.
    """
    generator = np.random.default_rng([len(groups), stream])
    sizes = np.bincount(groups)
    drawn = generator.integers(0, len(sizes), (RESAMPLES, len(sizes)))[:, groups]
    starts = np.cumsum(sizes) - sizes
    return np.argsort(groups, kind="stable")[starts[drawn] + generator.integers(0, sizes[drawn])]


def percentiles(value: float, lows: np.ndarray, highs: np.ndarray, n: int) -> Estimate:
    """Make an interval from resampled values, which censoring may have turned into ranges."""
    low = np.quantile(np.where(np.isnan(lows), -np.inf, lows), 0.025, method="lower")
    high = np.quantile(np.where(np.isnan(highs), np.inf, highs), 0.975, method="higher")
    return Estimate(float(value), float(low), float(high), n)


def bootstrap(statistic: Callable[[np.ndarray], float], samples: np.ndarray) -> Estimate:
    """Estimate a statistic of independent samples, which lie along the first axis."""
    values = np.array([statistic(samples[rows]) for rows in resample(len(samples))])
    return percentiles(statistic(samples), values, values, len(samples))


class Censored(NamedTuple):
    """Samples that each lie in a known range: a point if seen, or open above if censored."""

    low: np.ndarray
    high: np.ndarray

    @classmethod
    def of(cls, values: ArrayLike, seen: ArrayLike) -> "Censored":
        low = np.asarray(values, float)
        return cls(low, np.where(seen, low, np.inf))

    def take(self, rows: np.ndarray) -> "Censored":
        return Censored(self.low[rows], self.high[rows])

    def quantile(self, q: float) -> "Censored":
        """Take a quantile along the last axis. Unlike a mean, it can be finite under censoring."""
        return Censored(*(np.quantile(x, q, axis=-1, method="inverted_cdf") for x in self))

    def over(self, other: "Censored") -> "Censored":
        """Divide by other samples. The result holds every ratio that the two ranges allow."""
        return Censored(self.low / other.high, self.high / other.low)

    def point(self) -> float:
        """Return the value if it is known, or else its lower bound, or else its upper bound."""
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
    """Bootstrap a statistic of censored samples. The interval may be open at one end."""
    streams = [0 if paired else n for n in range(len(samples))]
    draws = [
        s.take(resample(len(s.low), n) if groups is None else resample_nested(groups, n))
        for s, n in zip(samples, streams, strict=True)
    ]
    return percentiles(statistic(*samples).point(), *statistic(*draws), len(samples[0].low))
