"""Run a decoder over packed readouts, in batches that stay in the CPU's cache."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, rows_of
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.weights import zero_where_lost
from paritylab.encodings.encoding import Encoding
from paritylab.kernels.bits import word_count
from paritylab.kernels.planes import BLOCK, from_planes, to_planes
from paritylab.problems.costs import cost_tolerance, packed_costs
from paritylab.problems.problem import checked_problem
from paritylab.support.errors import InputError


class PackedEstimate(NamedTuple):
    """A decoder's packed result: z* (n, W), the logical state (n, V) and validity (n,).

    ``physical`` is empty unless it was asked for.
    """

    physical: np.ndarray
    logical: np.ndarray
    valid: np.ndarray


class Route:
    """A kernel, with the mapping from an encoding's spins to the spins of its code and back."""

    def __init__(self, encoding: Encoding, needs: Needs, code: Code, kernel: Kernel) -> None:
        self.encoding = encoding
        self.needs = needs
        self.code = code
        self.kernel = kernel
        self._turned = np.flatnonzero(encoding.layout.signs != code.layout.signs[code.spins])
        self._is_in_order = np.array_equal(code.spins, np.arange(code.layout.size))
        self._holes = np.flatnonzero(np.bincount(code.spins, minlength=code.layout.size) == 0)

    def _placed(self, planes: np.ndarray, hole: int) -> np.ndarray:
        if self._is_in_order:
            return planes
        placed = np.full((self.code.layout.size, planes.shape[1]), hole).astype(np.uint64)
        placed[self.code.spins] = planes
        return placed

    def _placed_weights(self, weights: np.ndarray) -> np.ndarray:
        if self._is_in_order:
            return np.ascontiguousarray(weights)
        places = np.zeros(self.code.layout.size, np.int64)
        places[self.code.spins] = np.arange(weights.shape[1])
        placed = weights.take(places, axis=1)
        placed[:, self._holes] = 0
        return placed

    def decode(
        self, words: np.ndarray, lost: np.ndarray | None, physical: bool, weights: np.ndarray | None
    ) -> PackedEstimate:
        shots = len(words)
        size = self.encoding.layout.size
        code = self.code
        planes = to_planes(words, self.encoding.size)
        spins = planes[:size]  # The others are ancillas, which stay as they are.
        spins[self._turned] ^= ~np.uint64(0)
        if weights is None and code.has_shot_weights:
            raise InputError("soft is for the probabilities that decode can take; leave it out")
        if weights is None:
            weights = code.weights
        else:
            weights, lost = zero_where_lost(weights[:, :size], lost)
            weights = self._placed_weights(weights)
        if lost is None:
            gaps = np.zeros(spins.shape, np.uint64)
        else:
            gaps = to_planes(lost, size)
            spins &= ~gaps
        batch = Batch(self._placed(spins, 0), self._placed(gaps, -1), shots, weights)
        estimate = self.kernel(batch)
        chosen = self.encoding.layout.decoding_map.on_planes(estimate.logical[code.variables])
        logical = from_planes(chosen, shots)
        if not physical:
            return PackedEstimate(np.empty((shots, 0), np.uint64), logical, estimate.valid)
        spins[:] = estimate.physical if self._is_in_order else estimate.physical[code.spins]
        spins[self._turned] ^= ~np.uint64(0)
        return PackedEstimate(from_planes(planes, shots), logical, estimate.valid)


class PackedDecoder:
    """A decoder with its options, ready for one encoding.

    A readout with no lost spin always takes the route ``whole``, whatever the other readouts of its
    batch have lost.
    """

    is_general = False  # Whether that route is its way for any layout.

    def __init__(self, whole: Route, lossy: Route | None) -> None:
        self.encoding = whole.encoding
        self._whole = whole
        self._lossy = lossy
        self.is_general = whole.needs is Needs.CHECKS
        # A weight takes 32 times the memory of a spin, so fewer shots fit into the cache.
        spins = 4_000 if whole.code.has_shot_weights else 24_000
        self.batch_size = BLOCK * min(64, max(1, spins // whole.code.layout.size))

    def decode(
        self,
        words: np.ndarray,
        lost: np.ndarray | None = None,
        physical: bool = True,
        weights: np.ndarray | None = None,
    ) -> PackedEstimate:
        """Decode packed readouts. ``lost`` is packed in the same way.

        A decoder that was built with ``soft`` needs the ``weights`` (n, N), as float32.
        """
        out = PackedEstimate(
            np.empty((len(words), words.shape[1] * physical), np.uint64),
            np.empty((len(words), word_count(self.encoding.layout.K)), np.uint64),
            np.empty(len(words), np.bool_),
        )

        def fill(rows: slice | np.ndarray, route: Route | None, gaps: np.ndarray | None) -> None:
            assert route, "lost spins need a decoder that was built with may_lose"
            if len(own := words[rows]):
                estimate = route.decode(own, gaps, physical, rows_of(weights, rows))
                out.physical[rows], out.logical[rows], out.valid[rows] = estimate

        for first in range(0, len(words), self.batch_size):
            part = slice(first, first + self.batch_size)
            if lost is None or self._lossy is self._whole:
                fill(part, self._whole, None if lost is None else lost[part])
                continue
            has_lost = lost[part].any(axis=1)
            fill(first + np.flatnonzero(~has_lost), self._whole, None)
            fill(first + np.flatnonzero(has_lost), self._lossy, lost[part][has_lost])
        return out

    def energies(self, words: np.ndarray) -> np.ndarray:
        """Decode, and give each state's cost. It is infinite where there is no feasible state."""
        _, logical, valid = self.decode(words, physical=False)
        energies = np.full(len(words), np.inf)
        problem = checked_problem(self.encoding.problem)
        energies[valid] = packed_costs(problem, logical.compress(valid, axis=0))
        return energies

    def is_valid(self, words: np.ndarray) -> np.ndarray:
        return self.decode(words, physical=False).valid

    def reaches(self, energy: float) -> Callable[[np.ndarray], np.ndarray]:
        """Return a test for hits. A hit has the target's energy, since optima can be degenerate."""
        bar = energy + cost_tolerance(checked_problem(self.encoding.problem))
        return lambda words: self.energies(words) <= bar
