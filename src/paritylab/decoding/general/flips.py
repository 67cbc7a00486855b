"""``bit-flip`` on any checks."""

import numpy as np

from paritylab.decoding.general.bases import filled_in, from_estimate
from paritylab.decoding.general.graph import Graph
from paritylab.decoding.packed import PackedEstimate, WordDecoder
from paritylab.decoding.triangle.votes import MAX_ROUNDS
from paritylab.kernels.bits import ONE, bit, toggle
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.problems.terms import Rows
from paritylab.support.checks import whole


def bit_flip(graph: Graph, *, rounds: int = 5) -> WordDecoder:
    """Flip spins of whose checks more than half are violated, the widest majority first.

    Checks overlap unevenly here, so flipping all such spins at once would spread an error.
    """
    rounds, checks = whole("rounds", rounds, 0, MAX_ROUNDS), graph.checks()
    checks_of = checks.transposed(graph.size)

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        physical = filled_in(graph, words, lost).copy()
        work = np.empty(len(checks.starts), np.int32), np.empty(graph.size, np.int32)
        _flip(physical, rounds, checks, checks_of, *work)
        return from_estimate(graph, physical, lost)

    return decode


@kernel
def _flip(
    words: np.ndarray,
    rounds: int,
    checks: Rows,
    checks_of: Rows,
    violations: np.ndarray,
    margins: np.ndarray,
) -> None:
    """``votes`` is +1 for a violated check and −1 for another; a spin's ``gain`` is their sum."""
    starts, spins = pointer(checks.starts), pointer(checks.entries)
    firsts, own = pointer(checks_of.starts), pointer(checks_of.entries)
    votes, gain, size = pointer(violations), pointer(margins), len(margins)
    for n in range(len(words)):
        state = pointer(words[n])
        for spin in range(size):
            gain[spin] = 0
        for check in range(len(checks.starts) - 1):
            odd = np.uint64(0)
            for k in range(starts[check], starts[check + 1]):
                odd ^= bit(state, np.int64(spins[k]))
            votes[check] = 2 * np.int64(odd) - 1
            for k in range(starts[check], starts[check + 1]):
                gain[spins[k]] += votes[check]
        for _ in range(rounds):
            level = 1 << 30
            while level > 0:
                widest = 0
                for spin in range(size):
                    widest = max(widest, gain[spin])
                level = min(level - 1, widest)
                for spin in range(size if level else 0):
                    if gain[spin] >= level:
                        toggle(state, spin, ONE)
                        for j in range(firsts[spin], firsts[spin + 1]):
                            votes[own[j]] = -votes[own[j]]
                            for k in range(starts[own[j]], starts[own[j] + 1]):
                                gain[spins[k]] += 2 * votes[own[j]]
