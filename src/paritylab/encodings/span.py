"""The checks that follow from some others, found by Gaussian elimination over GF(2)."""

from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

import numpy as np

from paritylab.encodings.elimination import ZERO, Structure, lowest_bit, xor_into
from paritylab.kernels.bits import ONE, bit, word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, highest_bit, pointer, shifted
from paritylab.problems.terms import Rows

Check = tuple[int, ...]
# So many checks are reduced together, so that a stored row is fetched from memory once for all.
_BLOCK = 32


class _Echelon(NamedTuple):
    """Packed rows, each stored under its highest spin. ``pivots`` has a bit for each such spin.

    The row of a spin starts at ``places[spin]`` in ``store``, and ends with that spin's word.
    """

    pivots: np.ndarray
    places: np.ndarray
    store: np.ndarray


class Span:
    """A growing set of checks. ``missing`` counts those that a complete set still needs."""

    def __init__(self, structure: Structure) -> None:
        self._size = structure.size
        self.missing = structure.size - structure.rank
        places = np.append(0, (np.arange(self._size) // 64 + 1).cumsum())
        pivots = np.zeros(word_count(self._size), np.uint64)
        self._echelon = _Echelon(pivots, places, np.empty(places[-1], np.uint64))

    def extend(self, checks: Iterable[Check]) -> list[Check]:
        """Add the checks in turn, and return those that did not follow from earlier ones."""
        listed = list(checks) if self.missing else []
        is_new = np.zeros(len(listed), np.bool_)
        if listed:
            block = np.empty((_BLOCK, word_count(self._size)), np.uint64)
            self.missing = _extend(Rows.of(listed), self.missing, self._echelon, block, is_new)
        return list(compress(listed, is_new.tolist()))

    def witnesses(self, generator: np.random.Generator) -> np.ndarray:
        """Draw a word for each spin. Their XOR over a check is zero if the check is not new."""
        words = generator.integers(1, 2**63, self._size, np.uint64)
        if self._echelon.pivots.any():
            _solve_for_pivots(self._echelon, words)
        return words


@helper
def _clear_spin(rows: Pointer, count: int, width: int, spin: int, source: Pointer) -> np.uint64:
    """Add the source to each row that holds the spin. Return the OR of the rows' words there."""
    joint = ZERO
    for r in range(count):
        row = shifted(rows, r * width)
        if bit(row, spin):
            xor_into(row, source, (spin >> 6) + 1)
        joint |= row[spin >> 6]
    return joint


@kernel
def _extend(
    checks: Rows, missing: int, echelon: _Echelon, block: np.ndarray, is_new: np.ndarray
) -> int:
    """Clear the pivots from each check, and store what is left. Return the new ``missing``."""
    rows = pointer(block)
    store = pointer(echelon.store)
    width = block.shape[1]
    for first in range(0, len(is_new), _BLOCK):
        count = min(_BLOCK, len(is_new) - first) if missing else 0
        for k in range(count * width):
            rows[k] = ZERO
        for r in range(count):
            for k in range(checks.starts[first + r], checks.starts[first + r + 1]):
                rows[r * width + (checks.entries[k] >> 6)] ^= ONE << np.uint64(
                    checks.entries[k] & 63
                )
        for w in range(width - 1, -1, -1):
            joint = ZERO
            for r in range(count):
                joint |= rows[r * width + w]
            while joint & echelon.pivots[w]:
                spin = 64 * w + highest_bit(np.int64(joint & echelon.pivots[w]))
                joint = _clear_spin(rows, count, width, spin, shifted(store, echelon.places[spin]))
        for r in range(count):
            row = shifted(rows, r * width)
            last = width - 1
            while last >= 0 and row[last] == ZERO:
                last -= 1
            if last >= 0:
                spin = 64 * last + highest_bit(np.int64(row[last]))
                for w in range(last + 1):
                    store[echelon.places[spin] + w] = row[w]
                echelon.pivots[last] |= ONE << np.uint64(spin & 63)
                is_new[first + r] = True
                missing = missing - 1
                _clear_spin(shifted(row, width), count - r - 1, width, spin, row)
    return missing


@kernel
def _solve_for_pivots(echelon: _Echelon, words: np.ndarray) -> None:
    """Set the word of each row's highest spin to the XOR of the words of the row's other spins."""
    for spin in range(len(words)):
        if not bit(pointer(echelon.pivots), spin):
            continue
        total = words[spin]  # This cancels the spin's own word in the sum below.
        for w in range((spin >> 6) + 1):
            bits = echelon.store[echelon.places[spin] + w]
            while bits:
                total ^= words[64 * w + lowest_bit(bits)]
                bits &= bits - ONE
        words[spin] = total
