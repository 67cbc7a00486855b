"""Bring logical states nearer to their readouts by simulated annealing, one readout a lane.

All readouts meet the same random thresholds. So an answer depends on neither the other readouts
nor the width of the vectors, and only on where its first state differs from the readout.
"""

import numpy as np

from paritylab.encodings.elimination import NO_SPIN
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import ONE, unpack
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    FLOAT32_LANES,
    Pointer,
    Vector,
    aligned_zeros,
    if_less,
    less_mask,
    load,
    pointer,
    shifted,
    signs,
    splat,
    store,
)
from paritylab.kernels.planes import add_bits, from_planes, group_bits, to_planes
from paritylab.problems.terms import Rows

# A spin has a row of two vectors, which share the cost of looking it up.
_LANES = FLOAT32_LANES
_ROW = 2 * FLOAT32_LANES
_THRESHOLDS = 1 << 12
# Temperatures are in units of a logical spin's typical field in a random state.
_HOT, _COLD, _SWEEPS, _CYCLES = 0.4, 0.1, 32, 3


class Cooling:
    """Simulated annealing on one layout.

    ``weights`` gives the cost of overruling each spin, with shape (N,) or with a row for each
    readout that ``run`` will get.
    """

    def __init__(self, layout: Layout, weights: np.ndarray) -> None:
        self._structure = structure = layout.structure
        scaled = (weights / weights.max(axis=-1, keepdims=True).clip(1)).astype(np.float32)
        squares = scaled[..., structure.lines.entries].astype(float) ** 2
        field = np.sqrt(np.median(squares, axis=-1) * squares.shape[-1] / structure.K)
        if weights.ndim == 2:  # The readouts share their temperatures, so each gets a field of 1.
            scaled /= np.where(field > 0, field, 1)[:, None]
            field = 1
        self._weights = np.ascontiguousarray(np.atleast_2d(scaled))
        cycle = np.append(field * np.linspace(_HOT, _COLD, _SWEEPS - 2), [0, 0])
        self._temperatures = np.tile(cycle, _CYCLES).astype(np.float32)
        generator = np.random.default_rng(0)
        self._thresholds = generator.standard_exponential(_THRESHOLDS + structure.K, np.float32)
        # Loops of equal length follow each other, so that the CPU foresees where they end.
        self._order = np.argsort(structure.lines.lengths, kind="stable")

    def run(self, words: np.ndarray, lost: np.ndarray, first: np.ndarray, more: int) -> np.ndarray:
        """Anneal from ``first``.

        Return the nearest state met and ``more`` others, (n, 1 + more, V).
        """
        structure = self._structure
        logical = to_planes(first, structure.K)
        wrong = to_planes(words, structure.size) ^ structure.terms.combined(logical, np.bitwise_xor)
        planes = np.zeros((1 + more, *logical.shape), np.uint64)
        _cool(
            (wrong, to_planes(lost, structure.size), logical),
            len(words),
            (self._weights, self._temperatures, self._thresholds, self._order),
            structure.lines,
            aligned_zeros((structure.size + 2, _ROW), np.float32),
            np.empty((2, structure.K), np.uint64),
            planes,
        )
        free = np.flatnonzero(structure.first.spins == NO_SPIN)
        for v, symmetry in zip(free, unpack(structure.symmetries, structure.K), strict=True):
            planes[:, symmetry < 0] ^= planes[:, [v]]
        return np.stack([from_planes(own, len(words)) for own in planes], axis=1)


@helper
def _offer(gain: Vector, bar: Vector, gained: Pointer, at: int) -> tuple[Vector, np.uint64]:
    """Accept the flips whose gain is above the bar. Return them as signs of −1 and as set bits."""
    store(gained, at, load(gained, at) + if_less(bar, gain, gain, splat(gained, 0)))
    # From a choice between −1 and 1, LLVM would make masked stores, which some CPUs are slow at.
    sign = splat(gained, 1) - if_less(bar, gain, splat(gained, 2), bar - bar)
    return sign, less_mask(bar, gain) << np.uint64(at)


