"""``iterated``: the sign of F^(n)(r), with F(X) = X(X − I), as exact integers would give it.

F^(n) grows like K^(2ⁿ), so it is computed in floats with its scale carried along: X = Y/t gives
F(X) = Y(Y − tI)/t². A running bound on the rounding error says which signs are certain. Readouts
with a doubtful sign pass from float32 to float64, then to a test for exact zeros modulo three
primes (wrong with probability about 2⁻⁷⁸), and last to Python's integers.
"""

from typing import Annotated, NamedTuple

import numpy as np

from paritylab.decoding.batches import Kernel
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.options import count
from paritylab.decoding.triangle.lines import from_physical
from paritylab.decoding.triangle.votes import repeated_vote
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    FLOAT32_LANES,
    WIDTH,
    Pointer,
    Vector,
    absolute,
    aligned_zeros,
    fused,
    if_less,
    less_mask,
    load,
    pointer,
    shifted,
    signs,
    splat,
    square_root,
    store,
)
from paritylab.kernels.planes import add_bits, flags, from_planes, group_bits, to_planes

_PRIMES = (67108859, 67108837, 67108819)
_FEW_PRODUCTS = 10_000
IterationRounds = Annotated[int, count(0, 16)]


def iteration(layout: Triangle, rounds: int) -> Kernel:
    """Build the kernel for sign F^(n)(r). An entry of zero keeps the readout's value."""
    if rounds <= 1:
        return repeated_vote(layout, rounds)
    floats = floats_for(layout, rounds)
    return lambda batch: from_physical(
        layout, _signs(layout, batch.spins, batch.shots, rounds, floats), batch.shots
    )


@decoder("iterated", needs=Needs.TRIANGLE, sees=Sees.READOUT, follows_gauge=True)
def iterated(code: Code, *, rounds: IterationRounds = 5) -> Kernel:
    """Compute the paper's final method, sign F^(n)(r) of Eq. 81, as exact integers would."""
    return iteration(code.triangle, rounds)


iterated.prelude = iterated


class Iteration(NamedTuple):
    """The constants and the working memory of F^(n) in one type of float."""

    nodes: int
    rounds: int
    exact_rounds: int  # The rounds whose results are integers that the floats hold exactly.
    rounding: float
    matrices: np.ndarray


def floats_for(layout: Triangle, rounds: int) -> list[type]:
    """List the types of float to try in turn."""
    # The error doubles every round; past these sizes float32 would settle too few readouts.
    return [np.float32, np.float64] if layout.nodes << rounds <= 1600 else [np.float64]


