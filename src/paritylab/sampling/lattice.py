"""The rejection-free chain on the triangle.

Spin (i, j) sits in cell (i + 1, j) of a square grid with an empty border. A cell's entry is
32·spin + five bits: the spin's own value and the parities of the four squares around it. It
indexes a table of rates, and a flip is an XOR of constants into the 3×3 cells around it. Empty
cells point to a last row of the table that holds no tickets.
"""

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.jit import helper, kernel, rare
from paritylab.kernels.lanes import (
    Pointer,
    aligned_zeros,
    pick_of_16,
    pointer,
    scaled_below,
    shifted,
)
from paritylab.sampling import weighted_choice
from paritylab.sampling.chains import GROUP
from paritylab.sampling.streams import STATE_WORDS, next_word
from paritylab.sampling.weighted_choice import (
    UNDERFLOW,
    add_tickets,
    draw_ticket,
    part_ticket_stands,
    rescale,
    scan,
    too_deep,
)

_SMALL = 16  # The least side of the grid. It holds the paper's size.
_OWN, _NW, _NE, _SW, _SE = 1 << np.arange(5)  # For Python's integers, Numba would compile anew.
_ABOVE = (_SE, _SW | _SE, _SW)
_LEVEL = (_NE | _SE, _OWN | _NW | _NE | _SW | _SE, _NW | _SW)
_BELOW = (_NE, _NW | _NE, _NW)


class LatticeEngine:
    holds_rejections = False

    def __init__(self, hamiltonian: Hamiltonian) -> None:
        layout = hamiltonian.layout
        assert isinstance(layout, Triangle)
        i, j = layout.pairs
        self._stride = max(_SMALL, layout.nodes + 1)
        self._cells = (i + 1) * self._stride + j
        self._blank = np.full(self._stride**2, 32 * layout.size, np.int32)
        self._blank[self._cells] = 32 * np.arange(layout.size)
        self._levels = weighted_choice.tree_levels(len(self._blank))
        self._scale = weighted_choice.ticket_scale(layout.size)

        is_plaquette = np.zeros((layout.nodes + 1, layout.nodes + 1))
        is_plaquette[layout.corners[0] + 1, layout.corners[1] + 1] = 1
        around = [is_plaquette[i + down, j + right] for down in (0, 1) for right in (0, 1)]
        signs = 1 - 2 * (np.arange(32) >> np.arange(5)[:, None] & 1)
        violated = np.einsum("qs,qe->se", np.array(around), signs[1:])
        fields = hamiltonian.beta * hamiltonian.local_fields
        cost = hamiltonian.gamma * violated - 2 * fields[:, None] * signs[0]
        self._logs = np.minimum(0, -cost).ravel()
        self._rates = np.exp(self._logs)
        self._tickets = np.pad((self._rates * self._scale).astype(np.int32) + 1, (0, 32))

    def advance(self, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray) -> None:
        _advance(
            spins,
            streams,
            flips,
            (self._tickets, self._rates, self._logs, self._cells, self._levels, self._blank),
            self._stride,
            self._scale,
            np.empty((GROUP, len(self._blank)), np.int32),
            aligned_zeros((GROUP, self._levels[-1]), np.int32),
            np.empty((3, GROUP), np.int64),
            np.empty(spins.shape[1]),
        )


@helper
def _update_cell(grid: Pointer, tree: Pointer, table: Pointer, cell: int, mask: int) -> int:
    entry = grid[cell] ^ mask
    grid[cell] = entry
    held = table[entry]
    change = held - tree[cell]
    tree[cell] = held
    return change


@helper
def _update_row(
    grid: Pointer,
    tree: Pointer,
    table: Pointer,
    levels: Pointer,
    depth: int,
    cell: int,
    masks: tuple[int, int, int],
) -> int:
    """Update ``cell``, its left and right neighbours and their sums; return the total change."""
    left = _update_cell(grid, tree, table, cell - 1, masks[0])
    middle = _update_cell(grid, tree, table, cell, masks[1])
    right = _update_cell(grid, tree, table, cell + 1, masks[2])
    change = left + middle + right
    if depth == 2:  # A row of the grid is one group of sixteen.
        tree[_SMALL * _SMALL + (cell >> 4)] += change
        return change
    sums = shifted(tree, levels[1])
    sums[(cell - 1) >> 4] += left
    sums[cell >> 4] += middle
    sums[(cell + 1) >> 4] += right
    if (cell - 1) >> 8 == (cell + 1) >> 8:
        add_tickets(tree, levels, 2, depth, cell, change)
    else:
        add_tickets(tree, levels, 2, depth, cell - 1, left)
        add_tickets(tree, levels, 2, depth, cell, middle)
        add_tickets(tree, levels, 2, depth, cell + 1, right)
    return change


