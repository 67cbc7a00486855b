"""Count the votes of each spin's copies, which are the qubits of a chain or the replicas."""

from functools import lru_cache

import numpy as np

from paritylab.decoding.batches import Batch
from paritylab.decoding.counting import compare_rows, counter
from paritylab.decoding.weights import are_alike
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.planes import flags, to_planes

_TIE_BREAK = 1e-5  # The share of its weight by which the first copy counts more.


@lru_cache(maxsize=8)
def _copies(layout: Layout) -> np.ndarray:
    """Return a table whose row n holds the nth copy of each logical spin."""
    return layout.term_rows.transposed(layout.K).padded().T


class Votes:
    """The votes of a batch, as planes with a row for each logical spin.

    ``first`` is the first copy that was read, and ``unbroken`` marks where all copies agree.
    ``are_fixed`` says for each readout whether at least one copy of every spin was read.
    """

    def __init__(self, layout: Layout, batch: Batch) -> None:
        copies = _copies(layout)
        # The last plane is for the −1 that fill up short chains, which are never read.
        spins, read = (np.pad(p, ((0, 1), (0, 0)))[copies] for p in (batch.spins, ~batch.lost))
        seen = np.bitwise_or.accumulate(read)
        self.first = spins[0] | np.bitwise_or.reduce(spins[1:] & ~seen[:-1])
        self._against = (spins ^ self.first) & read
        self._agreeing = read & ~self._against
        self.unbroken = seen[-1] & ~np.bitwise_or.reduce(self._against)
        self.broken = seen[-1] & ~self.unbroken
        self.are_fixed = flags(np.bitwise_and.reduce(seen[-1, copies[0] >= 0]), batch.shots)

    def majority(self) -> np.ndarray:
        """Return the majority.

        The first copy loses where #against + (L − #agreeing) exceeds L, the length of the longest
        chain.
        """
        length, K, columns = self._against.shape
        ballots = np.concatenate([self._against, ~self._agreeing]).reshape(-1, columns)
        rows = np.full((K + 1, 2 * length), -1)
        rows[:K] = np.arange(len(ballots)).reshape(-1, K).T
        contests = np.column_stack([np.arange(K), np.full(K, K), np.full(K, -1)])
        return self.first ^ compare_rows(ballots, rows, contests, counter(length + 1, length + 1))


class WeightedVotes:
    """The votes of a batch whose spins have unequal weights, with the interface of ``Votes``.

    ``sums`` (shots, K) adds the copies' values times their weights, and so is the logarithm of the
    odds for +1. A chain counts as ``unbroken`` if its dissenting copies together weigh less than
    half of its most trusted copy.
    """

    def __init__(self, layout: Layout, batch: Batch) -> None:
        copies = _copies(layout)
        spins, read = (unpack(words, layout.size) for words in batch.packed())
        signed = np.pad(spins * (read > 0) * batch.weights, ((0, 0), (0, 1)))
        self.sums, first, total, strongest = np.zeros((4, batch.shots, layout.K))
        for nth_copies in copies:
            ballots = signed[:, nth_copies]
            self.sums += ballots
            first += ballots * (first == 0)
            total += np.abs(ballots)
            np.maximum(strongest, np.abs(ballots), out=strongest)
        self._clarity = total - np.abs(self.sums) - strongest
        self.sums += _TIE_BREAK * first
        self.are_fixed = total[:, copies[0] >= 0].min(axis=1) > 0

    @property
    def unbroken(self) -> np.ndarray:
        return to_planes(pack(self._clarity), self.sums.shape[1])

    def majority(self) -> np.ndarray:
        return to_planes(pack(self.sums), self.sums.shape[1])


def votes_of(layout: Layout, batch: Batch) -> Votes | WeightedVotes:
    """Count the votes of a batch, or weigh them if its weights differ."""
    return (Votes if are_alike(batch.weights) else WeightedVotes)(layout, batch)
