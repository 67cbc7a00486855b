"""What happens in one lane of ``lattice``: a chain enters, a spin flips, or a draw is settled.

A flip is an XOR of constants into the entries of the 3×3 cells around the spin.
"""

import numpy as np

from paritylab.kernels.jit import helper, rare
from paritylab.kernels.lanes import (
    Pointer,
    anchored,
    load,
    pointer,
    shifted,
    splat,
    store,
    xor_four_bytes,
)
from paritylab.sampling.lattice_tables import LaneMemory, Lattice
from paritylab.sampling.streams import STATE_WORDS
from paritylab.sampling.weighted_choice import (
    UNDERFLOW,
    add_tickets,
    draw_ticket,
    part_ticket_stands,
    rescale,
    scan,
    too_deep,
)

Changes = tuple[int, int, int]
Shape = tuple[int, int, int, int]  # The side and size of a grid, and the size and depth of a tree.
Top = tuple[Pointer, int]  # The first node of a tree's top level, and the gap between its nodes.
OWN, _NW, _NE, _SW, _SE = 1 << np.arange(5)  # For Python's integers, Numba would compile anew.
# What a flip changes in three neighbouring cells, with one byte for each.
_ABOVE = _SE | (_SW | _SE) << 8 | _SW << 16
_LEVEL = _NE | _SE | (OWN | _NW | _NE | _SW | _SE) << 8 | (_NW | _SW) << 16
_BELOW = _NE | (_NW | _NE) << 8 | _NW << 16


@helper
def _update_row(grid: Pointer, leaves: Pointer, table: Pointer, at: int, mask: int) -> Changes:
    """Update the cell ``at`` and its left and right neighbours. Return their changes in tickets."""
    entries = xor_four_bytes(shifted(grid, at - 1), mask)
    left = shifted(table, 32 * at - 32)[entries & 255]
    middle = shifted(table, 32 * at)[entries >> 8 & 255]
    right = shifted(table, 32 * at + 32)[entries >> 16 & 255]
    changes = left - leaves[at - 1], middle - leaves[at], right - leaves[at + 1]
    leaves[at - 1], leaves[at], leaves[at + 1] = left, middle, right
    return changes


@helper
def _add_above(tree: Pointer, top: Top, levels: Pointer, depth: int, cell: int, n: int) -> None:
    """Add ``n`` to the sums over ``cell``, from level 2 to the top."""
    add_tickets(tree, levels, np.int64(2), depth - 1, cell, n)
    top[0][(cell >> (4 * depth - 4)) * top[1]] += n


@helper
def flip(lattice: Lattice, room: LaneMemory, shape: Shape, lane: int, top: Top, cell: int) -> int:
    """Flip the spin in a lane's ``cell``, and return the change in the number of tickets."""
    stride, area, size, depth = shape
    tree, levels = shifted(pointer(room.trees), lane * size), pointer(lattice.levels)
    grid = anchored(shifted(pointer(room.grids), lane * area + cell))
    leaves = anchored(shifted(tree, cell))
    table = anchored(shifted(pointer(lattice.tickets), 32 * cell))
    sum_of_row, sums = anchored(shifted(top[0], (cell >> 4) * top[1])), shifted(tree, levels[1])
    change = 0
    for row in range(-1, 2):
        mask = _ABOVE if row < 0 else _BELOW if row else _LEVEL
        left, middle, right = _update_row(grid, leaves, table, row * stride, mask)
        change += left + middle + right
        if depth == 2:  # A row of the grid is one group of sixteen.
            sum_of_row[row * top[1]] += left + middle + right
            continue
        at = cell + row * stride
        sums[(at - 1) >> 4] += left
        sums[at >> 4] += middle
        sums[(at + 1) >> 4] += right
        if (at - 1) >> 8 == (at + 1) >> 8:
            _add_above(tree, top, levels, depth, at, left + middle + right)
        else:
            _add_above(tree, top, levels, depth, at - 1, left)
            _add_above(tree, top, levels, depth, at, middle)
            _add_above(tree, top, levels, depth, at + 1, right)
    return change


