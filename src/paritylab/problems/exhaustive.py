"""Evaluate a polynomial of any order on every state, and find its lowest value.

A polynomial's values on all states are the Walsh-Hadamard transform of its coefficients. So for
each state of the high bits, one transform gives the values on all states of the low bits.
"""

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import WIDTH, Pointer, load, pointer, popcount, shifted, splat, store

LOW_BITS = 11


def lowest_state(
    masks: np.ndarray, coefficients: np.ndarray, bits: int, tolerance: float
) -> tuple[int, int]:
    """Return the first state of lowest value, and the number of states with that value.

    A state is a number of at least two ``bits``. Term t is −1 where the state has an odd number of
    the bits of ``masks[t]``.
    """
    return _search(masks, coefficients, bits, tolerance, np.empty(1 << min(bits, LOW_BITS)))


@helper
def _transform(values: Pointer, size: int) -> None:
    """Transform over all bits but the lowest two, which ``evaluate_block`` has handled."""
    half = WIDTH
    while half < size:
        for first in range(0, size, 2 * half):
            for n in range(first, first + half, WIDTH):
                a, b = load(values, n), load(values, n + half)
                store(values, n, a + b)
                store(values, n + half, a - b)
        half *= 2


@helper
def evaluate_block(
    masks: np.ndarray, coefficients: np.ndarray, first_state: int, values: Pointer, size: int
) -> None:
    """Write the polynomial's values on the ``size`` states from ``first_state`` on."""
    for n in range(0, size, WIDTH):
        store(values, n, splat(values, 0))
    for t in range(len(masks)):
        first = masks[t] & (size - WIDTH)
        for low in range(WIDTH):
            sign = 1 - 2 * (popcount(masks[t] & (first_state + low)) & 1)
            values[first + low] += sign * coefficients[t]
    _transform(values, size)


@kernel
def fill_values(masks: np.ndarray, coefficients: np.ndarray, out: np.ndarray) -> None:
    """Write the value on every state to ``out``, whose length is a power of two from 4 up."""
    size = min(len(out), 1 << LOW_BITS)
    for high in range(0, len(out), size):
        evaluate_block(masks, coefficients, high, shifted(pointer(out), high), size)


@kernel
def _search(
    masks: np.ndarray, coefficients: np.ndarray, bits: int, tolerance: float, work: np.ndarray
) -> tuple[int, int]:
    """Evaluate all states block by block, and return the first lowest one and its degeneracy."""
    values = pointer(work)
    size = len(work)
    lowest = np.inf
    state = 0
    count = 0
    for high in range(0, 1 << bits, size):
        evaluate_block(masks, coefficients, high, values, size)
        near = 0
        for n in range(size):
            near += values[n] <= lowest + tolerance
        for n in range(size if near else 0):
            if values[n] < lowest - tolerance:
                lowest = values[n]
                state = high + n
                count = 0
            count += values[n] <= lowest + tolerance
    return state, count
