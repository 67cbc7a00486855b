"""Count the votes of each spin's copies, which are the qubits of a chain or the replicas."""

from functools import lru_cache

import numpy as np

from paritylab.decoding.batches import Batch
from paritylab.decoding.counting import compare_rows, counter
from paritylab.encodings.layout import Layout
from paritylab.kernels.planes import flags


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

        The first copy loses where #against + (L − #agreeing) exceeds L.

        L is the length of the longest chain.
        """
        length, K, columns = self._against.shape
        ballots = np.concatenate([self._against, ~self._agreeing]).reshape(-1, columns)
        rows = np.full((K + 1, 2 * length), -1)
        rows[:K] = np.arange(len(ballots)).reshape(-1, K).T
        contests = np.column_stack([np.arange(K), np.full(K, K), np.full(K, -1)])
        return self.first ^ compare_rows(ballots, rows, contests, counter(length + 1, length + 1))
