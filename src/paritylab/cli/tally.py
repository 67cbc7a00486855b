"""Running statistics of a user's shots. Every one is weighted by the shots' counts."""

from collections.abc import Iterator

import numpy as np

from paritylab.codes.parity import Layout, encode
from paritylab.problems.ground import MAX_EXACT, ground_state
from paritylab.problems.problem import Problem
from paritylab.statistics.intervals import proportion


class Tally:
    def __init__(self, layout: Layout, problem: Problem | None, maps: bool) -> None:
        self.layout, self.problem, self._maps = layout, problem, maps
        self.ground = ground_state(problem) if problem and problem.K <= MAX_EXACT else None
        self.shots = self.valid = self.at_ground = self.at_best = 0
        self._up, self._violated = np.zeros(layout.size), np.zeros(len(layout.plaquettes))
        self._lowest, self._best = np.inf, np.empty(0)
        self._moments, self._origin = np.zeros(2), 0.0

    def add_readouts(self, spins: np.ndarray, counts: np.ndarray, valid: np.ndarray) -> None:
        self.shots += int(counts.sum(dtype=float))
        self.valid += int(counts[valid].sum(dtype=float))
        if self._maps:
            self._up += counts.astype(float) @ (spins > 0)
            self._violated += counts.astype(float) @ (self.layout.syndromes(spins) < 0)

    def add_states(self, logical: np.ndarray, energies: np.ndarray, counts: np.ndarray) -> None:
        """The valid states, and their energies."""
        logical, energies, weights = (
            logical[counts > 0],
            energies[counts > 0],
            counts[counts > 0].astype(float),
        )
        if self.problem is None or not len(energies):
            return
        tolerance = self.problem.tolerance
        if not len(self._best):
            self._origin = energies[0]  # Moments about a typical value keep their digits.
        self._moments += [weights @ (energies - self._origin) ** n for n in (1, 2)]
        if energies.min() < self._lowest - tolerance:
            self._lowest, self._best, self.at_best = energies.min(), logical[energies.argmin()], 0
        self.at_best += int(weights[energies <= self._lowest + tolerance].sum())
        if self.ground:
            self.at_ground += int(weights[energies <= self.ground.energy + tolerance].sum())

    def _share(self, count: int) -> str:
        value, low, high, _ = proportion(count, self.shots)
        return f"{count:,} ({value:.4g}, 95% interval {low:.4g} to {high:.4g})"

    def summary(self) -> Iterator[str]:
        """The intervals treat the shots as independent."""
        yield f"shots: {self.shots:,}, of {self.layout.size} physical spins"
        yield f"decoded to a logical state: {self._share(self.valid)}"
        if self.problem is None or not self.valid:
            return
        sign = -1 if self.problem.maximize else 1
        first, second = self._moments / self.valid
        half = (
            1.96 * np.sqrt(max(second - first**2, 0) / (self.valid - 1))
            if self.valid > 1
            else np.inf
        )
        yield f"mean objective: {sign * (self._origin + first):.8g} ± {half:.2g} (95%)"
        best = float(self.problem.objective(self._best))
        yield f"best objective: {best:.12g}, in {self._share(self.at_best)}"
        if self.ground:
            optimum = float(self.problem.objective(self.ground.spins))
            yield f"exact optimum: {optimum:.12g}, in {self._share(self.at_ground)}"

    def maps(self) -> tuple[np.ndarray, np.ndarray, str]:
        """The marginals, the share of shots that violate each plaquette, and the former's label."""
        shares, label = self._up / max(self.shots, 1), "share of shots with the spin at +1"
        if self.ground:
            shares = np.where(encode(self.ground.spins, self.problem) > 0, shares, 1 - shares)
            label = "share of shots that agree with $z_g$"
        violations = np.full((self.layout.nodes - 1,) * 2, np.nan)
        violations[self.layout.corners] = self._violated / max(self.shots, 1)
        return self.layout.matrix(shares), violations, label
