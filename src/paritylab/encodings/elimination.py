"""Gaussian elimination over GF(2) on a layout's spins, in any order of them.

A set bit is −1, so a physical spin is the XOR of its logical ones. A *basis* is a largest set of
independent physical spins; on a graph it is a spanning forest. Its spins can take any values, and
these fix the logical state up to the layout's symmetries.

The elimination starts with the logical spins as its K coordinates, and exchanges one coordinate
for each spin that enters the basis. It keeps the matrix of this change in both directions:

- row v of ``reads`` holds the coordinates whose XOR is logical spin v;
- row p of ``moves`` holds the logical spins that flip if coordinate p alone does.

The move of a coordinate that is never exchanged changes no physical spin: it is a symmetry.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from paritylab.kernels.bits import ONE, bit, word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, popcount, shifted
from paritylab.problems.terms import Rows

NO_SPIN = -1
ZERO = np.uint64(0)


class Basis(NamedTuple):
    """The state of an elimination. ``spins`` holds each coordinate's spin, or ``NO_SPIN``."""

    reads: np.ndarray
    moves: np.ndarray
    spins: np.ndarray
    spare: np.ndarray

    @classmethod
    def empty(cls, K: int) -> "Basis":
        reads, moves = np.empty((2, K, word_count(K)), np.uint64)
        return cls(reads, moves, np.empty(K, np.int32), np.empty((2, word_count(K)), np.uint64))


@helper
def lowest_bit(word: np.uint64) -> int:
    return popcount(~word & (word - ONE))


@helper
def xor_into(target: Pointer, source: Pointer, width: int) -> None:
    for w in range(width):
        target[w] ^= source[w]


@helper
def read_spin(
    spin: int, starts: Pointer, members: Pointer, reads: Pointer, width: int, out: Pointer
) -> None:
    """Write to ``out`` the coordinates whose XOR is the given physical spin."""
    for w in range(width):
        out[w] = ZERO
    for k in range(starts[spin], starts[spin + 1]):
        xor_into(out, shifted(reads, members[k] * width), width)


@helper
def _pivot(column: Pointer, unused: Pointer, moves: Pointer, width: int, highest: bool) -> int:
    """Choose an unused coordinate of the column, or −1 if there is none.

    With ``highest`` it is the highest one. Otherwise it is whichever of the first two flips fewer
    logical spins.
    """
    chosen = -1
    lightest = 1 << 30
    tried = 0
    for w in range(width):
        word = column[w] & unused[w]
        while word and (highest or tried < 2):
            coordinate = 64 * w + lowest_bit(word)
            weight = 0
            for v in range(0 if highest else width):
                weight += popcount(moves[coordinate * width + v])
            if weight <= lightest:
                chosen, lightest = coordinate, weight
            word = word & (word - ONE)
            tried = tried + 1
    return chosen


@helper
def eliminate(
    order: Pointer, count: int, rank: int, terms: Rows, basis: Basis, width: int, highest: bool
) -> int:
    """Fill ``basis`` with the first independent spins of ``order``; return how many it has."""
    starts = pointer(terms.starts)
    members = pointer(terms.entries)
    K = len(basis.spins)
    reads, moves, spins = pointer(basis.reads), pointer(basis.moves), pointer(basis.spins)
    column = pointer(basis.spare)
    found = 0
    unused = shifted(column, width)
    for k in range(K * width):
        reads[k] = moves[k] = ZERO
    for v in range(K):
        reads[v * width + (v >> 6)] = moves[v * width + (v >> 6)] = ONE << np.uint64(v & 63)
        spins[v] = NO_SPIN
    for w in range(width):
        unused[w] = ~ZERO
    for place in range(count):
        if found == rank:
            break
        read_spin(order[place], starts, members, reads, width, column)
        pivot = _pivot(column, unused, moves, width, highest)
        if pivot < 0:
            continue
        spins[pivot] = order[place]
        found = found + 1
        move = shifted(moves, pivot * width)
        column[pivot >> 6] ^= ONE << np.uint64(pivot & 63)
        unused[pivot >> 6] ^= ONE << np.uint64(pivot & 63)
        for w in range(width):
            word = move[w]
            while word:
                xor_into(shifted(reads, (64 * w + lowest_bit(word)) * width), column, width)
                word &= word - ONE
            word = column[w]
            while word:
                xor_into(shifted(moves, (64 * w + lowest_bit(word)) * width), move, width)
                word &= word - ONE
    return found


@helper
def solve(basis: Basis, values: Pointer, width: int, state: Pointer) -> None:
    """Write the packed logical state in which the basis spins have the given ``values``."""
    moves, spins = pointer(basis.moves), pointer(basis.spins)
    for w in range(width):
        state[w] = ZERO
    for p in range(len(basis.spins)):
        if spins[p] != NO_SPIN:
            mask = ZERO - bit(values, np.int64(spins[p]))
            for w in range(width):
                state[w] ^= moves[p * width + w] & mask


@helper
def fix_symmetries(first: Basis, width: int, state: Pointer) -> None:
    """Among logical states with the same code state, choose the one with the earliest +1s."""
    moves, spins = pointer(first.moves), pointer(first.spins)
    for p in range(len(first.spins)):
        if spins[p] == NO_SPIN and bit(state, p):
            xor_into(state, shifted(moves, p * width), width)


@kernel
def _first_basis(order: np.ndarray, terms: Rows, basis: Basis) -> int:
    """Fill ``basis`` with the earliest independent spins, and return the rank."""
    K, width = basis.reads.shape
    return eliminate(pointer(order), len(order), K, terms, basis, width, True)


@dataclass(frozen=True, eq=False)
class Structure:
    """A layout in the form that kernels take.

    ``terms`` lists the logical spins of each physical spin, and ``lines`` the physical spins of
    each logical spin. ``first`` is the basis of the earliest independent spins, and has ``rank``
    spins.
    """

    terms: Rows
    lines: Rows
    first: Basis
    rank: int

    @classmethod
    def of(cls, terms: Rows, K: int) -> "Structure":
        basis = Basis.empty(K)
        order = np.arange(len(terms.starts) - 1, dtype=np.int32)
        rank = _first_basis(order, terms, basis)
        return cls(terms, terms.transposed(K), basis, rank)

    @property
    def K(self) -> int:
        return len(self.first.spins)

    @property
    def size(self) -> int:
        return len(self.terms.starts) - 1

    @property
    def symmetries(self) -> np.ndarray:
        """Packed sets of logical spins whose joint flip changes no physical spin."""
        return self.first.moves[self.first.spins == NO_SPIN]
