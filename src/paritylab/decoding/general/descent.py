"""Move a logical state towards a readout, by flips that each bring its code state nearer."""

from typing import NamedTuple

import numpy as np

from paritylab.encodings.elimination import (
    Basis,
    lowest_bit,
    read_spin,
    xor_into,
)
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import ONE, bit, toggle, word_count
from paritylab.kernels.jit import helper
from paritylab.kernels.lanes import Pointer, pointer, popcount, shifted
from paritylab.problems.terms import Rows

_FEW_BITS = 4  # With more in a word, vectors over all 64 are faster than a loop over those set.


class Room(NamedTuple):
    """The arrays of one search.

    ``state`` is the logical state, packed, and ``values`` the same a byte each. ``costs`` is what
    it costs to overrule each spin of the readout, and ``gains`` what changing it now would bring.
    ``believed`` is the readout as the beliefs correct it. The others are for sorting and sums.
    """

    gains: np.ndarray
    costs: np.ndarray
    unclaimed: np.ndarray
    trust: np.ndarray
    buckets: np.ndarray
    counts: np.ndarray
    order: np.ndarray
    columns: np.ndarray
    sums: np.ndarray
    believed: np.ndarray
    state: np.ndarray
    values: np.ndarray

    @classmethod
    def for_layout(cls, layout: Layout) -> "Room":
        N = layout.size
        K = layout.structure.K
        return cls(
            gains=np.empty(N, np.int64),
            costs=np.empty(N, np.int64),
            unclaimed=np.empty(N, np.int64),
            trust=np.empty(N, np.int32),
            buckets=np.empty(N, np.int32),
            counts=np.empty(N, np.int32),
            order=np.empty(N, np.int32),
            columns=np.empty((N, word_count(K)), np.uint64),
            sums=np.zeros(64 * word_count(K), np.int64),
            believed=np.empty(word_count(N), np.uint64),
            state=np.empty(word_count(K), np.uint64),
            values=np.empty(K, np.uint8),
        )


@helper
def compare(room: Room, terms: Rows, readout: Pointer, size: int, K: int) -> tuple[int, bool]:
    """Set the gains.

    Return the state's distance from the readout, and whether it is as believed.
    """
    starts, members = pointer(terms.starts), pointer(terms.entries)
    gains, costs, values = pointer(room.gains), pointer(room.costs), pointer(room.values)
    state, believed = pointer(room.state), pointer(room.believed)
    for v in range(K):
        values[v] = bit(state, v)
    distance = 0
    differs = np.uint64(0)
    for spin in range(size):
        value = np.uint64(0)
        for k in range(starts[spin], starts[spin + 1]):
            value ^= values[members[k]]
        cost = costs[spin] * np.int64(value ^ bit(readout, spin))
        gains[spin], distance = 2 * cost - costs[spin], distance + cost
        differs |= value ^ bit(believed, spin)
    return distance, differs == 0


@helper
def flip_logical_spins(room: Room, lines: Rows, K: int) -> int:
    """Flip them while that brings the state nearer, and return by how much it did."""
    firsts, spins, gains = pointer(lines.starts), pointer(lines.entries), pointer(room.gains)
    gained, v, idle = 0, 0, 0
    while idle < K:
        gain = 0
        for k in range(firsts[v], firsts[v + 1]):
            gain += gains[spins[k]]
        if gain > 0:
            for k in range(firsts[v], firsts[v + 1]):
                gains[spins[k]] = -gains[spins[k]]
            toggle(pointer(room.state), v, ONE)
            gained = gained + gain
            idle = 0
        v = v + 1 if v + 1 < K else 0
        idle = idle + 1
    return gained


@helper
def _add_to_bits(sums: Pointer, column: Pointer, width: int, amount: int) -> None:
    for w in range(width):
        word = column[w]
        if popcount(word) > _FEW_BITS:
            for place in range(64):
                sums[64 * w + place] += amount & -np.int64(word >> np.uint64(place) & ONE)
            continue
        while word:
            sums[64 * w + lowest_bit(word)] += amount
            word &= word - ONE


@helper
def _flip_basis_spins(room: Room, terms: Rows, basis: Basis, size: int, width: int) -> int:
    """Flip spins of the basis while that brings the state nearer, the best one first."""
    starts = pointer(terms.starts)
    members = pointer(terms.entries)
    K = len(basis.spins)
    gains, sums, columns = pointer(room.gains), pointer(room.sums), pointer(room.columns)
    moved = pointer(room.buckets)
    for p in range(K):
        sums[p] = 0
    for spin in range(size):
        read_spin(
            spin, starts, members, pointer(basis.reads), width, shifted(columns, spin * width)
        )
        _add_to_bits(sums, shifted(columns, spin * width), width, gains[spin])
    gained = 0
    while True:
        best = 0
        for p in range(K):
            best = p if sums[p] > sums[best] else best
        if sums[best] <= 0:
            return gained
        gained += sums[best]
        xor_into(pointer(room.state), shifted(pointer(basis.moves), best * width), width)
        count = np.int64(0)  # A list made without branches is faster than a test of each.
        for spin in range(size):
            moved[count] = spin
            count += np.int64(bit(shifted(columns, spin * width), best))
        for n in range(count):
            spin = moved[n]
            gains[spin] = -gains[spin]
            _add_to_bits(sums, shifted(columns, spin * width), width, 2 * gains[spin])


@helper
def descend(room: Room, terms: Rows, lines: Rows, basis: Basis, width: int) -> int:
    """Alternate flips of basis spins and of logical spins, until one kind gains nothing."""
    total, turn = 0, 0
    while True:
        if turn & 1:
            gained = flip_logical_spins(room, lines, len(basis.spins))
        else:
            gained = _flip_basis_spins(room, terms, basis, len(room.gains), width)
        total = total + gained
        turn = turn + 1
        if not gained:
            return total
