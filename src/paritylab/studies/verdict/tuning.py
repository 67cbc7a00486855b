"""Choose a method's setting on pilot instances.

The smallest size searches each axis in full. A larger one starts from the choice of the size
before it and looks at its neighbours, since there hits are too dear to scan a whole grid.
"""

import math
from itertools import product

import numpy as np

from paritylab.statistics.first_hits import NEVER
from paritylab.studies.verdict.methods import Method
from paritylab.studies.verdict.restarts import (
    HitSearch,
    Instance,
    Setting,
    affordable,
    restart_length,
    restarts_for_99,
)

_FIRST_SHARE = 1 / 8  # Of the budget of one fresh instance.
_ENOUGH_HITS = 12


def _nearest(values: tuple[float, ...], wanted: float) -> float:
    return min(values, key=lambda value: abs(value - wanted))


class Tuner:
    def __init__(self, method: Method, pilots: list[Instance], seed: int, budget: float) -> None:
        self.method, self.pilots, self.seed, self.budget = method, pilots, seed, budget
        self.K = pilots[0].problem.K
        self.hits = 0  # Behind the latest choice.

    def _restarts(self, setting: Setting, share: float) -> float:
        length = restart_length(self.method, self.K, setting)
        return affordable(self.method, self.K, length, share * self.budget)

    def _score(self, setting: Setting, share: float, by_restarts: bool) -> tuple[float, int]:
        """The mean logarithm of the cost over the pilots, and the hits behind it.

        While the restart length is open the cost is steps a hit, which does not saturate.
        A pilot with no hit costs the same for every setting, so it cannot decide anything.
        """
        restarts, logs, total = max(1, int(self._restarts(setting, share))), [], 0
        unsolved = 10 * affordable(self.method, self.K, 10**6, share * self.budget) * 10**6
        for instance in self.pilots:
            search = HitSearch(
                self.method, instance, setting, self.seed, f"pilot {share} {by_restarts}"
            )
            first = np.concatenate(list(search.batches(restarts, _ENOUGH_HITS)))
            hits = int((first != NEVER).sum())
            cost = math.log(100) * np.minimum(first, search.length).sum() / max(hits, 1)
            if by_restarts:  # Half a miss keeps a few lucky restarts from passing for 99%.
                cost = search.length * restarts_for_99(2 * hits, 2 * len(first) + 1)
            logs.append(math.log(min(cost, unsolved) if hits else unsolved))
            total += hits
        return float(np.mean(logs)), total

    def _best(self, current: Setting, reach: float, *names: str) -> Setting:
        """Successive halving over the settings within ``reach`` places of the current one."""
        options = []
        for name in names:
            values = self.method.axes()[name]
            here = values.index(getattr(current, name))
            options.append(
                [(abs(n - here), v) for n, v in enumerate(values) if abs(n - here) <= reach]
            )
        # Nearest first: where the pilots cannot tell settings apart, the current one stays.
        ordered = sorted(product(*options), key=lambda choice: sum(away for away, _ in choice))
        field = [
            current._replace(**{n: v for n, (_, v) in zip(names, c, strict=True)}) for c in ordered
        ]
        share = _FIRST_SHARE * (2 if "sweeps" in names else 1)
        field = [s for s in field if s == current or self._restarts(s, share) >= 1]
        while len(field) > 1:
            scores = [self._score(setting, share, "sweeps" in names) for setting in field]
            ranking = sorted(range(len(field)), key=lambda n: scores[n][0])
            self.hits = scores[ranking[0]][1]
            field, share = [field[n] for n in sorted(ranking[: -(-len(field) // 3)])], share * 2
        return field[0]

    def choose(self, previous: Setting | None) -> Setting:
        method = self.method
        middle = (values[len(values) // 2] for values in (method.betas, method.gammas))
        setting = previous or Setting(
            *middle, _nearest(method.rounds, 5), _nearest(method.sweeps, method.first_sweeps)
        )  # type: ignore[call-arg, misc]
        while self._restarts(setting, 2 * _FIRST_SHARE) < 1 and setting.sweeps > method.sweeps[0]:
            setting = setting._replace(
                sweeps=method.sweeps[method.sweeps.index(setting.sweeps) - 1]
            )
        reach = 1 if previous else math.inf
        setting = self._best(setting, reach, "beta", "gamma")
        setting = self._best(setting, reach, "rounds")
        return self._best(setting, 3 * reach, "sweeps")


def edges(method: Method, setting: Setting) -> str:
    """The parameters on an edge of their grid. Zero is the end of its range, not an edge."""
    return " ".join(
        name
        for name, values in method.axes().items()
        if len(values) > 1 and getattr(setting, name) in {values[0], values[-1]} - {0}
    )
