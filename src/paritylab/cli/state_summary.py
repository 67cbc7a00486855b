"""Summarise the states that a user's shots were decoded to: validity, feasibility, objective."""

from collections.abc import Iterator

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.problems.costs import cost_tolerance, objective_of_cost
from paritylab.problems.optimum import exact_optimum, is_enumerable
from paritylab.problems.problem import Problem
from paritylab.statistics.intervals import proportion
from paritylab.statistics.running import RunningMean
from paritylab.support.printing import assignment_text, counted, percent, share_with_interval, tidy


class StateSummary:
    """Running statistics of decoded states, weighted by their counts or probabilities."""

    def __init__(self, encoding: Encoding, is_counted: bool) -> None:
        self._problem = encoding.problem
        self._is_counted = is_counted
        allowed = encoding.restricted_problem
        self._optimum = exact_optimum(allowed) if allowed and is_enumerable(allowed) else None
        self._shots = self._valid = self._at_optimum = self._at_best = 0.0
        self._costs = RunningMean()
        self._best = np.empty(0)

    @property
    def optimal_state(self) -> np.ndarray | None:
        """The exact optimum, if the problem is small enough and has a feasible state."""
        return self._optimum.spins if self._optimum and np.isfinite(self._optimum.cost) else None

    def add_validity(self, valid: np.ndarray, counts: np.ndarray) -> None:
        self._shots += counts.sum(dtype=float)
        self._valid += counts[valid].sum(dtype=float)

    def add_costs(self, logical: np.ndarray, costs: np.ndarray, counts: np.ndarray) -> None:
        """Add the valid states and their costs. An infeasible state has an infinite cost."""
        costs = np.where(counts > 0, costs, np.inf)
        if self._problem is None or np.isinf(costs).all():
            return
        tolerance = cost_tolerance(self._problem)
        if costs.min() < self._costs.lowest - tolerance:
            self._best = logical[costs.argmin()]
            self._at_best = 0
        self._costs.add(costs, counts)
        self._at_best += counts[costs <= self._costs.lowest + tolerance].sum(dtype=float)
        if self._optimum:
            self._at_optimum += counts[costs <= self._optimum.cost + tolerance].sum(dtype=float)

    def _share(self, count: float) -> str:
        if not self._is_counted:
            return f"{percent(count / (self._shots or 1))} of the probability"
        share = share_with_interval(*proportion(count, self._shots)[:3]) if self._shots else "none"
        return f"{count:,.0f} of {counted(self._shots, 'shot')}, or {share}"

    def _objective_lines(self, problem: Problem) -> Iterator[str]:
        tolerance = cost_tolerance(problem)
        mean = self._costs.estimate(1 if self._is_counted else np.nan)
        half = mean.high - mean.value
        margin = "" if np.isnan(half) else f" ± {tidy(half, tolerance):.2g} (95%)"
        scope = ", over the feasible shots only" if problem.constraints else ""
        objective = tidy(objective_of_cost(problem, mean.value), tolerance)
        yield f"mean objective: {objective:.8g}{margin}{scope}"
        best = tidy(float(problem.objective(self._best)), tolerance)
        yield f"best objective: {best:.15g}, in {self._share(self._at_best)}"
        yield f"best assignment: {assignment_text(problem.assignment(self._best))}"

    def lines(self) -> Iterator[str]:
        """Yield the summary. Its intervals treat the shots as independent."""
        problem, optimum = self._problem, self._optimum
        yield f"decoded to a logical state: {self._share(self._valid)}"
        if problem is None or not self._valid:
            return
        if problem.constraints:
            yield f"feasible: {self._share(self._costs.count)}"
        if self._costs.count:
            yield from self._objective_lines(problem)
        if optimum and np.isinf(optimum.cost):
            yield "exact optimum: none, since no assignment meets all the constraints"
        elif optimum:
            objective = tidy(objective_of_cost(problem, optimum.cost), cost_tolerance(problem))
            yield f"exact optimum: {objective:.15g}, in {self._share(self._at_optimum)}"
