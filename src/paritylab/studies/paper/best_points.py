"""One instance's best point for one decoder: chosen on some chains, and measured on others."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product

import numpy as np

from paritylab.statistics.first_hits import NEVER
from paritylab.statistics.intervals import Censored
from paritylab.studies.landscape.searches import Effort, Search
from paritylab.studies.landscape.settings import Point

SearchAt = Callable[[Point, str], Search]  # Given a point and a purpose.
_MOST_MOVES, _FINALISTS = 4, 3


@dataclass(frozen=True)
class Axes:
    betas: tuple[float, ...]
    gammas: tuple[float, ...]

    def points(self, every: int = 1) -> list[Point]:
        """A short axis is always taken whole."""
        axes = (axis[:: every if len(axis) > 4 else 1] for axis in (self.betas, self.gammas))
        return [Point(*pair) for pair in product(*axes)]

    def around(self, point: Point) -> list[Point]:
        i, j = self.betas.index(point.beta), self.gammas.index(point.gamma)
        return Axes(self.betas[max(i - 1, 0) : i + 2], self.gammas[max(j - 1, 0) : j + 2]).points()

    def on_edge(self, point: Point) -> bool:
        return point.beta in (self.betas[0], self.betas[-1]) or point.gamma in (
            self.gammas[0],
            self.gammas[-1],
        )


def choose(
    search_at: SearchAt, axes: Axes, first: list[Point], chains: int
) -> tuple[Point, Effort]:
    """The point with the fewest flips a hit, and the chains that chose it.

    A few chains try each of the ``first`` points. More of them then climb from the best, through
    its neighbours, and most go to the last three.
    """
    efforts: dict[Point, Effort] = defaultdict(Effort)

    def top_up(points: Iterable[Point], restarts: int) -> None:
        for point in points:
            if efforts[point].restarts < restarts:
                search, more = (
                    search_at(point, "choosing"),
                    range(efforts[point].restarts, restarts),
                )
                efforts[point] = efforts[point].plus(search.first_hits(more), search.length)

    def ranked(least_restarts: int) -> list[Point]:
        tried = [point for point, effort in efforts.items() if effort.restarts >= least_restarts]
        return sorted(tried, key=lambda point: -efforts[point].hits / efforts[point].flips)

    for restarts in (8, 16, 32):
        top_up(first, restarts)
        if sum(effort.hits for effort in efforts.values()) >= 6:
            break
    best = ranked(1)[0]
    for _ in range(_MOST_MOVES):
        top_up(axes.around(best), chains)
        best, before = ranked(chains)[0], best
        if best == before:
            break
    top_up(ranked(chains)[:_FINALISTS], 4 * chains)
    best = ranked(4 * chains)[0]
    return best, efforts[best]


@dataclass(frozen=True)
class Cost:
    """The steps to a hit when a chain that misses is followed by another: the median and the mean.

    ``success`` is the share of chains that hit.
    """

    median: Censored
    mean: Censored
    success: float


def measure(search: Search, enough_hits: int, most_chains: int) -> Cost:
    first = np.empty(0, np.int64)
    while (first != NEVER).sum() < enough_hits and len(first) < most_chains:
        batch = range(len(first), min(len(first) + enough_hits, most_chains))
        first = np.append(first, search.first_hits(batch))
    effort = Effort().plus(first, search.length)
    mean = Censored.of(effort.flips_a_hit, effort.hits > 0)
    if not effort.hits:
        return Cost(Censored.of(np.log(2) * effort.flips_a_hit, False), mean, 0)
    # So many whole chains miss before the chance of no hit falls to a half, within the next one.
    success = effort.hits / effort.restarts
    missed = int(np.ceil(np.log(0.5) / np.log1p(-success))) - 1 if success < 0.5 else 0
    within = np.quantile(
        first, min(1 - 0.5 / (1 - success) ** missed, success), method="inverted_cdf"
    )
    return Cost(
        Censored.of(missed * search.length + min(within, search.length), True), mean, success
    )
