"""Search the triangle for the likeliest code state, when each shot has its own weights.

The method is that of ``triangle.nearest``: start from each line of the readout, and flip logical
spins while that brings the code state nearer. Here the spins cannot be counted as bits, so each
start gets one lane of a vector. The weights are rounded to whole numbers, whose sums float32 holds
exactly. An answer therefore does not depend on the width of the CPU's vectors.
"""

import numpy as np

from paritylab.decoding.batches import Batch
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import ONE, bit, toggle, word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    FLOAT32_LANES,
    Pointer,
    aligned_zeros,
    fused,
    if_less,
    less_mask,
    load,
    pointer,
    shifted,
    splat,
    store,
)
from paritylab.kernels.planes import from_planes

_LANES = FLOAT32_LANES
_GROUP = 16  # Starts are tried in groups of this size, on any CPU.
_UNITS_A_WEIGHT = 1024
_MOST_SWEEPS = 100
ENOUGH_STARTS = 3  # The search ends once so many starts have reached the best state.


def descend_with_weights(layout: Triangle, batch: Batch) -> tuple[np.ndarray, np.ndarray]:
    """Return the packed state of the nodes for each shot, and how many starts reached that state.

    The count is zero if the weights leave a node of that state undecided.
    """
    padded = -(-layout.nodes // _GROUP) * _GROUP
    states = np.zeros((batch.shots, word_count(layout.nodes)), np.uint64)
    arrivals = np.zeros(batch.shots, np.int64)
    _search(
        from_planes(batch.spins, batch.shots),
        batch.weights,
        layout.nodes,
        aligned_zeros((padded, padded), np.float32),
        aligned_zeros((padded + 1, _GROUP), np.float32),
        states,
        arrivals,
    )
    return states, arrivals


@helper
def _fill(couplings: Pointer, readout: Pointer, weights: Pointer, nodes: int, row: int) -> None:
    """Write the readout as a symmetric matrix of signed weights, whose rows are ``row`` apart."""
    spin = 0
    for i in range(nodes):
        for j in range(i + 1, nodes):
            sign = np.float32(_UNITS_A_WEIGHT - 2 * _UNITS_A_WEIGHT * np.int64(bit(readout, spin)))
            couplings[i * row + j] = couplings[j * row + i] = np.rint(sign * weights[spin])
            spin += 1


@helper
def _descend(couplings: Pointer, values: Pointer, scores: Pointer, nodes: int, row: int) -> None:
    """Let each node follow its field in every lane, until none moves. Write the lanes' scores.

    A score is twice the state's weighted agreement with the readout. Four sums share each field,
    so that the CPU need not wait for one addition before it starts the next.
    """
    zero, one = splat(values, 0), splat(values, 1)
    for _ in range(_MOST_SWEEPS):
        moved = np.uint64(0)
        score = zero
        for node in range(nodes):
            own = shifted(couplings, node * row)
            a = b = c = d = zero
            for j in range(0, nodes, 4):
                a = fused(splat(own, own[j]), load(values, j * _GROUP), a)
                b = fused(splat(own, own[j + 1]), load(values, (j + 1) * _GROUP), b)
                c = fused(splat(own, own[j + 2]), load(values, (j + 2) * _GROUP), c)
                d = fused(splat(own, own[j + 3]), load(values, (j + 3) * _GROUP), d)
            field = (a + b) + (c + d)
            old = load(values, node * _GROUP)
            new = if_less(field, zero, zero - one, if_less(zero, field, one, old))
            store(values, node * _GROUP, new)
            moved |= less_mask(old, new) | less_mask(new, old)
            score = fused(field, new, score)
        store(scores, 0, score)
        if not moved:
            break


@kernel
def _search(
    words: np.ndarray,
    weights: np.ndarray,
    nodes: int,
    matrix: np.ndarray,
    room: np.ndarray,
    states: np.ndarray,
    arrivals: np.ndarray,
) -> None:
    """Descend from groups of lines, until enough of them agree on the best state.

    ``room`` holds the value of each node in each start of a group, and then the starts' scores. A
    node whose spin on the starting line has no weight begins undecided, with the value 0.
    """
    row = len(matrix)
    couplings, values, scores = pointer(matrix), pointer(room), pointer(room[-1])
    zero, one = splat(values, 0), splat(values, 1)
    for n in range(len(words)):
        _fill(couplings, pointer(words[n]), pointer(weights[n]), nodes, row)
        best = np.float32(-1)
        reached = 0
        is_decided = True
        for first in range(0, nodes, _GROUP):
            starts = min(_GROUP, nodes - first)
            for node in range(nodes):
                for lane in range(0, starts, _LANES):
                    line = load(couplings, node * row + first + lane)
                    value = if_less(line, zero, zero - one, if_less(zero, line, one, zero))
                    store(values, node * _GROUP + lane, value)
            for start in range(starts):
                values[(first + start) * _GROUP + start] = 1
            for lane in range(0, starts, _LANES):
                _descend(couplings, shifted(values, lane), shifted(scores, lane), nodes, row)
            winner = -1
            for start in range(starts):
                if scores[start] > best:
                    best, winner, reached = scores[start], start, 0
                reached += scores[start] == best
            if winner >= 0:
                states[n] = 0
                is_decided = True
                for node in range(nodes):
                    own = values[node * _GROUP + winner]
                    toggle(pointer(states[n]), node, ONE * np.uint64(own < 0))
                    is_decided &= own != 0
            if reached >= ENOUGH_STARTS:
                break
        arrivals[n] = reached if is_decided else 0
