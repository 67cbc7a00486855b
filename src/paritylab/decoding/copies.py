"""Decoders for layouts that only copy each logical spin: a minor embedding's chains, or replicas.

They are the paper's three strategies for QAC. A tie always goes to the first copy that was read, so
that no sign is favoured.
"""

from functools import lru_cache

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate, code_states
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.counting import compare_rows, counter
from paritylab.decoding.decoder import Sees, decoder
from paritylab.encodings.layout import Layout
from paritylab.kernels.planes import flags, from_planes
from paritylab.problems.energy import first_lowest


@lru_cache(maxsize=8)
def _copies(layout: Layout) -> np.ndarray:
    """Row n holds the nth copy of each logical spin."""
    return layout.term_rows.transposed(layout.K).padded().T


class Votes:
    """Planes with a row for each logical spin: its ``first`` copy that was read, and where it is
    ``unbroken``. ``are_fixed`` says of each readout whether every chain had a copy read.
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
        """The first copy is overruled where #against + (L − #agreeing) exceeds the length L."""
        length, K, columns = self._against.shape
        ballots = np.concatenate([self._against, ~self._agreeing]).reshape(-1, columns)
        rows = np.full((K + 1, 2 * length), -1)
        rows[:K] = np.arange(len(ballots)).reshape(-1, K).T
        contests = np.column_stack([np.arange(K), np.full(K, K), np.full(K, -1)])
        return self.first ^ compare_rows(ballots, rows, contests, counter(length + 1, length + 1))


@decoder(
    "energy-minimisation",
    needs=Needs.COPIES,
    sees=Sees.READOUT,
    also_called="discard",
    follows_gauge=True,
)
def energy_minimisation(code: Code) -> Kernel:
    """Keep the readout, which is valid only if all copies of every spin agree."""

    def decode(batch: Batch) -> PlaneEstimate:
        votes = Votes(code.layout, batch)
        physical = batch.spins | votes.first[code.layout.term_rows.entries] & batch.lost
        all_agree = flags(~np.bitwise_or.reduce(votes.broken), batch.shots)
        return PlaneEstimate(physical, votes.first, all_agree & votes.are_fixed)

    return decode


@decoder("best-replica", needs=Needs.REPLICAS, sees=Sees.PROBLEM, follows_gauge=True)
def best_replica(code: Code) -> Kernel:
    """The first replica of lowest energy. A lost spin takes the vote of its other copies."""
    layout = code.layout

    def decode(batch: Batch) -> PlaneEstimate:
        planes, valid = batch.spins, np.ones(batch.shots, np.bool_)
        if batch.lost.any():
            votes = Votes(layout, batch)
            planes, valid = (
                planes | votes.majority()[layout.term_rows.entries] & batch.lost,
                votes.are_fixed,
            )
        replicas = [
            from_planes(own, batch.shots) for own in planes.reshape(-1, layout.K, planes.shape[1])
        ]
        return code_states(layout, first_lowest(code.known_problem, np.stack(replicas, 1)), valid)

    return decode


@decoder("majority-vote", needs=Needs.COPIES, sees=Sees.READOUT, follows_gauge=True)
def majority_vote(code: Code) -> Kernel:
    """The copies of each logical spin vote on it."""

    def decode(batch: Batch) -> PlaneEstimate:
        votes = Votes(code.layout, batch)
        logical = votes.majority()
        return PlaneEstimate(logical[code.layout.term_rows.entries], logical, votes.are_fixed)

    return decode


STRATEGIES = (energy_minimisation, best_replica, majority_vote)