@helper
def _sweep(
    gains: Pointer,
    gained: Pointer,
    values: Pointer,
    lines: Rows,
    order: np.ndarray,
    temperature: float,
    thresholds: Pointer,
) -> None:
    """Offer each logical spin a Metropolis flip.

    ``gained`` sums how much nearer the flips bring.
    """
    firsts, spins = pointer(lines.starts), pointer(lines.entries)
    for v in order:
        left = right = splat(gains, 0)
        own = range(firsts[v], firsts[v + 1])
        for k in own:
            row = shifted(gains, spins[k] * _ROW)
            left, right = left + load(row, 0), right + load(row, _LANES)
        bar = splat(gains, -temperature * thresholds[v])
        left, low = _offer(left, bar, gained, 0)
        right, high = _offer(right, bar, gained, _LANES)
        values[v] ^= low | high
        for k in own:
            row = shifted(gains, spins[k] * _ROW)
            store(row, 0, load(row, 0) * left)
            store(row, _LANES, load(row, _LANES) * right)


@helper
def _keep(values: Pointer, planes: np.ndarray, start: int) -> None:
    for v in range(len(planes)):
        bits = values[v] & (ONE << np.uint64(_ROW)) - ONE
        add_bits(pointer(planes), planes.shape[1], v, start, bits)


@kernel
def _cool(
    given: tuple[np.ndarray, ...],
    count: int,
    numbers: tuple[np.ndarray, ...],
    lines: Rows,
    all_gains: np.ndarray,
    states: np.ndarray,
    out: np.ndarray,
) -> None:
    """Run the sweeps on each vector of readouts, and keep the nearest state that each one meets.

    ``states`` holds the present state and the nearest so far, with a bit for each lane. The last
    two rows of ``all_gains`` hold how much nearer those two are than the first state was.
    """
    places, K, columns = out.shape
    weights, temperatures, thresholds, order = numbers
    size = weights.shape[1]
    wrong, lost, logical = pointer(given[0]), pointer(given[1]), pointer(given[2])
    gains, values, nearest = pointer(all_gains), pointer(states[0]), pointer(states[1])
    gained = pointer(all_gains[-1])
    most = pointer(all_gains[-2])
    zero = splat(gains, 0)
    for start in range(0, count, _ROW):
        for lane in range(_ROW if len(weights) > 1 else 0):
            own_weights = pointer(weights[min(start + lane, count - 1)])
            for spin in range(size):
                gains[spin * _ROW + lane] = own_weights[spin]
        for at in range(0, _ROW, _LANES):
            store(gained, at, zero)
            store(most, at, zero)
            for spin in range(size):
                is_read = signs(gains, group_bits(lost, columns, spin, start + at))
                gain = signs(gains, ~group_bits(wrong, columns, spin, start + at))
                if len(weights) > 1:
                    gain = gain * load(gains, spin * _ROW + at)
                else:
                    gain = gain * splat(gains, weights[0, spin])
                store(gains, spin * _ROW + at, if_less(is_read, zero, zero, gain))
        for v in range(K):
            nearest[v] = values[v] = group_bits(logical, columns, v, start)
        place = 1
        for sweep in range(len(temperatures)):
            own = shifted(pointer(thresholds), sweep * 997 % _THRESHOLDS)
            _sweep(gains, gained, values, lines, order, temperatures[sweep], own)
            is_nearer = np.uint64(0)
            for at in range(0, _ROW, _LANES):
                now, before = load(gained, at), load(most, at)
                is_nearer |= less_mask(before, now) << np.uint64(at)
                store(most, at, if_less(before, now, now, before))
            for v in range(K if is_nearer else 0):
                nearest[v] ^= (nearest[v] ^ values[v]) & is_nearer
            while place < places and place * len(temperatures) <= (sweep + 1) * (places - 1):
                _keep(values, out[place], start)
                place += 1
        _keep(nearest, out[0], start)
