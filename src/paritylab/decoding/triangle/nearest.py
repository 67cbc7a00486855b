"""The code state nearest a readout: by local search (``nearest``), or exactly (``minimum-weight``).

Both begin from the readout's own lines and keep the first of equally near states, so relabelling
the code states relabels the answer and no state is favoured.
"""

from collections.abc import Callable

import numpy as np

from paritylab.decoding.planes import Estimate, PlaneDecoder, from_logical, packed_lines, to_planes
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import ONE
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, popcount, shifted
from paritylab.support.errors import InputError

MAX_EXACT_NODES = 24


def nearest(layout: Triangle) -> PlaneDecoder:
    """From each line, flip logical spins while that brings the code state closer; keep the best."""
    return _on_lines(layout, _search_short if layout.nodes <= 64 else _search_long)


def minimum_weight(layout: Triangle) -> PlaneDecoder:
    """The nearest code state, by trying them all."""
    if layout.nodes > MAX_EXACT_NODES:
        raise InputError(
            f"minimum-weight tries every code state and stops at K = {MAX_EXACT_NODES}; "
            f"use nearest for K = {layout.nodes}"
        )
    return _on_lines(layout, _enumerate)


def _on_lines(layout: Triangle, search: Callable[..., None]) -> PlaneDecoder:
    def decode(planes: np.ndarray, count: int) -> Estimate:
        lines = packed_lines(layout, planes, count)
        best = np.empty_like(lines[:, 0])
        search(lines, best, np.empty(lines.shape[1:], np.uint64), np.empty(layout.nodes, np.int64))
        return from_logical(layout, to_planes(best, layout.nodes))

    return decode


@helper
def _wrong(lines: Pointer, state: Pointer, nodes: int, width: int, node: int) -> int:
    """How many spins on a node's line differ from the code state of ``state``."""
    different = 0
    for w in range(width):
        different += popcount(lines[node * width + w] ^ state[w])
    own = state[0 if width == 1 else node >> 6] >> np.uint64(node & 63)
    return nodes - different if own & ONE else different


@helper
def _search(
    lines: Pointer, best: Pointer, states: Pointer, doubled: Pointer, nodes: int, width: int
) -> None:
    """All starts sweep together, which keeps the inner loop free of branches and of waiting."""
    for k in range(nodes * width):
        states[k] = lines[k]
    moved = True
    while moved:
        moved = False
        for start in range(nodes):
            doubled[start] = 0
        for node in range(nodes):
            for start in range(nodes):
                state = shifted(states, start * width)
                wrong = _wrong(lines, state, nodes, width, node)
                better = 2 * wrong >= nodes
                state[0 if width == 1 else node >> 6] ^= np.uint64(better) << np.uint64(node & 63)
                moved |= better
                doubled[start] += wrong
    winner = 0
    for start in range(nodes):
        if doubled[start] < doubled[winner]:
            winner = start
    for w in range(width):
        best[w] = states[winner * width + w]


@kernel
def _search_short(
    lines: np.ndarray, best: np.ndarray, states: np.ndarray, distances: np.ndarray
) -> None:
    for n in range(len(lines)):
        own, out = pointer(lines[n]), pointer(best[n])
        _search(own, out, pointer(states), pointer(distances), lines.shape[1], 1)


@kernel
def _search_long(
    lines: np.ndarray, best: np.ndarray, states: np.ndarray, distances: np.ndarray
) -> None:
    for n in range(len(lines)):
        own, out = pointer(lines[n]), pointer(best[n])
        _search(own, out, pointer(states), pointer(distances), lines.shape[1], lines.shape[2])


@kernel
def _enumerate(lines: np.ndarray, best: np.ndarray, _: np.ndarray, __: np.ndarray) -> None:
    """Walk a Gray code from line 0; flipping a node turns its wrong spins right, and so back."""
    nodes = lines.shape[1]
    for n in range(len(lines)):
        own = pointer(lines[n])
        state = winner = own[0]
        distance = least = 0
        for step in range(1, 1 << (nodes - 1)):
            node = 1 + popcount((step & -step) - 1)
            different = popcount(own[node] ^ state)
            wrong = nodes - different if (state >> np.uint64(node)) & ONE else different
            distance += nodes - 1 - 2 * wrong
            state ^= ONE << np.uint64(node)
            if distance < least:
                least, winner = distance, state
        best[n, 0] = winner
