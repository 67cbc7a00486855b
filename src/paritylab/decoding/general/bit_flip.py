"""Repeated majority votes of the checks."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.general.bases import as_it_stands, filled_in
from paritylab.decoding.options import Rounds
from paritylab.decoding.triangle.lines import from_lines, packed_lines
from paritylab.decoding.triangle.votes import repeated_vote, vote_with_gaps
from paritylab.kernels.bits import ONE, bit, toggle
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.problems.terms import Rows


@decoder("bit-flip", needs=Needs.CHECKS, sees=Sees.READOUT, follows_gauge=True)
def bit_flip(code: Code, *, rounds: Rounds = 5) -> Kernel:
    """Flip each spin of whose checks most are violated, and repeat.

    On the triangle a round is ``mvd``. Elsewhere checks overlap unevenly, and flipping all such
    spins at once would spread an error. So the widest majority goes first.
    """
    layout = code.layout

    def decode(batch: Batch) -> PlaneEstimate:
        words = from_planes(filled_in(layout, batch), batch.shots)
        checks, checks_of = layout.voting_checks, layout.voting_checks_of_spins
        work = np.empty(len(checks.starts), np.int32), np.empty(layout.size, np.int32)
        _flip(words, rounds, checks, checks_of, *work)
        return as_it_stands(layout, batch._replace(spins=to_planes(words, layout.size)))

    return decode


@bit_flip.on(Needs.TRIANGLE)
def _on_the_triangle(code: Code, *, rounds: int) -> Kernel:
    return repeated_vote(code.triangle, rounds)


@bit_flip.on(Needs.MANY_PAIRS)
def _with_gaps(code: Code, *, rounds: int) -> Kernel:
    layout = code.triangle

    def decode(batch: Batch) -> PlaneEstimate:
        lines, lost = (
            packed_lines(layout, p, batch.shots) for p in (filled_in(layout, batch), batch.lost)
        )
        voted = from_lines(vote_with_gaps(lines, lost, rounds))
        return as_it_stands(layout, batch._replace(spins=voted))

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
    """Flip, in each round, the spins whose checks vote against them.

    ``votes`` is +1 for a violated check and −1 for any other. A spin's ``gain`` is the sum of the
    votes of its checks.
    """
    starts, spins = pointer(checks.starts), pointer(checks.entries)
    firsts, own = pointer(checks_of.starts), pointer(checks_of.entries)
    votes = pointer(violations)
    gain = pointer(margins)
    size = len(margins)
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
