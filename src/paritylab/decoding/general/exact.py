"""``minimum-weight`` on any layout: the nearest code state, by trying them all.

A readout's agreement with every code state is the Walsh-Hadamard transform of its spins. For each
state of the high bits, one transform covers the low ones, with one readout in each lane. All sums
are whole numbers that float32 holds exactly.
"""

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.general.bases import read_logical
from paritylab.decoding.general.graph import Graph, spin_weights
from paritylab.decoding.packed import PackedEstimate, WordDecoder
from paritylab.encodings.elimination import NO_SPIN
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    FLOAT32_LANES,
    Pointer,
    aligned_zeros,
    if_less,
    load,
    pointer,
    popcount,
    splat,
    store,
)
from paritylab.support.errors import InputError

MAX_RANK = 24
_LANES, _LOW_BITS = FLOAT32_LANES, 8


def minimum_weight(graph: Graph, *, error_rate: ArrayLike | None = None) -> WordDecoder:
    """States are tried as changes to the readout's own, so that ties favour none."""
    structure, weights = graph.structure, spin_weights(graph, error_rate)
    if structure.rank > MAX_RANK:
        raise InputError(
            f"minimum-weight tries every code state and stops at 2^{MAX_RANK}; use nearest for "
            f"the 2^{structure.rank} of this layout"
        )
    weights = np.rint(weights * min(1, 2**23 / np.abs(weights).sum().clip(1))).astype(np.float32)
    free = np.flatnonzero(structure.first.spins != NO_SPIN)
    single = np.ones((len(free), structure.K), np.int8)
    single[np.arange(len(free)), free] = -1
    masks = (1 << np.arange(len(free))) @ (structure.terms.products(single) < 0)
    low_bits = min(_LOW_BITS, max(2, len(free) + len(free) % 2))

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        (origin, fixed), count = read_logical(graph, words, lost), len(words)
        votes = np.zeros((-(-count // _LANES) * _LANES, graph.size), np.int8)
        votes[:count] = unpack(graph.encode(origin) ^ words, graph.size)
        votes[:count] *= unpack(lost, graph.size) > 0
        by_lane = np.ascontiguousarray(votes.reshape(-1, _LANES, graph.size).swapaxes(1, 2))
        best, values = (
            np.empty(len(votes), np.float32),
            aligned_zeros((1 << low_bits, _LANES), np.float32),
        )
        _best_changes(by_lane * weights[:, None], masks, len(free), values, best)
        flips = np.ones((count, structure.K), np.int8)
        flips[:, free] = 1 - 2 * (best[:count, None].astype(np.int64) >> np.arange(len(free)) & 1)
        logical = origin ^ pack(flips)
        return PackedEstimate(graph.encode(logical), logical, fixed)

    return decode


@helper
def _transform(values: Pointer, size: int) -> None:
    """Two bits a pass."""
    step = _LANES
    while step < size * _LANES:
        for first in range(0, size * _LANES, 4 * step):
            for n in range(first, first + step, _LANES):
                a, b = load(values, n), load(values, n + step)
                c, d = load(values, n + 2 * step), load(values, n + 3 * step)
                a, b, c, d = a + b, a - b, c + d, c - d
                store(values, n, a + c)
                store(values, n + step, b + d)
                store(values, n + 2 * step, a - c)
                store(values, n + 3 * step, b - d)
        step *= 4


@kernel
def _best_changes(
    votes: np.ndarray, masks: np.ndarray, bits: int, work: np.ndarray, out: np.ndarray
) -> None:
    """For each readout, the first change that agrees best with its ``votes``."""
    values, size = pointer(work), len(work)
    for group in range(len(votes)):
        own, most, best = pointer(votes[group]), splat(values, -np.inf), splat(values, 0)
        for high in range(0, 1 << bits, size):
            for n in range(size):
                store(values, n * _LANES, splat(values, 0))
            for spin in range(len(masks)):
                at = (masks[spin] & (size - 1)) * _LANES
                sign = splat(values, 1 - 2 * (popcount(masks[spin] & high) & 1))
                store(values, at, load(values, at) + sign * load(own, spin * _LANES))
            _transform(values, size)
            for n in range(0, size, 2):
                a, b = load(values, n * _LANES), load(values, (n + 1) * _LANES)
                better, change = if_less(a, b, b, a), splat(values, high + n)
                change = if_less(a, b, change + splat(values, 1), change)
                best, most = (
                    if_less(most, better, change, best),
                    if_less(most, better, better, most),
                )
        store(pointer(out), group * _LANES, best)
