"""Find a decoder's best (β, γ) by a race on some chains, and measure it on other chains."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from paritylab.sampling.chains import GROUP
from paritylab.statistics import tuning
from paritylab.statistics.intervals import Censored
from paritylab.studies.landscape.searches import Effort, Search
from paritylab.studies.landscape.settings import Point

SearchAt = Callable[[Point, str], Search]  # Given a point and a purpose.
_BEYOND = (2, 4, 8)  # The factors by which a search may go past the ends of an axis.
_BEHIND = 1.0  # A point leaves the race this many standard deviations behind the leader.


@dataclass(frozen=True)
class Axes:
    betas: tuple[float, ...]
    gammas: tuple[float, ...]

    def points(self, every: int = 1) -> list[Point]:
        """List the grid's points, with every nth value of each axis that has more than four."""
        axes = (axis[:: every if len(axis) > 4 else 1] for axis in (self.betas, self.gammas))
        return [Point(*pair) for pair in product(*axes)]

    def widened(self) -> "Axes":
        """Extend each axis beyond both ends. Zero, and an axis of one value, are not extended."""

        def wide(axis: tuple[float, ...]) -> tuple[float, ...]:
            more = [end for f in _BEYOND for end in (axis[0] / f, axis[-1] * f) if len(axis) > 1]
            return tuple(sorted({*axis, *more}))

        return Axes(wide(self.betas), wide(self.gammas))

    def around(self, point: Point) -> list[Point]:
        """List the point, and then its eight neighbours."""
        i, j = self.betas.index(point.beta), self.gammas.index(point.gamma)
        square = Axes(self.betas[max(i - 1, 0) : i + 2], self.gammas[max(j - 1, 0) : j + 2])
        return sorted(square.points(), key=lambda other: other != point)

    def beside(self, point: Point) -> list[Point]:
        """List the point, and then its four neighbours along the axes."""
        return [p for p in self.around(point) if p.beta == point.beta or p.gamma == point.gamma]

    def on_edge(self, point: Point) -> bool:
        """Tell whether the point is on an edge of the grid. Zero does not count as an edge."""
        pairs = (point.beta, self.betas), (point.gamma, self.gammas)
        return any(value and value in (axis[0], axis[-1]) for value, axis in pairs)


class Quota(NamedTuple):
    """The limit on the chains at a point: they run until so many ``hits`` or ``chains``."""

    hits: int
    chains: int


def _more_chains(effort: Effort, quota: Quota, flips: float, length: int) -> range:
    """Choose the next chains, about enough to fill the quota or to spend the flips.

    The sampler works in groups, so the result is a whole number of groups.
    """
    each = effort.flips / effort.restarts if effort.restarts else length
    wanted = (flips - effort.flips) / each
    if effort.hits:
        wanted = min(wanted, (quota.hits - effort.hits) * effort.restarts / effort.hits)
    wanted = min(wanted, max(quota.hits, effort.restarts)) if effort.hits < quota.hits else 0
    last = effort.restarts + GROUP * math.ceil(max(wanted, 0) / GROUP)
    return range(effort.restarts, min(last, quota.chains))


class Race:
    """The trials of a race.

    Points get more chains in three laps, while they may beat the leader.
    """

    def __init__(self, search_at: SearchAt, quota: Quota) -> None:
        self._search_at = search_at
        self._quota = quota
        self.efforts: dict[Point, Effort] = defaultdict(Effort)

    def _rate(self, point: Point) -> float:
        return self.efforts[point].hits / max(self.efforts[point].flips, 1)

    def _top_up(self, point: Point, quota: Quota, flips: float) -> None:
        search = self._search_at(point, "choosing")
        while more := _more_chains(self.efforts[point], quota, flips, search.length):
            self.efforts[point] = self.efforts[point].plus(search.first_hits(more), search.length)

    def _is_behind(self, point: Point, leader: Point) -> bool:
        """Test whether the point has fewer hits than equal rates would give its share of flips."""
        own, other = self.efforts[point], self.efforts[leader]
        share, hits = own.flips / (own.flips + other.flips), own.hits + other.hits
        return own.hits < hits * share - _BEHIND * math.sqrt(hits * share * (1 - share))

    def _lap(self, running: list[Point], part: int) -> list[Point]:
        """Run the points to one ``part`` of the quota, and drop those that fall behind."""
        quota = Quota(-(-self._quota.hits // part), -(-self._quota.chains // part))
        for point in sorted(running, key=self._rate, reverse=True):
            best = max(map(self._rate, running))
            self._top_up(point, quota, quota.hits / best if best else math.inf)
        leader = max(running, key=self._rate)
        return [point for point in running if not self._is_behind(point, leader)]

    def winner(self, points: Iterable[Point]) -> Point:
        """Race the points. None gets more flips than the leader needs, and the first wins a tie."""
        return max(tuning.race(points, (4, 2, 1), self._lap), key=self._rate)

    def climb(self, axes: Axes, first: Iterable[Point]) -> Point:
        """From the winner of the ``first`` points, move on while a new neighbour wins."""

        def step(best: Point) -> Point:
            new = [point for point in axes.around(best) if point not in self.efforts]
            return self.winner([best, *new]) if new else best

        return tuning.climb(self.winner(first), step, most_steps=len(axes.points()))


@dataclass(frozen=True)
class Cost:
    """The median and the mean steps to a hit, if every chain that misses is followed by another.

    ``success`` is the share of chains that hit.
    """

    median: Censored
    mean: Censored
    success: float


def measure(search: Search, quota: Quota) -> Cost:
    first = np.empty(0, np.int64)
    effort = Effort()
    while more := _more_chains(effort, quota, math.inf, search.length):
        first = np.append(first, search.first_hits(more))
        effort = Effort().plus(first, search.length)
    mean = Censored.of(effort.flips_a_hit, effort.hits > 0)
    if not effort.hits:
        return Cost(Censored.of(np.log(2) * effort.flips_a_hit, False), mean, 0)
    # So many whole chains miss before the chance of no hit falls to a half, within the next one.
    success = effort.hits / effort.restarts
    missed = int(np.ceil(np.log(0.5) / np.log1p(-success))) - 1 if success < 0.5 else 0
    level = min(1 - 0.5 / (1 - success) ** missed, success)
    within = np.quantile(first.clip(max=search.length), level, method="median_unbiased")
    return Cost(Censored.of(missed * search.length + within, True), mean, success)