def new_iteration(nodes: int, rounds: int, floats: type) -> Iteration:
    precision = np.finfo(floats)
    exact_rounds = 0
    largest = nodes * (nodes - 1)
    while largest < 2 / precision.eps:
        exact_rounds = exact_rounds + 1
        largest = largest * (largest + 1)
    side = -(-nodes // 3) * 3
    lanes = FLOAT32_LANES if floats is np.float32 else WIDTH
    matrices = aligned_zeros((2, side, side, lanes), floats)
    return Iteration(nodes, rounds, exact_rounds, (nodes + 8) * float(precision.eps), matrices)


def _signs(
    layout: Triangle, planes: np.ndarray, count: int, rounds: int, floats: list[type]
) -> np.ndarray:
    out = planes.copy()
    doubtful = np.zeros_like(planes)
    iterate(out, count, new_iteration(layout.nodes, rounds, floats[0]), doubtful)
    again = np.flatnonzero(flags(np.bitwise_or.reduce(doubtful), count))
    if not len(again):
        return out
    readouts = from_planes(planes, count)[again]
    result = from_planes(out, count)
    are_few = len(again) * layout.nodes**3 <= _FEW_PRODUCTS
    is_finest = len(floats) == 1
    if are_few or is_finest:
        r, doubts = (
            unpack(w, layout.size) for w in (readouts, from_planes(doubtful, count)[again])
        )
        is_open = (_are_nonzero(layout, r, rounds) & (doubts < 0)).any(axis=1)
        # A few doubts are mostly exact zeros, which no finer float would settle.
        if not is_open.any():
            return out
    if is_finest:
        result[again[is_open]] = pack(_exact_signs(layout, r[is_open], rounds))
    else:
        finer = _signs(layout, to_planes(readouts, layout.size), len(again), rounds, floats[1:])
        result[again] = from_planes(finer, len(again))
    return to_planes(result, layout.size)


def _are_nonzero(layout: Triangle, r: np.ndarray, rounds: int) -> np.ndarray:
    rows, columns = layout.pairs
    nonzero = np.zeros(r.shape, np.bool_)
    for prime in _PRIMES:
        X = layout.matrix(r).astype(np.int64)
        for _ in range(rounds):
            X = (X @ X - X) % prime
        nonzero |= X[:, rows, columns] != 0
    return nonzero


def _exact_signs(layout: Triangle, r: np.ndarray, rounds: int) -> np.ndarray:
    rows, columns = layout.pairs
    settled = np.empty_like(r)
    known: dict[bytes, np.ndarray] = {}
    for n in range(len(r)):
        # F commutes with flips of logical spins, so readouts that differ by those share the work.
        gauge = layout.encode(layout.matrix(r[n])[0])
        errors = r[n] * gauge
        if errors.tobytes() not in known:
            X = layout.matrix(errors).astype(object)
            for _ in range(rounds):
                X = X @ X - X
            entries = X[rows, columns]
            known[errors.tobytes()] = np.where(entries == 0, errors, np.where(entries < 0, -1, 1))
        settled[n] = known[errors.tobytes()] * gauge
    return settled


@helper
def _dots(a: Vector, b: tuple[Vector, ...], sums: tuple[Vector, ...]) -> tuple[Vector, ...]:
    return fused(a, b[0], sums[0]), fused(a, b[1], sums[1]), fused(a, b[2], sums[2])


@helper
def _finish(
    Y: Pointer,
    out: Pointer,
    at: int,
    mirror: int,
    row: int,
    lanes: int,
    sums: tuple[Vector, ...],
    scale: Vector,
    shift: Vector,
) -> Vector:
    """Store three neighbouring entries of the result and their mirror images; sum their squares."""
    squares = splat(Y, 0)
    for k in range(3):
        entry = fused(load(Y, at + k * lanes), shift, sums[k] * scale)
        store(out, at + k * lanes, entry)
        store(out, mirror + k * row, entry)
        squares = fused(entry, entry, squares)
    return squares


@helper
def _apply(
    Y: Pointer, out: Pointer, nodes: int, side: int, lanes: int, scale: Vector, t: Vector
) -> Vector:
    """Set out = scale·Y(Y − tI), in 3×3 tiles on and above the diagonal. Return ‖out‖²."""
    zero = splat(Y, 0)
    row = side * lanes
    shift = zero - t * scale
    norm = zero
    # A band of nine rows stays in the first-level cache while the others pass it once.
    for band in range(0, side, 9):
        for j in range(band, side, 3):
            for i in range(band, min(band + 9, j + 3), 3):
                a, b = shifted(Y, i * row), shifted(Y, j * row)
                top = middle = bottom = (zero, zero, zero)
                for k in range(0, nodes * lanes, lanes):
                    column = load(b, k), load(b, row + k), load(b, 2 * row + k)
                    top = _dots(load(a, k), column, top)
                    middle = _dots(load(a, row + k), column, middle)
                    bottom = _dots(load(a, 2 * row + k), column, bottom)
                at, mirror = i * row + j * lanes, j * row + i * lanes
                squares = (
                    _finish(Y, out, at, mirror, row, lanes, top, scale, shift)
                    + _finish(Y, out, at + row, mirror + lanes, row, lanes, middle, scale, shift)
                    + _finish(
                        Y, out, at + 2 * row, mirror + 2 * lanes, row, lanes, bottom, scale, shift
                    )
                )
                norm = fused(squares, splat(Y, 1 + (j > i)), norm)
    return norm


@kernel
def iterate(planes: np.ndarray, count: int, prepared: Iteration, doubtful: np.ndarray) -> None:
    """Give ``planes`` the certain signs of F^(n), one readout a lane, and mark the doubtful ones.

    If Y has Frobenius norm f and error e, the error of Y(Y − tI) is at most
    (2f + e + t)·e + rounding·(f² + tf).
    """
    nodes, rounds, exact_rounds, rounding, matrices = prepared
    side = matrices.shape[1]
    lanes = matrices.shape[3]
    columns = planes.shape[1]
    bits, doubts = pointer(planes), pointer(doubtful)
    for first in range(0, count, lanes):
        Y, other = pointer(matrices[0]), pointer(matrices[1])
        zero, one = splat(Y, 0), splat(Y, 1)
        spin = 0
        for i in range(nodes):
            store(Y, (i * side + i) * lanes, one)
            for j in range(i + 1, nodes):
                value = signs(Y, group_bits(bits, columns, spin, first))
                store(Y, (i * side + j) * lanes, value)
                store(Y, (j * side + i) * lanes, value)
                spin += 1
        norm = splat(Y, nodes * nodes)
        t = one
        error = zero
        for done in range(rounds):
            scale = one
            if done >= exact_rounds:
                scale, f = one / norm, square_root(norm) * splat(Y, 1.01)
                error = ((f + f + error + t) * error + splat(Y, rounding) * f * (f + t)) * scale
                error = if_less(error, one, error, one + one)
            norm = _apply(Y, other, nodes, side, lanes, scale, t)
            t = t * t * scale
            t = if_less(t, splat(Y, 1e-18), zero, t)
            Y, other = other, Y
        spin = 0
        floor = zero - error
        for i in range(nodes):
            for j in range(i + 1, nodes):
                entry = load(Y, (i * side + j) * lanes)
                own = signs(Y, group_bits(bits, columns, spin, first))
                add_bits(bits, columns, spin, first, less_mask(entry * own, floor))
                add_bits(doubts, columns, spin, first, less_mask(absolute(entry), error))
                spin += 1
