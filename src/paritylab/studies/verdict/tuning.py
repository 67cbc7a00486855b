"""Choose a method's settings on pilot instances: one for the fewest flips, one for the least time.

Every method gets the same search. The smallest size walks from the method's start until no
neighbour is better. A larger one starts from the choice of the size before it and takes one step,
since there hits are dear.
"""

import math
from itertools import product

import numpy as np

from paritylab.statistics.tuning import best_of, climb, race, ranking
from paritylab.studies.verdict.methods import Method, Setting
from paritylab.studies.verdict.restarts import SolvedInstance, search_for, spend

OBJECTIVES = ("flips", "time")
_FIRST_SHARE = 1 / 8  # The first round gets this share of one fresh instance's budget.
_ENOUGH_HITS = 24
_MOST_STEPS = 4
# Flips do not count the decoder's work, so a further round is taken only for a gain of this much.
_PRICE_OF_A_ROUND = 0.04


class Tuner:
    def __init__(
        self, method: Method, pilots: list[SolvedInstance], seed: int, budget: float
    ) -> None:
        self.method = method
        self.pilots = pilots
        self.seed = seed
        self.budget = budget
        self.K = pilots[0].problem.K
        self.hits = 0  # Behind the latest choice.

    def _is_affordable(self, setting: Setting, share: float) -> bool:
        steps = self.method.restart_length(self.K, setting)
        seconds = steps * self.method.step_seconds(self.K, setting)
        return setting.stride <= steps and seconds <= share * self.budget

    def _score(self, setting: Setting, share: float, objective: str) -> tuple[float, int]:
        """Return the mean logarithm of the cost of a hit over the pilots, and the number of hits.

        A pilot with no hit costs the same for every setting, so it cannot decide anything.
        """
        method = self.method
        K = self.K
        seconds = share * self.budget
        logs = []
        hits = 0
        unsolved = 3 * seconds
        if objective == "flips":
            unsolved /= method.step_seconds(K, method.start)
        for instance in self.pilots:
            search = search_for(method, instance, setting, self.seed, f"pilot {share} {objective}")
            effort = spend(
                search, method, K, setting, seconds, round(_ENOUGH_HITS * share / _FIRST_SHARE)
            )
            cost: float = effort.flips
            if objective == "time":
                cost = cost * method.step_seconds(
                    K, setting
                ) + effort.restarts * method.start_seconds(K)
            logs.append(math.log(min(cost / effort.hits, unsolved) if effort.hits else unsolved))
            hits += effort.hits
        is_priced = hits and objective == "flips"
        price = _PRICE_OF_A_ROUND * method.rounds.index(setting.rounds) if is_priced else 0
        return float(np.mean(logs)) + price, hits

    def _step(self, current: Setting, objective: str, *names: str) -> Setting:
        """Race the current setting against its neighbours on these axes.

        Each round keeps a third.
        """
        options = []
        for name in names:
            values = self.method.axes()[name]
            here = values.index(getattr(current, name))
            options.append([(abs(n - here), v) for n, v in enumerate(values) if abs(n - here) <= 1])
        # Nearest first: where the pilots cannot tell settings apart, the current one stays.
        ordered = sorted(product(*options), key=lambda choice: sum(away for away, _ in choice))
        field = [
            current._replace(**{n: v for n, (_, v) in zip(names, c, strict=True)}) for c in ordered
        ]
        share = _FIRST_SHARE * (2 if "sweeps" in names else 1)
        field = [s for s in field if s == current or self._is_affordable(s, share)]

        def best_third(settings: list[Setting], share: float) -> list[Setting]:
            losses, hits = zip(*(self._score(s, share, objective) for s in settings), strict=True)
            self.hits = hits[ranking(losses)[0]]
            return best_of(settings, math.ceil(len(settings) / 3), losses)

        shares = (share * 2**n for n in range(len(field) - 1))
        return race(field, shares, best_third)[0]

    def _walk(self, setting: Setting, steps: int, objective: str, *names: str) -> Setting:
        return climb(setting, lambda current: self._step(current, objective, *names), steps)

    def choose(self, previous: dict[str, Setting] | None) -> dict[str, Setting]:
        """Choose a setting for each of ``OBJECTIVES``. The two settings share their β and γ."""
        method = self.method
        steps = 1 if previous else _MOST_STEPS
        setting = previous["flips"] if previous else method.start
        while (
            not self._is_affordable(setting, 2 * _FIRST_SHARE) and setting.sweeps > method.sweeps[0]
        ):
            setting = setting._replace(sweeps=setting.sweeps / 2)
        setting = self._walk(setting, steps, "flips", "beta", "gamma")
        setting = self._walk(setting, steps, "flips", "rounds")
        quick = setting = self._walk(setting, steps + 1, "flips", "sweeps")
        if len(method.strides) > 1:
            # Start from few rounds, since many rounds at a long stride are a local optimum.
            before = (
                previous["time"] if previous else setting._replace(rounds=min(setting.rounds, 3))
            )
            fits = [s for s in method.strides if s <= method.restart_length(self.K, setting)]
            quick = setting._replace(rounds=before.rounds, stride=min(before.stride, fits[-1]))
            quick = self._walk(quick, steps, "time", "stride", "rounds")
        restart = method.restart_length(self.K, quick) * method.step_seconds(self.K, quick)
        if method.control != "gamma-0" and method.start_seconds(self.K) > restart / 10:
            quick = self._walk(quick, 2, "time", "sweeps")
        return {"flips": setting, "time": quick}


def edges(method: Method, setting: Setting) -> str:
    """Name the parameters that lie on an edge of their grid.

    The least γ, rounds and stride are the ends of what is possible, and do not count as edges.
    """
    return " ".join(
        name
        for name, values in method.axes().items()
        if len(values) > 1
        and getattr(setting, name)
        in ({values[0], values[-1]} if name in ("beta", "sweeps") else {values[-1]})
    )
