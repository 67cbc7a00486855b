"""Search the triangle for the code state that is nearest to a readout.

The search begins from the readout's own lines and keeps the first of equally near states, so no
code state is favoured.
"""

import numpy as np

from paritylab.decoding.batches import PlaneEstimate
from paritylab.decoding.triangle.lines import from_logical
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import ONE
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, popcount, shifted
from paritylab.kernels.planes import to_planes


def nearest_state(
    layout: Triangle,
    lines: np.ndarray,
    lost: np.ndarray | None = None,
    starts: np.ndarray | None = None,
) -> PlaneEstimate:
    """From each line, flip logical spins while that brings the code state nearer.

    Keep the best.

    Lost spins do not count, and lines with such gaps need other ``starts``. All arrays are packed.
    """
    best = np.empty_like(lines[:, 0])
    room = (np.empty_like(lines[0]), np.empty(layout.nodes, np.int64))
    if lost is not None:
        _search_with_gaps(lines, lost, starts, best, *room)
    else:
        (_search_short if layout.nodes <= 64 else _search_long)(lines, best, *room)
    return from_logical(layout, to_planes(best, layout.nodes), len(lines))


def exactly_nearest_state(layout: Triangle, lines: np.ndarray) -> PlaneEstimate:
    best = np.empty_like(lines[:, 0])
    _enumerate(lines, best)
    return from_logical(layout, to_planes(best, layout.nodes), len(lines))


@helper
def _search(
    lines: Pointer,
    lost: Pointer,
    starts: Pointer,
    best: Pointer,
    states: Pointer,
    doubled: Pointer,
    nodes: int,
    width: int,
    has_lost: bool,
) -> None:
    """Descend from all starts together, which keeps the inner loop free of branches."""
    for k in range(nodes * width):
        states[k] = starts[k]
    moved = True
    while moved:
        moved = False
        for start in range(nodes):
            doubled[start] = 0
        for node in range(nodes):
            read = nodes  # The spins of this line that were read, and its diagonal.
            for w in range(width if has_lost else 0):
                read -= popcount(lost[node * width + w])
            for start in range(nodes):
                state = shifted(states, start * width)
                different = 0
                for w in range(width):
                    word = lines[node * width + w] ^ state[w]
                    different += popcount(word & ~lost[node * width + w] if has_lost else word)
                place = 0 if width == 1 else node >> 6
                shift = np.uint64(node & 63)
                wrong = read - different if state[place] >> shift & ONE else different
                better = 2 * wrong >= read
                state[place] ^= np.uint64(better) << shift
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
    """Run ``_search`` on each readout, for lines that fit in one word."""
    for n in range(len(lines)):
        own, out = pointer(lines[n]), pointer(best[n])
        _search(own, own, own, out, pointer(states), pointer(distances), lines.shape[1], 1, False)


@kernel
def _search_long(
    lines: np.ndarray, best: np.ndarray, states: np.ndarray, distances: np.ndarray
) -> None:
    """Run ``_search`` on each readout, for lines of any length."""
    shots, nodes, width = lines.shape
    for n in range(shots):
        own, out = pointer(lines[n]), pointer(best[n])
        _search(own, own, own, out, pointer(states), pointer(distances), nodes, width, False)


@kernel
def _search_with_gaps(
    lines: np.ndarray,
    lost: np.ndarray,
    starts: np.ndarray,
    best: np.ndarray,
    states: np.ndarray,
    distances: np.ndarray,
) -> None:
    """Run ``_search`` on each readout, without counting its lost spins."""
    shots, nodes, width = lines.shape
    for n in range(shots):
        own, gaps, first = pointer(lines[n]), pointer(lost[n]), pointer(starts[n])
        out, room = pointer(best[n]), pointer(states)
        _search(own, gaps, first, out, room, pointer(distances), nodes, width, True)


@kernel
def _enumerate(lines: np.ndarray, best: np.ndarray) -> None:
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
