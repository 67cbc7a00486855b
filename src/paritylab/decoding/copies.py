"""Decoders for layouts that only copy each logical spin, as chains and replicas do.

These decoders are the paper's three strategies for QAC. A tie always goes to the first copy that
was read, so that no sign is favoured.
"""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate, code_states
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.copy_votes import Votes, votes_of
from paritylab.decoding.decoder import Sees, decoder
from paritylab.kernels.planes import flags, from_planes
from paritylab.problems.energy import first_lowest


@decoder(
    "energy-minimisation",
    needs=Needs.COPIES,
    sees=Sees.READOUT,
    also_called="discard",
    follows_gauge=True,
)
def energy_minimisation(code: Code) -> Kernel:
    """Keep the readout unchanged. It is valid only if all copies of every spin agree."""

    def decode(batch: Batch) -> PlaneEstimate:
        votes = Votes(code.layout, batch)
        physical = batch.spins | votes.first[code.layout.term_rows.entries] & batch.lost
        all_agree = flags(~np.bitwise_or.reduce(votes.broken), batch.shots)
        return PlaneEstimate(physical, votes.first, all_agree & votes.are_fixed)

    return decode


@decoder("best-replica", needs=Needs.REPLICAS, sees=Sees.PROBLEM, follows_gauge=True)
def best_replica(code: Code) -> Kernel:
    """Choose the first replica of lowest energy. A lost spin takes its other copies' vote."""
    layout = code.layout

    def decode(batch: Batch) -> PlaneEstimate:
        planes = batch.spins
        valid = np.ones(batch.shots, np.bool_)
        if batch.lost.any():
            votes = Votes(layout, batch)
            planes = planes | votes.majority()[layout.term_rows.entries] & batch.lost
            valid = votes.are_fixed
        replicas = [
            from_planes(own, batch.shots) for own in planes.reshape(-1, layout.K, planes.shape[1])
        ]
        return code_states(layout, first_lowest(code.known_problem, np.stack(replicas, 1)), valid)

    return decode


@decoder(
    "majority-vote", needs=Needs.COPIES, sees=Sees.READOUT, follows_gauge=True, uses_weights=True
)
def majority_vote(code: Code) -> Kernel:
    """Give each logical spin the value that most of its copies have."""

    def decode(batch: Batch) -> PlaneEstimate:
        votes = votes_of(code.layout, batch)
        logical = votes.majority()
        return PlaneEstimate(logical[code.layout.term_rows.entries], logical, votes.are_fixed)

    return decode


STRATEGIES = (energy_minimisation, best_replica, majority_vote)
