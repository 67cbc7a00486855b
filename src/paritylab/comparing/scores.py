"""Running scores of several decoders on the same shots, in bounded memory."""

import time
from collections.abc import Sequence

import numpy as np

from paritylab.comparing.entrants import Entrant
from paritylab.comparing.targets import BEST_SEEN, Goal
from paritylab.decoding.batches import code_states
from paritylab.encodings.encoding import Encoding
from paritylab.io.shots.block import PackedShots
from paritylab.kernels.bits import pack
from paritylab.kernels.planes import from_planes
from paritylab.problems.costs import cost_tolerance, packed_costs
from paritylab.statistics.correlation import SerialCorrelation

_GAUGES = 8192


class Scores:
    """Each array has an entry for each entrant, and each shot counts by its weight.

    ``both[a, b]`` holds the shots on which two succeed, which is a hit if there is a goal and
    otherwise a valid state. ``feasible`` counts the valid states that meet every constraint, and
    ``moments`` are those of their costs, about ``origin``.
    """

    def __init__(
        self,
        encoding: Encoding,
        entrants: Sequence[Entrant],
        goal: Goal | None,
        may_lose: bool = False,
    ) -> None:
        self.may_lose = may_lose
        # The order of shots is known only as long as each row is one shot.
        self._serial: SerialCorrelation | None = SerialCorrelation(len(entrants))
        self.encoding, self.entrants, self.goal = encoding, entrants, goal
        count, self.energy = len(entrants), goal.energy if goal else np.inf
        self.rows, self.shots, self.origin = 0, 0.0, np.nan
        self.valid, self.seconds = np.zeros(count), np.zeros(count)
        self.both, self.moments = np.zeros((count, count)), np.zeros((count, 2))
        self.lowest = np.full(count, np.inf)
        self.feasible = np.zeros(count)

    def _decoded(self, n: int, shots: PackedShots) -> tuple[np.ndarray, np.ndarray]:
        built = self.entrants[n].built
        if not self.rows:  # Compiling and loading its kernels is not to be timed.
            built.decode(shots.words[:1], None if shots.lost is None else shots.lost[:1], False)
        started = time.process_time()
        _, states, valid = built.decode(shots.words, shots.lost, physical=False)
        self.seconds[n] += time.process_time() - started
        return states, valid

    def _misses(self, states: np.ndarray) -> np.ndarray:
        """Logical states with the target's code state are as good as the target."""
        assert self.goal and self.goal.state is not None
        layout, count = self.encoding.layout, len(states)
        encoded = from_planes(code_states(layout, states, np.ones(count, np.bool_)).physical, count)
        return (encoded != pack(layout.encode(self.goal.state)[None])).any(axis=1)

    def _add_costs(self, costs: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Add the costs and return the hits. A lower best cost makes every earlier hit a miss."""
        assert self.goal and self.encoding.problem
        lowest, tolerance = costs.min(), cost_tolerance(self.encoding.problem)
        if np.isnan(self.origin) and np.isfinite(lowest):
            self.origin = lowest
        is_feasible = np.isfinite(costs)
        offsets = np.where(is_feasible, costs - self.origin, 0)
        self.feasible += is_feasible @ weights
        self.moments += np.column_stack([offsets @ weights, offsets**2 @ weights])
        self.lowest = np.minimum(self.lowest, costs.min(axis=1))
        if self.goal.known_as == BEST_SEEN and lowest < self.energy - tolerance:
            self.energy, self.both[:] = lowest, 0
            self._serial = self._serial and SerialCorrelation(len(self.entrants))
        return is_feasible & (costs <= self.energy + tolerance)

    def _spread(self, shots: PackedShots) -> PackedShots:
        """Without rows of no weight. Where gauges are drawn, a heavy row is split to get many."""
        parts = (shots.weights > 0).astype(int)
        if not all(entrant.decoder.follows_gauge for entrant in self.entrants):
            parts = np.ceil(_GAUGES * (shots.weights / shots.weights.sum(dtype=float))).astype(int)
            parts = parts.clip(max=shots.weights) if shots.weights.dtype.kind == "i" else parts
        rows = np.arange(len(parts)).repeat(parts)
        lost = None if shots.lost is None else shots.lost[rows]
        return PackedShots(shots.words[rows], lost, shots.weights[rows] / parts[rows])

    def add(self, shots: PackedShots) -> None:
        if not shots.weights.any():
            return
        if (shots.weights != 1).any():
            self._serial = None
        shots, problem = self._spread(shots), self.encoding.problem
        weights = shots.weights
        states, flags = zip(*(self._decoded(n, shots) for n in range(len(self.valid))), strict=True)
        succeeds = valid = np.array(flags)
        if problem:
            costs = np.array([packed_costs(problem, own) for own in states])
            succeeds = self._add_costs(np.where(valid, costs, np.inf), weights)
        elif self.goal:
            succeeds = valid & ~np.array([self._misses(own) for own in states])
        self.rows, self.shots = self.rows + len(weights), self.shots + weights.sum()
        self.valid += valid @ weights
        self.both += (succeeds * weights) @ succeeds.T
        if self._serial:
            self._serial.add(succeeds)

    def inflation(self) -> float:
        """Give the factor by which correlated shots widen the variance of a share."""
        return self._serial.inflation() if self._serial else 1.0

    @property
    def best(self) -> int:
        """The entrant with the most success. In a tie, one that does not see the problem."""
        sees_problem = [entrant.decoder.takes_problem for entrant in self.entrants]
        return int(np.lexsort([np.array(sees_problem), -self.both.diagonal()])[0])
