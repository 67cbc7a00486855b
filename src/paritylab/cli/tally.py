"""Running statistics of a user's shots, each weighted by their counts or probabilities."""

from collections.abc import Iterator

import numpy as np

from paritylab.codes.parity import Layout, encode
from paritylab.decoding.planes import from_planes, to_planes
from paritylab.kernels.bits import unpack
from paritylab.problems.ground import MAX_EXACT, ground_state
from paritylab.problems.problem import Problem
from paritylab.statistics.intervals import proportion


class Tally:
    def __init__(
        self, layout: Layout, problem: Problem | None, has_probabilities: bool, maps: bool
    ) -> None:
        self._has_probabilities = has_probabilities
        self.layout, self.problem, self._maps = layout, problem, maps
        self.ground = ground_state(problem) if problem and problem.K <= MAX_EXACT else None
        self.shots = self.valid = self.at_ground = self.at_best = 0.0
        self._rows, self._wrong = 0, np.zeros(2)
        self._up, self._violated = np.zeros(layout.size), np.zeros(len(layout.plaquettes))
        self._lowest, self._best = np.inf, np.empty(0)
        self._moments, self._origin = np.zeros(2), 0.0

    def add_readouts(self, words: np.ndarray, counts: np.ndarray, valid: np.ndarray) -> None:
        """Packed readouts, and whether each was decoded to a logical state."""
        weights, checks = counts.astype(float), self.layout.plaquettes
        self._rows += len(words)
        self.shots += weights.sum()
        self.valid += weights[valid].sum()
        planes = np.pad(to_planes(words, self.layout.size), ((0, 1), (0, 0)))  # ABSENT is +1.
        syndromes = from_planes(np.bitwise_xor.reduce(planes[checks.T]), len(words))
        shares = np.bitwise_count(syndromes).sum(axis=1) / len(checks)
        self._wrong += [weights @ shares, weights @ shares**2]
        if self._maps:
            self._up += weights @ (unpack(words, self.layout.size) > 0)
            self._violated += weights @ (unpack(syndromes, len(checks)) < 0)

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
        self.at_best += weights[energies <= self._lowest + tolerance].sum()
        if self.ground:
            self.at_ground += weights[energies <= self.ground.energy + tolerance].sum()

    def _share(self, count: float) -> str:
        if self._has_probabilities:
            return f"{count / (self.shots or 1):.4g} of the probability"
        value, low, high, _ = proportion(int(count), int(self.shots))
        return f"{count:,.0f} ({value:.4g}, 95% interval {low:.4g} to {high:.4g})"

    def _margin(self, moments: np.ndarray, shots: float) -> str:
        if self._has_probabilities:
            return ""
        first, second = moments / shots
        half = 1.96 * np.sqrt(max(second - first**2, 0) / (shots - 1)) if shots > 1 else np.inf
        return f" ± {half:.2g} (95%)"

    def summary(self) -> Iterator[str]:
        """The intervals treat the shots as independent. Probabilities have none."""
        spins = f"of {self.layout.size} physical spins"
        if self._has_probabilities:
            yield (
                f"outcomes: {self._rows:,}, {spins}, weighted by probabilities that add up to "
                f"{self.shots:.4g}; the number of shots is unknown"
            )
        else:
            yield f"shots: {self.shots:,.0f}, {spins}"
        if self.shots:
            share, margin = self._wrong[0] / self.shots, self._margin(self._wrong, self.shots)
            yield f"share of violated checks: {share:.4g}{margin}; chance would give 0.5"
        yield f"decoded to a logical state: {self._share(self.valid)}"
        if self.problem is None or not self.valid:
            return
        mean = (-1 if self.problem.maximize else 1) * (self._origin + self._moments[0] / self.valid)
        yield f"mean objective: {mean:.8g}{self._margin(self._moments, self.valid)}"
        best = float(self.problem.objective(self._best))
        yield f"best objective: {best:.12g}, in {self._share(self.at_best)}"
        if self.ground:
            optimum = float(self.problem.objective(self.ground.spins))
            yield f"exact optimum: {optimum:.12g}, in {self._share(self.at_ground)}"

    def maps(self) -> tuple[np.ndarray, np.ndarray, str]:
        """The marginals, the share of shots that violate each plaquette, and the former's label."""
        shares, label = self._up / (self.shots or 1), "share of shots with the spin at +1"
        if self.ground:
            shares = np.where(encode(self.ground.spins, self.problem) > 0, shares, 1 - shares)
            label = "share of shots that agree with $z_g$"
        violations = np.full((self.layout.nodes - 1,) * 2, np.nan)
        violations[self.layout.corners] = self._violated / (self.shots or 1)
        return self.layout.matrix(shares), violations, label
