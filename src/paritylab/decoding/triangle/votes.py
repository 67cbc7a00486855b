"""The majority vote on the triangle, z ← sign[z(z − I)]. A tie keeps the spin's value."""

import numpy as np

from paritylab.decoding.batches import Kernel
from paritylab.decoding.counting import compare_rows, counter
from paritylab.decoding.triangle.lines import from_physical
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import ONE, bit, toggle
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer, popcount, shifted


def vote_contests(layout: Triangle) -> tuple[np.ndarray, np.ndarray]:
    """Return the pairings and the counter with which ``compare_rows`` takes the vote."""
    pairings = np.column_stack([*layout.pairs, np.arange(layout.size)])
    # Rows i and j differ in columns i and j where z_ij is −1, so its own ballot counts twice.
    # With odd K that settles ties as wanted; with even K one of the two is taken back.
    half = layout.nodes // 2
    return pairings, counter(half + layout.nodes % 2, half + 1)


def repeated_vote(layout: Triangle, rounds: int) -> Kernel:
    contests, start = vote_contests(layout)
    if not rounds:
        return lambda batch: from_physical(layout, batch.spins, batch.shots)
    return lambda batch: from_physical(
        layout, compare_rows(batch.spins, layout.index, contests, start, rounds), batch.shots
    )


def vote_with_gaps(lines: np.ndarray, lost: np.ndarray, rounds: int) -> np.ndarray:
    """Repeat the vote on packed lines.

    A lost spin abstains until a vote gives it a sign.

    A spin that never gets a sign keeps the value that it has in ``lines``.
    """
    lines, lost = lines.copy(), lost.copy()
    _vote(lines, lost, rounds, np.empty((2, *lines.shape[1:]), np.uint64))
    return lines


@kernel
def _vote(lines: np.ndarray, lost: np.ndarray, rounds: int, before: np.ndarray) -> None:
    """Run the rounds of ``vote_with_gaps`` in place, until a round changes nothing."""
    shots, nodes, width = lines.shape
    old, old_gaps = pointer(before[0]), pointer(before[1])
    for n in range(shots):
        z, gaps = pointer(lines[n]), pointer(lost[n])
        for _ in range(rounds):
            changed = np.uint64(0)
            for k in range(nodes * width):
                old[k] = z[k]
                old_gaps[k] = gaps[k]
            for i in range(nodes):
                for j in range(i + 1, nodes):
                    total = nodes
                    for w in range(width):
                        silent = old_gaps[i * width + w] | old_gaps[j * width + w]
                        against = (old[i * width + w] ^ old[j * width + w]) & ~silent
                        total -= popcount(silent) + 2 * popcount(against)
                    own = bit(shifted(old, i * width), j)
                    is_lost = bit(shifted(old_gaps, i * width), j)
                    # The margin for its present value, of whose two own ballots one is taken back.
                    margin = (-total if own else total) - np.int64(is_lost ^ ONE)
                    flips = np.uint64(margin < 0)
                    is_found = is_lost & np.uint64(margin != 0)
                    for a, b in ((i, j), (j, i)):
                        toggle(shifted(z, a * width), b, flips)
                        toggle(shifted(gaps, a * width), b, is_found)
                    changed |= flips | is_found
            if not changed:
                break