@helper
def sum_of_16(nodes: Pointer) -> int:
    total = 0
    for node in range(16):
        total += nodes[node]
    return total


@helper
def _fill_grid(
    lattice: Lattice, room: LaneMemory, grid: Pointer, area: int, spins: Pointer
) -> None:
    """Compute the entries of all cells, 32 at a time. Only those of spins mean anything."""
    down, cells = lattice.stride, pointer(lattice.cells)
    values = shifted(pointer(room.values), down + 1)
    for spin in range(len(lattice.cells)):
        values[cells[spin]] = spins[spin] < 0
    for first in range(0, area, 32):
        at = shifted(values, first)
        own, left, right = load(at, 0), load(at, -1), load(at, 1)
        above, below = own ^ load(at, -down), own ^ load(at, down)
        entry = own + (above ^ left ^ load(at, -down - 1)) * splat(at, _NW)
        entry = entry + (above ^ right ^ load(at, -down + 1)) * splat(at, _NE)
        entry = entry + (below ^ left ^ load(at, down - 1)) * splat(at, _SW)
        store(grid, first, entry + (below ^ right ^ load(at, down + 1)) * splat(at, _SE))


@rare
def enter(lattice: Lattice, room: LaneMemory, lane: int, spins: Pointer, stream: Pointer) -> None:
    """Put a chain into a lane: fill the lane's grid and tree, and copy the chain's generator."""
    area, size = room.grids.shape[1], room.trees.shape[1]
    grid, tree = (
        shifted(pointer(room.grids), lane * area),
        shifted(pointer(room.trees), lane * size),
    )
    cells, levels, table = pointer(lattice.cells), pointer(lattice.levels), pointer(lattice.tickets)
    count, depth = len(lattice.cells), len(lattice.levels) - 1
    _fill_grid(lattice, room, grid, area, spins)
    for spin in range(count):
        tree[cells[spin]] = table[32 * cells[spin] + grid[cells[spin]]]
    for level in range(1, depth):
        below, sums = shifted(tree, levels[level - 1]), shifted(tree, levels[level])
        for node in range((levels[level] - levels[level - 1]) >> 4):
            sums[node] = sum_of_16(shifted(below, 16 * node))
    for word in range(STATE_WORDS):
        pointer(room.streams)[lane * STATE_WORDS + word] = stream[word]


@rare
def settle(lattice: Lattice, room: LaneMemory, lane: int, cell: int) -> int:
    """Decide which cell flips, after a lane's draw has landed on the part-ticket of ``cell``."""
    area, size = room.grids.shape[1], room.trees.shape[1]
    grid, tree = (
        shifted(pointer(room.grids), lane * area),
        shifted(pointer(room.trees), lane * size),
    )
    stream = shifted(pointer(room.streams), lane * STATE_WORDS)
    cells, spins, work = pointer(lattice.cells), pointer(lattice.spins), pointer(room.rates)
    rates, logs = pointer(lattice.rates), pointer(lattice.logs)
    count, depth, total = (
        len(lattice.cells),
        len(lattice.levels) - 1,
        sum_of_16(shifted(tree, size - 16)),
    )
    while not part_ticket_stands(rates[32 * spins[cell] + grid[cell]] * lattice.scale, stream):
        if too_deep(total, count):
            rate = 0.0
            for spin in range(count):
                work[spin] = rates[32 * spin + grid[cells[spin]]]
                rate += work[spin]
            if rate < UNDERFLOW:
                for spin in range(count):
                    work[spin] = logs[32 * spin + grid[cells[spin]]]
                rate = rescale(work, count)[1]
            return cells[scan(work, count, rate, stream)]
        cell, ticket = draw_ticket(tree, pointer(lattice.levels), depth, total, stream)
        if ticket:
            break
    return cell