@rare
def _start(
    spins: Pointer, grid: Pointer, tree: Pointer, tables: tuple[np.ndarray, ...], stride: int
) -> int:
    """Fill one chain's grid and tree from its spins, and return the number of tickets."""
    table, _, _, cells, levels, blank = tables
    for cell in range(len(blank)):
        grid[cell] = blank[cell]
    for spin in range(len(cells)):
        if spins[spin] < 0:
            for k in range(3):
                grid[cells[spin] - stride - 1 + k] ^= _ABOVE[k]
                grid[cells[spin] - 1 + k] ^= _LEVEL[k]
                grid[cells[spin] + stride - 1 + k] ^= _BELOW[k]
    for node in range(levels[-1]):
        tree[node] = 0
    total = 0
    for cell in cells:
        add_tickets(tree, pointer(levels), np.int64(0), len(levels) - 1, cell, table[grid[cell]])
        total += table[grid[cell]]
    return total


@rare
def _settle(
    cell: int,
    grid: Pointer,
    tree: Pointer,
    total: int,
    stream: Pointer,
    tables: tuple[Pointer, ...],
    count: int,
    depth: int,
    scale: float,
) -> int:
    """Decide which cell flips, after a draw has landed on the part-ticket of ``cell``."""
    rates, logs, cells, levels, work = tables
    while not part_ticket_stands(rates[grid[cell]] * scale, stream):
        if too_deep(total, count):
            rate = 0.0
            for spin in range(count):
                work[spin] = rates[grid[cells[spin]]]
                rate += work[spin]
            if rate < UNDERFLOW:
                for spin in range(count):
                    work[spin] = logs[grid[cells[spin]]]
                rate = rescale(work, count)[1]
            return cells[scan(work, count, rate, stream)]
        cell, ticket = draw_ticket(tree, levels, depth, total, stream)
        if ticket:
            break
    return cell


@helper
def _run(
    spins: np.ndarray,
    streams: np.ndarray,
    flips: np.ndarray,
    tables: tuple[np.ndarray, ...],
    stride: int,
    scale: float,
    grids: np.ndarray,
    trees: np.ndarray,
    draws: np.ndarray,
    work: np.ndarray,
    size: int,
    depth: int,
) -> None:
    chains, steps = flips.shape
    count = spins.shape[1]
    area = stride * stride
    table, cells, levels = pointer(tables[0]), pointer(tables[3]), pointer(tables[4])
    slow = pointer(tables[1]), pointer(tables[2]), cells, levels, pointer(work)
    totals, leaves, drawn = pointer(draws[0]), pointer(draws[1]), pointer(draws[2])
    all_grids, all_trees = pointer(grids), pointer(trees)
    for first in range(0, chains, GROUP):
        group = min(GROUP, chains - first)
        states = shifted(pointer(streams), first * STATE_WORDS)
        out = shifted(pointer(flips), first * steps)
        for c in range(group):
            grid, tree = shifted(all_grids, c * area), shifted(all_trees, c * size)
            totals[c] = _start(pointer(spins[first + c]), grid, tree, tables, stride)
        for step in range(steps):
            top = shifted(all_trees, size - 16)
            for c in range(group):
                ticket = scaled_below(next_word(shifted(states, c * STATE_WORDS)), totals[c])
                leaves[c], drawn[c] = pick_of_16(shifted(top, c * size), ticket)
            for level in range(depth - 2, -1, -1):
                nodes = shifted(all_trees, levels[level] if level else 0)
                for c in range(group):
                    start = 16 * leaves[c]
                    child, drawn[c] = pick_of_16(shifted(nodes, c * size + start), drawn[c])
                    leaves[c] = start + child
            for c in range(group):
                grid, tree = shifted(all_grids, c * area), shifted(all_trees, c * size)
                cell = leaves[c]
                if drawn[c] == 0:
                    stream = shifted(states, c * STATE_WORDS)
                    cell = _settle(cell, grid, tree, totals[c], stream, slow, count, depth, scale)
                out[c * steps + step] = grid[cell] >> 5
                totals[c] += (
                    _update_row(grid, tree, table, levels, depth, cell - stride, _ABOVE)
                    + _update_row(grid, tree, table, levels, depth, cell, _LEVEL)
                    + _update_row(grid, tree, table, levels, depth, cell + stride, _BELOW)
                )
        for c in range(group):
            for spin in range(count):
                spins[first + c, spin] = 1 - 2 * (all_grids[c * area + cells[spin]] & _OWN)


@kernel
def _advance(
    spins: np.ndarray,
    streams: np.ndarray,
    flips: np.ndarray,
    tables: tuple[np.ndarray, ...],
    stride: int,
    scale: float,
    grids: np.ndarray,
    trees: np.ndarray,
    draws: np.ndarray,
    work: np.ndarray,
) -> None:
    """Advance ``spins`` and ``streams`` in place, and write each step's flipped spin to ``flips``.

    Spin k is flipped with probability proportional to min(1, exp(−ΔH_k)).
    """
    # Both branches run the same code. Constant sizes make each address on a small grid one offset.
    if stride == _SMALL:
        side, nodes, two = np.int64(_SMALL), np.int64(_SMALL * _SMALL + 16), np.int64(2)
        _run(spins, streams, flips, tables, side, scale, grids, trees, draws, work, nodes, two)
    else:
        size = trees.shape[1]
        depth = max(3, len(tables[4]) - 1)
        _run(spins, streams, flips, tables, stride, scale, grids, trees, draws, work, size, depth)
