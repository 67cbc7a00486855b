"""The two exact flows from which the Schrödinger equation is composed, on a state vector.

The state is held as (2, 2^N) reals, in a frame where amplitude n is divided by i^popcount(n).
There exp(iθσˣ) is a real rotation, the same for the real and the imaginary part. Divided by cos θ,
it takes one multiply-add an amplitude. All qubits' cosines are applied once, with the lowest two.
"""

import math

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    WIDTH,
    Pointer,
    fused,
    load,
    pointer,
    shifted,
    splat,
    store,
)
from paritylab.kernels.threads import in_slices

_FIRST_CACHE = 1 << 10
_SECOND_CACHE = 1 << 14  # Amplitudes that are worked on together.
_COLUMNS = 1 << 10
_LEAST_COSINE = 1e-10  # This number's thirtieth power is still a normal number.
_ROUNDER = 1.5 * 2.0**52  # Adding it and taking it away again rounds to a whole number.
# Taylor's series of sin(πx)/x and cos(πx), for |x| ≤ 1/2, in powers of x² from the highest.
_SINE = tuple(
    (-1) ** n * math.pi ** (2 * n + 1) / math.factorial(2 * n + 1) for n in range(8, -1, -1)
)
_COSINE = tuple((-1) ** n * math.pi ** (2 * n) / math.factorial(2 * n) for n in range(9, -1, -1))


def advance(
    state: np.ndarray, energies: np.ndarray, weights: np.ndarray, angles: np.ndarray, threads: int
) -> None:
    """For each n, apply exp(−i·weights[n] @ energies), and then exp(i·angles[n]·Σσˣ)."""
    size = state.shape[1]
    turns = weights / (2 * np.pi)
    if size <= 4 * _SECOND_CACHE:
        _advance(state, energies, turns, angles, 0, size, True, np.empty((4, 4)))
        return
    for n in range(len(angles)):

        def low_qubits(part: slice, stage: slice = slice(n, n + 1)) -> None:
            arrays = state, energies, turns[stage], angles[stage]
            _advance(*arrays, part.start, part.stop, False, np.empty((4, 4)))

        def high_qubits(part: slice, angle: float = angles[n]) -> None:
            _rotate_high_qubits(state, angle, part.start, part.stop)

        in_slices(low_qubits, size, max(_SECOND_CACHE, size // 16), threads)
        in_slices(high_qubits, _SECOND_CACHE, _COLUMNS, threads)


@helper
def _shift_phases(
    real: Pointer,
    imaginary: Pointer,
    local: Pointer,
    penalty: Pointer,
    b: float,
    c: float,
    count: int,
) -> None:
    """Multiply by exp(−2πi·x), from the sine and cosine of half that angle."""
    rounder, one = splat(real, _ROUNDER), splat(real, 1)
    for n in range(0, count, WIDTH):
        x = fused(load(local, n), splat(real, b), load(penalty, n) * splat(real, c))
        x = x - ((x + rounder) - rounder)
        square = x * x
        sine = splat(real, 0)
        cosine = splat(real, 0)
        for coefficient in _SINE:
            sine = fused(sine, square, splat(real, coefficient))
        for coefficient in _COSINE:
            cosine = fused(cosine, square, splat(real, coefficient))
        sine = sine * x
        twice = sine + sine
        sine, cosine = twice * cosine, one - twice * sine
        re, im = load(real, n), load(imaginary, n)
        store(real, n, fused(re, cosine, im * sine))
        store(imaginary, n, im * cosine - re * sine)


@helper
def _rotate_two_lowest(x: Pointer, count: int, matrix: Pointer) -> None:
    first = load(matrix, 0)
    second = load(matrix, 4)
    third = load(matrix, 8)
    fourth = load(matrix, 12)
    for n in range(0, count, WIDTH):
        early = fused(splat(x, x[n]), first, splat(x, x[n + 1]) * second)
        store(x, n, fused(splat(x, x[n + 2]), third, fused(splat(x, x[n + 3]), fourth, early)))


@helper
def _cos_and_tan(angle: float) -> tuple[float, float]:
    cos = math.copysign(max(abs(math.cos(angle)), _LEAST_COSINE), math.cos(angle))
    return cos, math.sin(angle) / cos


@helper
def _rotate(x: Pointer, stride: int, end: int, run: int, every: int, tan: float) -> None:
    """Rotate the qubits of this stride and above, up to ``end`` amplitudes, two qubits a pass.

    Of each ``every`` amplitudes only the first ``run`` are visited.
    """
    plus, minus = splat(x, tan), splat(x, -tan)
    while stride < end:
        has_two = 2 * stride < end
        for block in range(0, end, (4 if has_two else 2) * stride):
            for start in range(block, block + stride, min(every, stride)):
                for n in range(start, start + min(run, stride), WIDTH):
                    p, q = load(x, n), load(x, n + stride)
                    p, q = fused(minus, q, p), fused(plus, p, q)
                    if has_two:
                        u, v = load(x, n + 2 * stride), load(x, n + 3 * stride)
                        u, v = fused(minus, v, u), fused(plus, u, v)
                        p, u = fused(minus, u, p), fused(plus, p, u)
                        q, v = fused(minus, v, q), fused(plus, q, v)
                        store(x, n + 2 * stride, u)
                        store(x, n + 3 * stride, v)
                    store(x, n, p)
                    store(x, n + stride, q)
        stride *= 4


@kernel
def _advance(
    state: np.ndarray,
    energies: np.ndarray,
    turns: np.ndarray,
    angles: np.ndarray,
    first: int,
    end: int,
    is_whole: bool,
    matrix: np.ndarray,
) -> None:
    """Apply the flows of ``advance`` to the amplitudes from ``first`` to ``end``.

    Unless ``is_whole``, the rotations of the high qubits are left to ``_rotate_high_qubits``.
    """
    size = state.shape[1]
    small = min(size, _FIRST_CACHE)
    large = size if is_whole else _SECOND_CACHE
    real, imaginary = pointer(state[0]), pointer(state[1])
    local, penalty = pointer(energies[0]), pointer(energies[1])
    for stage in range(len(angles)):
        cos, tan = _cos_and_tan(angles[stage])
        for source in range(4):
            for target in range(4):
                matrix[source, target] = cos ** round(math.log2(size))
                for k in range(2):
                    a, b = source >> k & 1, target >> k & 1
                    matrix[source, target] *= 1.0 if a == b else tan * (b - a)
        for block in range(first, end, large):
            for n in range(block, block + large, small):
                re, im = shifted(real, n), shifted(imaginary, n)
                b, c = turns[stage, 0], turns[stage, 1]
                _shift_phases(re, im, shifted(local, n), shifted(penalty, n), b, c, small)
                for x in (re, im):
                    _rotate_two_lowest(x, small, pointer(matrix))
                    _rotate(x, WIDTH, small, small, small, tan)
            for x in (real, imaginary):
                _rotate(shifted(x, block), small, large, large, large, tan)


@kernel
def _rotate_high_qubits(state: np.ndarray, angle: float, first: int, end: int) -> None:
    """Rotate the high qubits, for the amplitudes whose low bits are ``first`` to ``end``."""
    tan = _cos_and_tan(angle)[1]
    for part in range(2):
        x = shifted(pointer(state[part]), first)
        _rotate(x, _SECOND_CACHE, state.shape[1], end - first, _SECOND_CACHE, tan)
