"""Anneal an order: of the variables for a small triangle, or of the terms for a narrow front.

Only whole numbers are used, so that every machine finds the same order.
"""

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, popcount, scaled_below
from paritylab.sampling.streams import draw_words, next_word, seed_streams

_TRIANGLE, _FRONT = 0, 1


def shuffled(count: int, name: str) -> np.ndarray:
    return np.argsort(draw_words(seed_streams(name, range(1)), count)[0], kind="stable")


def triangle_order(edges: np.ndarray, start: np.ndarray, steps: int, name: str) -> np.ndarray:
    """Order the nodes so that their pruned triangle has few cells. ``edges`` is (n, 2)."""
    return _annealed(_TRIANGLE, edges.ravel(), start, steps, 2 + len(start) // 4, name)


def front_order(vectors: np.ndarray, start: np.ndarray, steps: int, name: str) -> np.ndarray:
    """Order the terms so that each initial run of them shares little with the rest."""
    return _annealed(_FRONT, vectors.view(np.int64), start, steps, 2 + len(start) // 3, name)


def cut_ranks(vectors: np.ndarray) -> np.ndarray:
    """Compute after each term the dimension that the terms so far share with the others."""
    work = np.empty((2, max(65, len(vectors))), np.int64)
    order = np.arange(len(vectors))
    _anneal(
        _FRONT, vectors.view(np.int64), order, order.copy(), 0, 0, seed_streams("", range(1)), work
    )
    return work[0, : len(vectors)]


def _annealed(
    goal: int, data: np.ndarray, start: np.ndarray, steps: int, heat: int, name: str
) -> np.ndarray:
    best = start.astype(np.int64)
    work = np.empty((2, max(65, len(start))), np.int64)
    _anneal(goal, data, best, best.copy(), steps, heat, seed_streams(name, range(1)), work)
    return best


@helper
def _triangle_cells(ends: np.ndarray, order: np.ndarray, place: Pointer, reach: Pointer) -> int:
    """Count the cells. Cell (i, j) stays if an edge goes from at most i to at least j."""
    for n in range(len(order)):
        place[order[n]] = reach[n] = n
    for k in range(0, len(ends), 2):
        a, b = place[ends[k]], place[ends[k + 1]]
        reach[min(a, b)] = max(reach[min(a, b)], a, b)
    cells = farthest = 0
    for n in range(len(order)):
        farthest = max(farthest, reach[n])
        cells += farthest - n
    return cells


@helper
def _add_if_new(vector: int, basis: Pointer, rank: int) -> int:
    for k in range(rank):
        vector ^= basis[k] if vector & basis[k] & -basis[k] else 0
    basis[rank] = vector
    return rank + (vector != 0)


@helper
def _front_cost(vectors: np.ndarray, order: np.ndarray, cuts: Pointer, basis: Pointer) -> int:
    """Sum the squared cut ranks, and leave the ranks in ``cuts``."""
    total = rank = cost = 0
    for n in range(len(order)):
        cuts[n] = total = _add_if_new(vectors[order[n]], basis, total)
    for n in range(len(order) - 1, -1, -1):
        cuts[n] += rank - total
        cost = cost + cuts[n] * cuts[n]
        rank = _add_if_new(vectors[order[n]], basis, rank)
    return cost


@helper
def _reverse(order: np.ndarray, first: int, end: int) -> None:
    for k in range((end - first) // 2):
        order[first + k], order[end - 1 - k] = order[end - 1 - k], order[first + k]


@helper
def _rotate(order: np.ndarray, first: int, middle: int, end: int) -> None:
    _reverse(order, first, middle)
    _reverse(order, middle, end)
    _reverse(order, first, end)


@kernel
def _anneal(
    goal: int,
    data: np.ndarray,
    best: np.ndarray,
    order: np.ndarray,
    steps: int,
    heat: int,
    streams: np.ndarray,
    work: np.ndarray,
) -> None:
    """Anneal ``order``, and keep the best one.

    Each step moves up to three neighbours elsewhere.

    A step is accepted if it raises the cost by less than a random bar.
    """
    stream = pointer(streams)
    count = len(order)
    cost = 1 << 60
    lowest = 1 << 60
    for step in range(steps + 1):
        first = middle = end = 0
        if step:
            first = scaled_below(next_word(stream), count - 1)
            end = first + 2 + scaled_below(next_word(stream), min(count - first - 1, 2 << step % 6))
            moved = 1 + scaled_below(next_word(stream), min(3, end - first - 1))
            middle = first + moved if next_word(stream) >> np.uint64(63) else end - moved
            _rotate(order, first, middle, end)
        if goal == _TRIANGLE:
            new = _triangle_cells(data, order, pointer(work[0]), pointer(work[1]))
        else:
            new = _front_cost(data, order, pointer(work[0]), pointer(work[1]))
        word = next_word(stream)
        geometric = popcount(word ^ word - np.uint64(1))
        if step and (new - cost) * 2 * steps > heat * (steps - step) * geometric:
            _rotate(order, first, first + end - middle, end)
            continue
        cost = new
        if cost < lowest:
            lowest = cost
            for n in range(count):
                best[n] = order[n]
