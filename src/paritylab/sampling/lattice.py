"""The rejection-free chain on the triangle, for eight chains at a time.

Each chain has a *lane*. A step draws the tickets of all lanes with vector instructions, and then
flips a spin in one lane after the other. ``lattice_tables`` describes the grid of cells.
"""

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.jit import helper, kernel, rare
from paritylab.kernels.lanes import (
    Pointer,
    anchored,
    less_mask,
    lowest_bit,
    pointer,
    shifted,
    splat,
    store,
)
from paritylab.sampling.lane_choice import LANES, draw_of_16, each_pick_of_16, next_words
from paritylab.sampling.lattice_cells import OWN, Shape, enter, flip, settle, sum_of_16
from paritylab.sampling.lattice_tables import SMALL, LaneMemory, Lattice, lattice_of, new_room
from paritylab.sampling.streams import STATE_WORDS
from paritylab.sampling.weighted_choice import draw_ticket

_TO_VECTORS, _BACK = np.True_, np.False_


class LatticeEngine:
    holds_rejections = False

    def __init__(self, hamiltonian: Hamiltonian) -> None:
        self.lattice = lattice_of(hamiltonian)

    def advance(self, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray) -> None:
        _advance(self.lattice, new_room(self.lattice), spins, streams, flips)


@helper
def _run_alone(
    lattice: Lattice, room: LaneMemory, shape: Shape, lane: int, flips: Pointer, steps: int
) -> None:
    """Advance the chain of one lane."""
    _, _, size, depth = shape
    tree = shifted(pointer(room.trees), lane * size)
    stream = shifted(pointer(room.streams), lane * STATE_WORDS)
    top, total = (shifted(tree, size - 16), np.int64(1)), sum_of_16(shifted(tree, size - 16))
    for step in range(steps):
        cell, ticket = draw_ticket(tree, pointer(lattice.levels), depth, total, stream)
        if ticket == 0:
            cell = settle(lattice, room, lane, cell)
        flips[lane * steps + step] = pointer(lattice.spins)[cell]
        total += flip(lattice, room, shape, lane, top, cell)


@rare
def _copy_lane(room: LaneMemory, lane: int, to_vectors: bool) -> None:
    """Copy a lane's top level and its stream into the vectors, or back."""
    top = shifted(pointer(room.trees), (lane + 1) * room.trees.shape[1] - 16)
    stream = shifted(pointer(room.streams), lane * STATE_WORDS)
    tops, generators = shifted(pointer(room.tops), lane), shifted(pointer(room.generators), lane)
    if to_vectors:
        for node in range(16):
            tops[node * LANES] = top[node]
        for word in range(STATE_WORDS):
            generators[word * LANES] = stream[word]
    else:
        for node in range(16):
            top[node] = tops[node * LANES]
        for word in range(STATE_WORDS):
            stream[word] = generators[word * LANES]


@helper
def _run_together(
    lattice: Lattice, room: LaneMemory, shape: Shape, busy: int, flips: Pointer, steps: int
) -> None:
    """Advance the chains of the ``busy`` lanes, and draw for all lanes at once."""
    _, _, size, depth = shape
    trees, tops, generators = pointer(room.trees), pointer(room.tops), pointer(room.generators)
    drawn, words = shifted(tops, 16 * LANES), shifted(generators, STATE_WORDS * LANES)
    for lane in range(LANES):
        _copy_lane(room, lane, _TO_VECTORS)
    for step in range(steps):
        next_words(generators)
        nodes, tickets = draw_of_16(tops, words)
        for level in range(depth - 2, -1, -1):
            store(drawn, 0, nodes)
            start = shifted(trees, pointer(lattice.levels)[level] if level else 0)
            children, tickets = each_pick_of_16(start, size, anchored(drawn), tickets)
            nodes = (nodes << splat(drawn, 4)) + children
        store(drawn, 0, nodes)
        unsettled = busy & np.int64(less_mask(tickets, splat(drawn, 1)))
        while unsettled:
            lane, unsettled = lowest_bit(unsettled), unsettled & (unsettled - 1)
            _copy_lane(room, lane, _BACK)
            drawn[lane] = settle(lattice, room, lane, np.int64(drawn[lane]))
            _copy_lane(room, lane, _TO_VECTORS)
        waiting = busy
        while waiting:
            lane, waiting = lowest_bit(waiting), waiting & (waiting - 1)
            cell = np.int64(drawn[lane])
            flips[lane * steps + step] = pointer(lattice.spins)[cell]
            flip(lattice, room, shape, lane, (shifted(tops, lane), np.int64(LANES)), cell)
    for lane in range(LANES):
        _copy_lane(room, lane, _BACK)


@helper
def _run(
    lattice: Lattice, room: LaneMemory, shape: Shape, busy: int, flips: Pointer, steps: int
) -> None:
    if busy & (busy - 1):
        _run_together(lattice, room, shape, busy, flips, steps)
    else:
        _run_alone(lattice, room, shape, lowest_bit(busy), flips, steps)


@rare
def run_lanes(lattice: Lattice, room: LaneMemory, busy: int, flips: Pointer, steps: int) -> None:
    """Advance the lanes whose bits are set in ``busy``. Write their ``flips`` (LANES, steps).

    Spin k is flipped with probability proportional to min(1, exp(−ΔH_k)).
    """
    # Both branches run the same code. Constant sizes make each address on a small grid one offset.
    if lattice.stride == SMALL:
        small = (
            np.int64(SMALL),
            np.int64(SMALL * SMALL + 32),
            np.int64(SMALL * SMALL + 16),
            np.int64(2),
        )
        _run(lattice, room, small, busy, flips, steps)
    else:
        depth = max(3, len(lattice.levels) - 1)
        large = lattice.stride, room.grids.shape[1], room.trees.shape[1], depth
        _run(lattice, room, large, busy, flips, steps)


@kernel
def _advance(
    lattice: Lattice, room: LaneMemory, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray
) -> None:
    """Advance ``spins`` and ``streams`` in place, and write the flipped spins to ``flips``."""
    chains, steps = flips.shape
    count, area = spins.shape[1], room.grids.shape[1]
    cells, grids = pointer(lattice.cells), pointer(room.grids)
    for first in range(0, chains, LANES):
        group = min(LANES, chains - first)
        values = shifted(pointer(spins), first * count)
        states = shifted(pointer(streams), first * STATE_WORDS)
        for lane in range(group):
            stream = shifted(states, lane * STATE_WORDS)
            enter(lattice, room, lane, shifted(values, lane * count), stream)
        run_lanes(lattice, room, (1 << group) - 1, shifted(pointer(flips), first * steps), steps)
        for lane in range(group):
            for spin in range(count):
                values[lane * count + spin] = 1 - 2 * (grids[lane * area + cells[spin]] & OWN)
            for word in range(STATE_WORDS):
                states[lane * STATE_WORDS + word] = pointer(room.streams)[lane * STATE_WORDS + word]
