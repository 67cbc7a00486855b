"""The table of a comparison, and its conclusions in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.annealing.classical_recipes import ClassicalRecipe
from paritylab.comparing.control import control_of, recipe_in_words
from paritylab.comparing.scores import Scores
from paritylab.comparing.targets import EXACT
from paritylab.encodings.layout import MAX_SPINS
from paritylab.kernels.jit import WARNINGS_LOCK
from paritylab.problems.costs import cost_tolerance, objective_of_cost
from paritylab.problems.problem import checked_problem
from paritylab.statistics.differences import paired_difference, pairs_among, unpaired_difference
from paritylab.statistics.intervals import Estimate, proportion
from paritylab.support.errors import InputError
from paritylab.support.printing import percent, share_with_interval, tidy

CONTROL = "no device"
NO_SHOT = "there is no shot to compare the decoders on; give at least one"


def _columns(name: str, estimate: Estimate) -> dict[str, float]:
    return {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}


def _objectives(scores: Scores, n: int, inflation: float) -> dict[str, float]:
    """Summarise the objective over the states that are valid and feasible."""
    problem = checked_problem(scores.encoding.problem)
    costs = scores.costs[n]
    best = tidy(objective_of_cost(problem, costs.lowest), cost_tolerance(problem))
    mean, *ends = (objective_of_cost(problem, cost) for cost in costs.estimate(inflation)[:3])
    estimate = Estimate(mean, min(ends), max(ends), 0)
    return {"best_objective": best if costs.count else np.nan} | _columns(
        "mean_objective", estimate
    )


class Comparison:
    """The table and the conclusions that follow from the scores.

    If the shots are not counted, as in a file of probabilities, their shares have no intervals.
    """

    def __init__(self, scores: Scores, is_counted: bool, noise_origin: str = "") -> None:
        if not scores.shots:
            raise InputError(NO_SHOT)
        self.scores = scores
        self._is_counted = is_counted
        self._noise_origin = noise_origin
        self.inflation = scores.inflation() if is_counted else np.nan
        self.measure = "hit" if scores.goal else "valid"
        best = scores.best
        self.best = scores.decoders[best].label
        self._top = self._success(best)
        order = sorted(range(len(scores.decoders)), key=lambda n: (-scores.both[n, n], n != best))
        rows = {scores.decoders[n].label: self._row(scores, n, self._behind(n)) for n in order}
        rivals = [row["difference_high"] for label, row in rows.items() if label != self.best]
        is_separated = all(high < 0 for high in rivals) and (rivals or self._top.value > 0)
        self.winner = self.best if is_separated else None
        self._control = control_of(scores)
        if self._control:
            if CONTROL in rows:
                raise InputError(f"{CONTROL} is the name of the control; give the decoder another")
            alone = self._control[0]
            behind = unpaired_difference(proportion(alone.both[0, 0], alone.shots), self._top)
            rows[CONTROL] = self._row(alone, 0, behind)
        with WARNINGS_LOCK:
            self.table = pd.DataFrame.from_dict(rows, "index").rename_axis("decoder")
            self.table.attrs["conclusions"] = list(self.conclusions())
            self.table.attrs["winner"] = self.winner

    @property
    def is_constrained(self) -> bool:
        problem = self.scores.encoding.problem
        return bool(problem and problem.constraints)

    def _success(self, n: int) -> Estimate:
        return proportion(self.scores.both[n, n], self.scores.shots, self.inflation)

    def _behind(self, n: int) -> Estimate:
        """Estimate the decoder's share of successes minus that of the leading decoder."""
        both, best, shots = self.scores.both, self.scores.best, self.scores.shots
        only = (np.array([both[n, n], both[best, best]]) - both[n, best]).round(9).clip(0)
        if not self._is_counted:
            return Estimate(round((only[0] - only[1]) / shots, 12), np.nan, np.nan, 0)
        if n == best:
            return Estimate(0.0, 0.0, 0.0, 0)
        only = only / self.inflation
        pairs = pairs_among(len(self.scores.decoders))
        return paired_difference(only[0], only[1], shots / self.inflation, pairs)

    def _row(self, scores: Scores, n: int, behind: Estimate) -> dict[str, float]:
        inflation = self.inflation if scores is self.scores else 1
        row = _columns("valid", proportion(scores.valid[n], scores.shots, inflation))
        if scores.goal:
            row |= _columns("hit", proportion(scores.both[n, n], scores.shots, inflation))
        row |= _columns("difference", behind)
        if scores.encoding.problem:
            row |= _objectives(scores, n, inflation)
        shots = np.nan if np.isnan(inflation) else round(scores.shots)
        row |= {"microseconds": 1e6 * scores.seconds[n] / scores.rows, "shots": shots}
        if scores.encoding.problem:
            row |= _columns("feasible", proportion(scores.costs[n].count, scores.shots, inflation))
        if self._noise_origin:
            row["uses_noise"] = scores.decoders[n].uses_noise
        return row

    def _in_words(self, share: Estimate) -> str:
        return percent(share.value) if np.isnan(share.low) else share_with_interval(*share[:3])

    def _on_the_target(self) -> str:
        goal = self.scores.goal
        problem = self.scores.encoding.problem
        if not goal:
            return (
                "With no problem and no target, only validity can be compared, and a valid state "
                "need not be the right one."
            )
        if not problem:
            return f"A hit is a shot that decodes to {goal.known_as}."
        if np.isinf(self.scores.energy) and goal.known_as == EXACT:
            return "No state meets all the constraints, so no shot can be a hit."
        if np.isinf(self.scores.energy):
            return f"No shot decodes to a {'feasible' if problem.constraints else 'valid'} state."
        objective = tidy(objective_of_cost(problem, self.scores.energy), cost_tolerance(problem))
        doubt = ", which need not be the optimum" if goal.is_best_seen else ""
        text = f"reaches {goal.known_as}, {objective:.15g}{doubt}."
        if not problem.constraints:
            return f"A hit is a shot that {text}"
        return (
            f"A hit is a shot that meets every constraint and {text} Infeasible shots count as "
            "misses, and are left out of the best and the mean objective."
        )

    def _on_the_decoders(self) -> str:
        what = "a hit" if self.scores.goal else "a valid state"
        if not self._top.value:
            return f"No decoder gives {what} on any shot."
        result = f"{what} on {self._in_words(self._top)} of the shots"
        if len(self.scores.decoders) == 1:
            return f"{self.best} gives {result}."
        if self.winner:
            return f"{self.winner} does best, with {result}."
        leader = f"No decoder is shown to be the best. {self.best} gives {result}"
        if not self._is_counted:
            return f"{leader}, which is the most, but the number of shots is unknown."
        others = self.table.drop([self.best, CONTROL], errors="ignore")
        close = ", ".join(others.index[others.difference_high >= 0])
        return f"{leader}, and its difference from {close} is not significant."

    def _on_the_noise(self) -> str:
        users = [compared.label for compared in self.scores.decoders if compared.uses_noise]
        if not users:
            return f"{self._noise_origin} None of these decoders can use it."
        if len(users) == len(self.scores.decoders):
            return f"{self._noise_origin} Every decoder used it."
        return f"{self._noise_origin} Only {', '.join(users)} used it, and the others ran without."

    def _on_independence(self) -> str:
        if self.inflation == 1:
            return "The intervals assume that the shots are independent."
        return (
            "Shots that follow each other are correlated, so the intervals count them as "
            f"{self.scores.shots / self.inflation:,.0f} independent ones."
        )

    def _on_the_device(self, alone: Scores, recipe: ClassicalRecipe) -> Iterator[str]:
        row = self.table.loc[CONTROL]
        share = proportion(alone.both[0, 0], alone.shots)
        name, description = recipe_in_words(recipe)
        yield (
            f"With no device, {alone.decoders[0].label} has a hit on {self._in_words(share)} of "
            f"{share.n:,} draws. The draws are {description}."
        )
        if not self._is_counted:
            yield "The number of shots is unknown, so the difference from that has no interval."
        elif row.difference_high < 0:
            yield f"So the device did better than {name}."
        elif row.difference_low > 0:
            yield f"So {name} did better than the device."
        else:
            yield f"These shots do not show whether the device does better than {name}."

    def conclusions(self) -> Iterator[str]:
        yield self._on_the_target()
        yield self._on_the_decoders()
        if self._noise_origin:
            yield self._on_the_noise()
        if self._is_counted:
            yield self._on_independence()
        if self._control:
            yield from self._on_the_device(*self._control)
        elif (problem := self.scores.encoding.problem) and len(problem.terms) > MAX_SPINS:
            yield f"There is no control without a device, which takes up to {MAX_SPINS:,} terms."
