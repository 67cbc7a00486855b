"""Running statistics of a user's shots, each weighted by their counts or probabilities."""

from collections.abc import Iterator

import numpy as np

from paritylab.encodings.chains import broken_share, chains_of
from paritylab.encodings.encoding import Encoding
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.problems.costs import cost_tolerance, objective_of_cost
from paritylab.problems.optimum import exact_optimum, is_enumerable
from paritylab.problems.problem import Problem
from paritylab.statistics.intervals import proportion, wilson
from paritylab.support.printing import assignment_text, counted, percent, share_with_interval, tidy


class Tally:
    def __init__(self, encoding: Encoding, has_probabilities: bool, maps: bool) -> None:
        self._has_probabilities, layout, problem = (
            has_probabilities,
            encoding.layout,
            encoding.problem,
        )
        self.layout, self.problem, self._maps = layout, problem, maps
        allowed = encoding.restricted_problem
        self.ground = exact_optimum(allowed) if allowed and is_enumerable(allowed) else None
        self.shots = self.valid = self.at_ground = self.at_best = self._feasible = 0.0
        self._chains, self._broken = chains_of(layout), np.zeros(2)  # Moments of the broken share.
        self._rows, self._wrong, self._judged, self._lost = 0, np.zeros(2), 0.0, 0.0
        self._up, self._violated = np.zeros(layout.size), np.zeros(len(layout.check_signs))
        self._read, self._checked = np.zeros_like(self._up), np.zeros_like(self._violated)
        self._corrected, self._first = np.zeros_like(self._up), np.empty(0)
        self._odd = pack(layout.check_signs[None])
        self._lowest, self._best = np.inf, np.empty(0)
        self._moments, self._origin = np.zeros(2), 0.0

    def _over_checks(self, words: np.ndarray, operation: np.ufunc) -> np.ndarray:
        planes = self.layout.check_rows.combined(to_planes(words, self.layout.size), operation)
        return from_planes(planes, len(words))

    def add_readouts(self, words: np.ndarray, lost: np.ndarray | None, counts: np.ndarray) -> None:
        """Packed readouts and losses.

        A check with a lost spin is neither violated nor satisfied, and is left out.
        """
        weights, size, checks = counts.astype(float), self.layout.size, len(self._violated)
        self._rows += len(words)
        self.shots += weights.sum()
        violated = self._over_checks(words, np.bitwise_xor) ^ self._odd
        unknown = (
            np.zeros_like(violated) if lost is None else self._over_checks(lost, np.bitwise_or)
        )
        if self._chains and lost is None:
            shares = broken_share(self.layout, self._chains, words)
            self._broken += [weights @ shares, weights @ shares**2]
        else:
            self._chains = None
        lost, violated = np.zeros_like(words) if lost is None else lost, violated & ~unknown
        self._lost += weights @ np.bitwise_count(lost).sum(axis=1)
        known = checks - np.bitwise_count(unknown).sum(axis=1, dtype=np.int64)
        shares = np.bitwise_count(violated).sum(axis=1) / known.clip(1)
        self._wrong += [weights @ shares, weights @ shares**2]
        self._judged += weights[known > 0].sum()
        if self._maps:
            self._up += weights @ (unpack(words | lost, size) > 0)
            self._read += weights @ (unpack(lost, size) > 0)
            self._violated += weights @ (unpack(violated, checks) < 0)
            self._checked += weights @ (unpack(unknown, checks) > 0)

    def add_corrections(
        self, words: np.ndarray, lost: np.ndarray | None, counts: np.ndarray, decoded: np.ndarray
    ) -> None:
        """For the maps. ``decoded`` are the packed estimates of the physical spins."""
        changed = words ^ decoded if lost is None else (words ^ decoded) & ~lost
        self._corrected += counts @ (unpack(changed, self.layout.size) < 0)
        self._first = self._first if len(self._first) else unpack(words[0], self.layout.size)

    def errors(self) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
        """How often each spin was corrected and each check violated, and a lone shot."""
        with np.errstate(invalid="ignore"):
            shares = self._corrected / self._read, self._violated / self._checked
        return *shares, self._first if self._rows == 1 else None

    def add_states(self, logical: np.ndarray, costs: np.ndarray, counts: np.ndarray) -> None:
        """Add the valid states and their costs. An infeasible state has an infinite cost."""
        kept = (counts > 0) & np.isfinite(costs)
        logical, costs, weights = logical[kept], costs[kept], counts[kept].astype(float)
        if self.problem is None or not len(costs):
            return
        tolerance = cost_tolerance(self.problem)
        self._feasible += weights.sum()
        if not len(self._best):
            self._origin = costs[0]  # Moments about a typical value keep their digits.
        self._moments += [weights @ (costs - self._origin) ** n for n in (1, 2)]
        if costs.min() < self._lowest - tolerance:
            self._lowest, self._best, self.at_best = costs.min(), logical[costs.argmin()], 0
        self.at_best += weights[costs <= self._lowest + tolerance].sum()
        if self.ground:
            self.at_ground += weights[costs <= self.ground.cost + tolerance].sum()

    def _share(self, count: float) -> str:
        if self._has_probabilities:
            return f"{percent(count / (self.shots or 1))} of the probability"
        value, low, high, _ = proportion(int(count), int(self.shots))
        share = share_with_interval(value, low, high) if self.shots else "none"
        return f"{count:,.0f} of {counted(self.shots, 'shot')}, or {share}"

    def _half_width(self, moments: np.ndarray, shots: float) -> float | None:
        """None where the spread cannot be known."""
        if self._has_probabilities or shots < 2:
            return None
        first, second = moments / shots
        return 1.96 * np.sqrt(max(second - first**2, 0) / (shots - 1))

    def _mean_share(self, moments: np.ndarray, shots: float, each: int) -> str:
        """Of ``each`` things a shot, and no surer than if they were all independent."""
        share, half, trials = moments[0] / shots, self._half_width(moments, shots), shots * each
        if half is None:
            return percent(share)
        low, high = map(float, wilson(share * trials, trials))
        low, high = max(0, min(low, share - half)), min(1, max(high, share + half))
        return share_with_interval(share, low, high)

    def of_readouts(self) -> Iterator[str]:
        """In words. The intervals treat the shots as independent, and probabilities have none."""
        spins = f"of {self.layout.size} physical spins"
        if self._has_probabilities:
            yield (
                f"outcomes: {self._rows:,}, {spins}, weighted by probabilities that add up to "
                f"{self.shots:.4g}; the number of shots is unknown"
            )
        else:
            yield f"shots: {self.shots:,.0f}, {spins}"
        if self._lost:
            yield f"share of lost spins: {percent(self._lost / self.shots / self.layout.size)}"
        if self._judged:
            share = self._mean_share(self._wrong, self._judged, len(self._violated))
            yield f"share of violated checks: {share}; chance would give 50%"
        if self._chains and self.shots:
            share = self._mean_share(self._broken, self.shots, len(self._chains.lengths))
            yield f"share of broken chains: {share}"

    def of_states(self) -> Iterator[str]:
        """The same for what they were decoded to."""
        problem = self.problem
        yield f"decoded to a logical state: {self._share(self.valid)}"
        if problem is None or not self.valid:
            return
        if problem.constraints:
            yield f"feasible: {self._share(self._feasible)}"
        if self._feasible:
            yield from self._of_objectives(problem)
        if self.ground and np.isinf(self.ground.cost):
            yield "exact optimum: none, since no assignment meets all the constraints"
        elif self.ground:
            optimum = tidy(objective_of_cost(problem, self.ground.cost), cost_tolerance(problem))
            yield f"exact optimum: {optimum:.15g}, in {self._share(self.at_ground)}"

    def _of_objectives(self, problem: Problem) -> Iterator[str]:
        tolerance = cost_tolerance(problem)
        mean = objective_of_cost(problem, self._origin + self._moments[0] / self._feasible)
        half = self._half_width(self._moments, self._feasible)
        margin = "" if half is None else f" ± {tidy(half, tolerance):.2g} (95%)"
        scope = ", over the feasible shots only" if problem.constraints else ""
        yield f"mean objective: {tidy(mean, tolerance):.8g}{margin}{scope}"
        best = tidy(float(problem.objective(self._best)), tolerance)
        yield f"best objective: {best:.15g}, in {self._share(self.at_best)}"
        yield f"best assignment: {assignment_text(problem.assignment(self._best))}"

    def marginals(self) -> tuple[np.ndarray, str]:
        """With their label."""
        with np.errstate(invalid="ignore"):
            shares = self._up / self._read
        if not self.ground or np.isinf(self.ground.cost):
            return shares, "share of shots with the spin at +1"
        target = self.layout.encode(self.ground.spins)
        return np.where(target > 0, shares, 1 - shares), "share of shots that agree with $z_g$"
