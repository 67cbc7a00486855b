"""Choose a spin with probability exactly proportional to its rate, in logarithmic time.

A spin of rate w ≤ 1 holds ⌊w·scale⌋ whole tickets and one part-ticket. The counts are integers
in a tree of sixteen-way sums, so updates by differences are exact and never drift. A draw that
lands on a part-ticket stands with probability w·scale − ⌊w·scale⌋ and is otherwise repeated,
which removes the rounding. In a minimum so deep that part-tickets are most of the tickets, the
rates are scanned instead, shifted by the largest if they underflow.
"""

import math

import numpy as np

from paritylab.kernels.jit import helper, rare
from paritylab.kernels.lanes import Pointer, pick_of_16, scaled_below, shifted
from paritylab.sampling.streams import next_uniform, next_word

UNDERFLOW = 1e-250


def ticket_scale(spins: int) -> float:
    """Choose the tickets of a spin of rate 1, so that all tickets can be counted in an int32."""
    return float((2**31 - 1) // spins - 1)


def tree_levels(leaves: int) -> np.ndarray:
    """Return where each level of the tree starts, leaves first, and then the tree's size."""
    starts = [0]
    while True:
        groups = -(-leaves // 16)
        starts.append(starts[-1] + 16 * groups)
        if groups == 1:
            return np.array(starts)
        leaves = groups


@helper
def add_tickets(tree: Pointer, levels: Pointer, first: int, depth: int, leaf: int, n: int) -> None:
    """Add ``n`` to the sums over ``leaf``, from level ``first`` up."""
    for level in range(first, depth):
        tree[levels[level] + (leaf >> (4 * level))] += n


@helper
def draw_ticket(
    tree: Pointer, levels: Pointer, depth: int, total: int, stream: Pointer
) -> tuple[int, int]:
    """Draw a ticket. Return its leaf, and its number there, of which 0 is the part-ticket."""
    leaf = 0
    ticket = scaled_below(next_word(stream), total)
    for level in range(depth - 1, -1, -1):
        child, ticket = pick_of_16(shifted(tree, levels[level] + 16 * leaf), ticket)
        leaf = 16 * leaf + child
    return leaf, ticket


@helper
def part_ticket_stands(tickets: float, stream: Pointer) -> bool:
    return next_uniform(stream) < tickets - np.int64(tickets)


@helper
def too_deep(total: int, spins: int) -> bool:
    return total < 2 * spins


@rare
def rescale(logs: Pointer, count: int) -> tuple[float, float]:
    """Turn logarithms of rates into rates over the largest; return that logarithm and the sum."""
    largest = -np.inf
    total = 0.0
    for k in range(count):
        largest = max(largest, logs[k])
    for k in range(count):
        logs[k] = math.exp(logs[k] - largest)
        total += logs[k]
    return largest, total


@rare
def scan(rates: Pointer, count: int, total: float, stream: Pointer) -> int:
    """Draw an index in proportion to ``rates``, whose sum from left to right is ``total``."""
    wanted = next_uniform(stream) * total
    reached = 0.0
    for k in range(count - 1):
        reached += rates[k]
        if wanted < reached:
            return k
    return count - 1
