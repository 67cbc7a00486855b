"""The decoder ``minimum-weight``, which finds the nearest code state by trying them all.

A readout's agreement with every code state is the Walsh-Hadamard transform of its spins. For each
state of the high bits, one transform covers the low bits, with one readout in each lane. All sums
are whole numbers that float32 holds exactly.
"""

from collections.abc import Callable

import numpy as np

from paritylab.decoding.batches import Kernel, code_states
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, UnsuitedError, decoder
from paritylab.decoding.general.bases import read_logical
from paritylab.decoding.triangle.lines import packed_lines
from paritylab.decoding.triangle.nearest import exactly_nearest_state
from paritylab.decoding.weights import integer_costs
from paritylab.encodings.elimination import NO_SPIN
from paritylab.encodings.layout import Layout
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
from paritylab.kernels.planes import from_planes

MAX_RANK = 24
_LANES = FLOAT32_LANES
_LOW_BITS = 8


@decoder(
    "minimum-weight",
    needs=Needs.CHECKS,
    sees=Sees.READOUT,
    exhaustive=True,
    follows_gauge=True,
    uses_weights=True,
)
def minimum_weight(code: Code) -> Kernel:
    """Find the nearest code state by trying all of them, up to 2²⁴."""
    layout = code.layout
    if layout.structure.rank > MAX_RANK:
        raise UnsuitedError(
            f"the decoder minimum-weight tries every code state and stops at 2^{MAX_RANK}, and "
            f"this layout has 2^{layout.structure.rank}"
        )
    search = exhaustive_search(layout)
    return lambda batch: code_states(
        layout, *search(*batch.packed(), integer_costs(batch.weights, layout.size))
    )


@minimum_weight.on(Needs.TRIANGLE)
def _on_the_triangle(code: Code) -> Kernel | None:
    layout = code.triangle
    if layout.nodes > MAX_RANK or not code.has_equal_weights:
        return None
    return lambda batch: exactly_nearest_state(
        layout, packed_lines(layout, batch.spins, batch.shots)
    )


def exhaustive_search(layout: Layout) -> Callable[..., tuple[np.ndarray, np.ndarray]]:
    """Return a function from packed readouts, losses and integer costs to the nearest states.

    That function also says whether each readout fixes its state. States are tried as changes to the
    readout's own state, so that ties favour none.
    """
    structure = layout.structure
    free = np.flatnonzero(structure.first.spins != NO_SPIN)
    single = np.ones((len(free), structure.K), np.int8)
    single[np.arange(len(free)), free] = -1
    masks = (1 << np.arange(len(free))) @ (structure.terms.products(single) < 0)
    low_bits = min(_LOW_BITS, max(2, len(free) + len(free) % 2))

    def search(
        words: np.ndarray, lost: np.ndarray, costs: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        totals = np.abs(costs).sum(axis=-1, keepdims=True).clip(1)
        weights = np.rint(costs * np.minimum(1, 2**23 / totals)).astype(np.float32)
        origin, fixed = read_logical(layout, words, lost)
        count = len(words)
        votes = np.zeros((-(-count // _LANES) * _LANES, layout.size), np.float32)
        own = from_planes(code_states(layout, origin, fixed).physical, count)
        agreement = unpack(own ^ words, layout.size) * (unpack(lost, layout.size) > 0)
        np.multiply(agreement, weights, out=votes[:count])
        by_lane = np.ascontiguousarray(votes.reshape(-1, _LANES, layout.size).swapaxes(1, 2))
        best = np.empty(len(votes), np.float32)
        values = aligned_zeros((1 << low_bits, _LANES), np.float32)
        _best_changes(by_lane, masks, len(free), values, best)
        flips = np.ones((count, structure.K), np.int8)
        flips[:, free] = 1 - 2 * (best[:count, None].astype(np.int64) >> np.arange(len(free)) & 1)
        return origin ^ pack(flips), fixed

    return search


@helper
def _transform(values: Pointer, size: int) -> None:
    """Apply the Walsh-Hadamard transform in each lane, two bits in a pass."""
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
    """Find for each readout the first change that agrees best with its ``votes``."""
    values = pointer(work)
    size = len(work)
    for group in range(len(votes)):
        own = pointer(votes[group])
        most = splat(values, -np.inf)
        best = splat(values, 0)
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
                better = if_less(a, b, b, a)
                change = splat(values, high + n)
                change = if_less(a, b, change + splat(values, 1), change)
                best = if_less(most, better, change, best)
                most = if_less(most, better, better, most)
        store(pointer(out), group * _LANES, best)
