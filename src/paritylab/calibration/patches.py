"""Cover a layout with patches: groups of qubits with so few code states that all can be listed.

The readouts of a patch follow a known law, whatever the rest of the layout does. So the noise of
a layout of any size can be fitted exactly, one patch at a time, without decoding a single shot.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paritylab.encodings.layout import Layout

RANK = 8  # A patch has up to 2⁸ code states.
_RANK_OF_ONE_PATCH = 10  # A layout up to this rank is not divided.


class CodePatch(NamedTuple):
    """Some ``qubits``, and the bit that each has in each code state, as (states, qubits)."""

    qubits: np.ndarray
    bits: np.ndarray


class _Growth:
    """A patch that grows by one independent qubit at a time.

    Each qubit's term is hashed linearly to one word. ``_residuals`` holds those words modulo the
    span of the patch, so a qubit belongs to the patch if its residual is zero. ``_coordinates``
    then says of which independent qubits it is the product.
    """

    def __init__(self, hashes: np.ndarray) -> None:
        self._residuals = hashes.copy()
        self._coordinates = np.zeros(len(hashes), np.int64)
        self.rank = 0

    @property
    def is_inside(self) -> np.ndarray:
        return self._residuals == 0

    def add(self, qubit: int) -> None:
        if residual := self._residuals[qubit]:
            has_pivot = self._residuals & (residual & ~(residual - np.uint64(1))) != 0
            self._coordinates[has_pivot] ^= self._coordinates[qubit] | 1 << self.rank
            self._residuals[has_pivot] ^= residual
            self.rank += 1

    def best_addition(self, is_covered: np.ndarray) -> int | None:
        """Find the qubit that brings the most others with it, if any brings one.

        Qubits that no patch holds yet count for more.
        """
        outside = np.flatnonzero(self._residuals)
        _, firsts, classes, sizes = np.unique(self._residuals[outside], True, True, True)
        if sizes.max(initial=0) < 2:
            return None
        worth = (sizes > 1) * np.bincount(classes, 1.0 + ~is_covered[outside] / 2)
        return int(outside[firsts[worth.argmax()]])

    def patch(self, signs: np.ndarray) -> CodePatch:
        qubits = np.flatnonzero(self.is_inside)
        states = np.arange(1 << self.rank)[:, None]
        bits = np.bitwise_count(states & self._coordinates[qubits]) % 2 ^ (signs[qubits] < 0)
        return CodePatch(qubits, bits.astype(np.float32))


@lru_cache(maxsize=4)
def patches_of(layout: Layout) -> list[CodePatch]:
    """Cover every qubit that lies in a short enough check. A layout with no check has no patch."""
    words = np.random.default_rng(0).integers(0, 2**64, (layout.K, 1), np.uint64)
    hashes = layout.term_rows.combined(words, np.bitwise_xor)[:, 0]
    if layout.structure.rank <= _RANK_OF_ONE_PATCH:
        growth = _Growth(hashes)
        for qubit in range(layout.size):
            growth.add(qubit)
        return [growth.patch(layout.signs)] if growth.rank < layout.size else []
    patches = []
    is_covered = np.zeros(layout.size, np.bool_)
    for check in layout.voting_checks.tuples():
        if len(check) <= RANK + 1 and not is_covered[list(check)].all():
            growth = _Growth(hashes)
            for qubit in check:
                growth.add(qubit)
            while growth.rank < RANK and (best := growth.best_addition(is_covered)) is not None:
                growth.add(best)
            patches.append(growth.patch(layout.signs))
            is_covered |= growth.is_inside
    return patches
