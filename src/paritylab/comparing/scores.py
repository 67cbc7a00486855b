"""Running scores of several decoders on the same shots, in bounded memory."""

import time
from collections.abc import Sequence

import numpy as np

from paritylab.comparing.compared_decoders import ComparedDecoder
from paritylab.comparing.targets import Goal
from paritylab.decoding.batches import code_states
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.packed_shots import PackedShots
from paritylab.kernels.bits import pack
from paritylab.kernels.cache import LOADED
from paritylab.kernels.planes import from_planes
from paritylab.problems.costs import cost_tolerance, packed_costs
from paritylab.statistics.correlation import SerialCorrelation
from paritylab.statistics.running import RunningMean
from paritylab.statistics.tuning import ranking

_GAUGES = 8192


class Scores:
    """Running scores, with one entry for each compared decoder.

    Each shot counts by its weight.

    A success is a hit if there is a goal, and otherwise a valid state. ``both[a, b]`` counts the
    shots on which the decoders a and b both succeed. ``costs`` follows the costs of the states that
    are valid and feasible.
    """

    def __init__(
        self,
        encoding: Encoding,
        decoders: Sequence[ComparedDecoder],
        goal: Goal | None,
        may_lose: bool = False,
    ) -> None:
        self.may_lose = may_lose
        # The order of shots is known only as long as each row is one shot.
        self._serial: SerialCorrelation | None = SerialCorrelation(len(decoders))
        self.encoding = encoding
        self.decoders = decoders
        self.goal = goal
        count = len(decoders)
        self.energy = goal.energy if goal else np.inf
        self.rows = 0
        self.shots = 0.0
        self.valid = np.zeros(count)
        self.seconds = np.zeros(count)
        self.both = np.zeros((count, count))
        self.costs = [RunningMean() for _ in decoders]

    def _decoded(self, n: int, shots: PackedShots) -> tuple[np.ndarray, np.ndarray]:
        built = self.decoders[n].built
        if not self.rows:  # Compiling and loading its kernels is not to be timed.
            built.decode(shots.words[:1], None if shots.lost is None else shots.lost[:1], False)
        while True:
            started, kernels = time.process_time(), len(LOADED)
            _, states, valid = built.decode(shots.words, shots.lost, physical=False)
            if len(LOADED) == kernels:  # Some kernels load only when a hard shot needs them.
                self.seconds[n] += time.process_time() - started
                return states, valid

    def _misses(self, states: np.ndarray, sent: np.ndarray | None) -> np.ndarray:
        """Mark the states whose code state differs from the target's, or from the one ``sent``."""
        assert self.goal
        layout = self.encoding.layout
        count = len(states)
        encoded = from_planes(code_states(layout, states, np.ones(count, np.bool_)).physical, count)
        wanted = sent if self.goal.state is None else pack(layout.encode(self.goal.state)[None])
        return (encoded != wanted).any(axis=1)

    def _add_costs(self, costs: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Add the costs and return the hits. A lower best cost makes every earlier hit a miss."""
        assert self.goal and self.encoding.problem
        lowest = costs.min()
        tolerance = cost_tolerance(self.encoding.problem)
        for running, row in zip(self.costs, costs, strict=True):
            running.add(row, weights)
        if self.goal.is_best_seen and lowest < self.energy - tolerance:
            self.energy = lowest
            self.both[:] = 0
            self._serial = self._serial and SerialCorrelation(len(self.decoders))
        return np.isfinite(costs) & (costs <= self.energy + tolerance)

    def _spread(self, shots: PackedShots) -> PackedShots:
        """Drop the rows of no weight.

        If gauges are drawn, split heavy rows so that they get many.
        """
        parts = (shots.weights > 0).astype(int)
        if not all(compared.decoder.follows_gauge for compared in self.decoders):
            parts = np.ceil(_GAUGES * (shots.weights / shots.weights.sum(dtype=float))).astype(int)
            parts = parts.clip(max=shots.weights) if shots.weights.dtype.kind == "i" else parts
        rows = np.arange(len(parts)).repeat(parts)
        return shots.take(rows)._replace(weights=shots.weights[rows] / parts[rows])

    def add(self, shots: PackedShots) -> None:
        if not shots.weights.any():
            return
        if (shots.weights != 1).any():
            self._serial = None
        shots = self._spread(shots)
        problem = self.encoding.problem
        weights = shots.weights
        states, flags = zip(*(self._decoded(n, shots) for n in range(len(self.valid))), strict=True)
        succeeds = valid = np.array(flags)
        if problem:
            costs = np.array([packed_costs(problem, own) for own in states])
            succeeds = self._add_costs(np.where(valid, costs, np.inf), weights)
        elif self.goal:
            succeeds = valid & ~np.array([self._misses(own, shots.sent) for own in states])
        self.rows, self.shots = self.rows + len(weights), self.shots + weights.sum()
        self.valid += valid @ weights
        self.both += (succeeds * weights) @ succeeds.T
        if self._serial:
            self._serial.add(succeeds)

    @property
    def fewest_failures(self) -> float:
        """The number of shots on which the most successful decoder has failed."""
        return self.shots - self.both.diagonal().max()

    def inflation(self) -> float:
        """Give the factor by which correlated shots widen the variance of a share."""
        return self._serial.inflation() if self._serial else 1.0

    @property
    def best(self) -> int:
        """The decoder with the most successes. A tie goes to one that does not use the problem."""
        sees_problem = [compared.decoder.takes_problem for compared in self.decoders]
        return int(ranking(-self.both.diagonal(), sees_problem)[0])
