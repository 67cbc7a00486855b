"""Count votes on bit planes, with carry-save adders."""

from typing import NamedTuple

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    WIDTH,
    Pointer,
    Vector,
    aligned_zeros,
    load,
    pointer,
    shifted,
    splat,
    store,
)


def _padded(votes: int) -> int:
    """Round up to a multiple of eight, since votes are added eight at a time."""
    return -(-votes // 8) * 8


def counter(threshold: int, threshold_if_set: int) -> np.ndarray:
    """Return the binary digits from which a count starts, so that it overflows at a threshold.

    The threshold may depend on one deciding bit. Row 0 holds the digits for a clear bit, row 1
    holds what changes for a set bit, and row 2 is room for the count.
    """
    digits = max(3, (max(threshold, threshold_if_set) - 1).bit_length())
    clear, if_set = (1 << digits) - threshold, (1 << digits) - threshold_if_set
    ones = np.array([clear, clear ^ if_set, 0])[:, None] >> np.arange(digits) & 1
    return (-ones).astype(np.uint64).repeat(WIDTH, axis=1)


@helper
def _add_three(a: Vector, b: Vector, c: Vector) -> tuple[Vector, Vector]:
    odd = a ^ b
    return odd ^ c, (a & b) | (odd & c)


@helper
def _add_four(a: Pointer, b: Pointer, k: int, ones: Vector, twos: Vector) -> tuple[Vector, ...]:
    ones, first = _add_three(load(a, k) ^ load(b, k), load(a, k + 4) ^ load(b, k + 4), ones)
    ones, second = _add_three(
        load(a, k + 8) ^ load(b, k + 8), load(a, k + 12) ^ load(b, k + 12), ones
    )
    twos, carry = _add_three(first, second, twos)
    return ones, twos, carry


@helper
def _reaches(a: Pointer, b: Pointer, votes: int, decider: Vector, start: Pointer, n: int) -> Vector:
    """Mark the readouts in which rows a and b differ at least as often as a ``counter`` asks.

    The rows have ``votes`` entries, and ``n`` is the length of one row of the counter.
    """
    ones = load(start, 0) ^ (load(start, n) & decider)
    twos = load(start, WIDTH) ^ (load(start, n + WIDTH) & decider)
    fours = load(start, 2 * WIDTH) ^ (load(start, n + 2 * WIDTH) & decider)
    for digit in range(3 * WIDTH, n, WIDTH):
        store(start, 2 * n + digit, load(start, digit) ^ (load(start, n + digit) & decider))
    reached = splat(a, 0)
    for k in range(0, votes * WIDTH, 8 * WIDTH):
        ones, twos, first = _add_four(a, b, k, ones, twos)
        ones, twos, second = _add_four(a, b, k + 4 * WIDTH, ones, twos)
        fours, carry = _add_three(first, second, fours)
        for digit in range(2 * n + 3 * WIDTH, 3 * n, WIDTH):
            value = load(start, digit)
            store(start, digit, value ^ carry)
            carry = carry & value
        reached = reached | carry
    return reached


class Contests(NamedTuple):
    """Comparisons of rows of planes, with the working memory for them."""

    rows: np.ndarray  # Indices of planes, with −1 for a plane of zeros.
    pairings: np.ndarray  # For each contest: two rows, and the plane that decides the threshold.
    start: np.ndarray  # The ``counter``.
    matrix: np.ndarray
    block: np.ndarray


def new_contests(
    planes: int, rows: np.ndarray, pairings: np.ndarray, start: np.ndarray
) -> Contests:
    """Prepare contests among some number of ``planes``, for use by one thread."""
    matrix = aligned_zeros((len(rows), _padded(rows.shape[1]), WIDTH), np.uint64)
    block = aligned_zeros((2, max(planes, len(pairings)) + 1, WIDTH), np.uint64)
    return Contests(rows, pairings, start.copy(), matrix, block)


def compare_rows(
    planes: np.ndarray, rows: np.ndarray, pairings: np.ndarray, start: np.ndarray, rounds: int = 1
) -> np.ndarray:
    """For each contest (a, b, decider), mark where rows a and b differ in enough places.

    With several ``rounds``, each result replaces the planes and the contests are held again.
    """
    out = np.empty((len(pairings), planes.shape[1]), np.uint64)
    hold_contests(planes, new_contests(len(planes), rows, pairings, start), rounds, out)
    return out


@kernel
def hold_contests(planes: np.ndarray, prepared: Contests, rounds: int, out: np.ndarray) -> None:
    """Hold all rounds of the contests of ``compare_rows``, for 256 readouts at a time."""
    rows, contests, start, matrix, block = prepared
    columns = planes.shape[1]
    votes = matrix.shape[1]
    length = rows.shape[1]
    cells, indices, held = pointer(matrix), pointer(rows), pointer(contests)
    digits = pointer(start)
    n = start.shape[1]
    for column in range(0, columns, WIDTH):
        now, then = shifted(pointer(block[0]), WIDTH), shifted(pointer(block[1]), WIDTH)
        for plane in range(len(planes)):
            store(now, plane * WIDTH, load(pointer(planes), plane * columns + column))
        for _ in range(rounds):
            for i in range(len(rows)):
                for k in range(length):
                    store(
                        cells, (i * votes + k) * WIDTH, load(now, indices[i * length + k] * WIDTH)
                    )
            for c in range(len(contests)):
                a = shifted(cells, held[3 * c] * votes * WIDTH)
                b = shifted(cells, held[3 * c + 1] * votes * WIDTH)
                decider = load(now, held[3 * c + 2] * WIDTH)
                store(then, c * WIDTH, _reaches(a, b, votes, decider, digits, n))
            now, then = then, now
        for c in range(len(contests)):
            store(pointer(out), c * columns + column, load(now, c * WIDTH))
