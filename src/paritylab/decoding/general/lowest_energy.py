"""The decoder ``lowest-energy``, which chooses among candidates by the problem's energy."""

from functools import cache
from typing import Annotated

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate, code_states
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.copy_votes import votes_of
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.general.bases import is_fixed
from paritylab.decoding.general.search import StateSearch
from paritylab.decoding.options import count
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.planes import from_planes
from paritylab.problems.energy import first_lowest
from paritylab.problems.problem import Problem


@decoder(
    "lowest-energy",
    needs=Needs.CHECKS,
    sees=Sees.PROBLEM,
    follows_gauge=True,
    improves_on="nearest",
    uses_weights=True,
)
def lowest_energy(code: Code, *, candidates: Annotated[int, count(1, 1000)] = 16) -> Kernel:
    """Search as `nearest` does, and keep the state of lowest energy among those it meets.

    On chains and replicas, a spin whose copies disagree follows its local field.
    """
    # The workflow builds every decoder to check it, and should not wait for a kernel to do so.
    layout = code.layout
    search = cache(lambda: StateSearch(layout))

    def decode(batch: Batch) -> PlaneEstimate:
        states = first_lowest(code.known_problem, search().run(batch, candidates - 1))
        return code_states(layout, states, is_fixed(layout, from_planes(batch.lost, batch.shots)))

    return decode


@lowest_energy.on(Needs.COPIES)
def _on_copies(code: Code) -> Kernel:
    """Keep the unbroken chains, and let each broken one follow the field of the decided spins.

    The chain in the strongest field is decided first, as in D-Wave's ``MinimizeEnergy``.
    """
    layout, problem = code.layout, code.known_problem

    def decode(batch: Batch) -> PlaneEstimate:
        counted = votes_of(layout, batch)
        votes, whole = (
            unpack(from_planes(p, batch.shots), layout.K)
            for p in (counted.majority(), counted.unbroken)
        )
        logical = votes * (whole < 0)
        fields = logical @ problem.J + problem.h
        while len(rows := np.flatnonzero((logical == 0).any(axis=1))):
            own = fields[rows] + _higher_fields(problem, logical[rows])
            chosen = np.where(logical[rows] == 0, np.abs(own), -1).argmax(axis=1)
            field = own[np.arange(len(rows)), chosen]
            values = np.where(
                np.abs(field) > problem.tolerance, -np.sign(field), votes[rows, chosen]
            )
            logical[rows, chosen] = values
            fields[rows] += values[:, None] * problem.J[chosen]
        return code_states(layout, pack(logical), counted.are_fixed)

    return decode


def _higher_fields(problem: Problem, logical: np.ndarray) -> np.ndarray:
    """Sum the fields of the higher terms. A spin that is still undecided has the value 0."""
    fields = np.zeros(logical.shape)
    for term, value in problem.higher.items():
        for v in term:
            fields[:, v] += value * logical[:, [u for u in term if u != v]].prod(axis=1)
    return fields
