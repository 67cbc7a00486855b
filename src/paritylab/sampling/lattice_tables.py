"""The tables and the working memory of the rejection-free chain on the triangle.

Spin (i, j) sits in cell (i + 1, j) of a square grid with an empty border. A cell's entry is a byte
with five bits: the spin's own value and the parities of the four squares around it. The entry
indexes the cell's table of rates. Empty cells hold no tickets.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.lanes import aligned_zeros
from paritylab.sampling import weighted_choice
from paritylab.sampling.lane_choice import LANES
from paritylab.sampling.streams import STATE_WORDS

SMALL = 16  # The least side of the grid. It holds the paper's size.


class Lattice(NamedTuple):
    """The tables of one Hamiltonian."""

    stride: int  # The side of the grid.
    cells: np.ndarray  # The cell of each spin.
    spins: np.ndarray  # The spin in each cell.
    levels: np.ndarray  # Where each level of a tree starts.
    tickets: np.ndarray  # By cell and entry.
    rates: np.ndarray  # By spin and entry.
    logs: np.ndarray
    scale: float


class LaneMemory(NamedTuple):
    """The chains in the lanes, and working memory."""

    grids: np.ndarray  # (LANES, cells)
    trees: np.ndarray  # (LANES, nodes)
    streams: np.ndarray  # (LANES, STATE_WORDS)
    # Vector instructions need copies in which the lanes lie side by side.
    tops: np.ndarray  # (17, LANES): the top level of each tree, and then the drawn nodes.
    generators: np.ndarray  # (STATE_WORDS + 1, LANES): the streams, and then their last words.
    values: np.ndarray  # A grid with a margin, for the spins of a chain that enters.
    rates: np.ndarray  # Those of one chain.


@lru_cache(maxsize=8)
def _geometry(nodes: int) -> tuple[int, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the first fields of ``Lattice``, and each entry's satisfied less violated checks."""
    layout = Triangle(nodes)
    i, j = layout.pairs
    stride = max(SMALL, nodes + 1)
    cells = (i + 1) * stride + j
    spins = np.zeros(stride**2, np.int32)
    spins[cells] = np.arange(layout.size)
    is_plaquette = np.zeros((nodes + 1, nodes + 1), np.int8)
    is_plaquette[layout.corners[0] + 1, layout.corners[1] + 1] = 1
    around = [is_plaquette[i + down, j + right] for down in (0, 1) for right in (0, 1)]
    signs = (1 - 2 * (np.arange(32) >> np.arange(1, 5)[:, None] & 1)).astype(np.int8)
    balance = np.einsum("qs,qe->se", np.array(around), signs)
    return stride, cells, spins, weighted_choice.tree_levels(stride**2), balance


def lattice_of(hamiltonian: Hamiltonian) -> Lattice:
    layout = hamiltonian.layout
    assert isinstance(layout, Triangle)
    stride, cells, spins, levels, balance = _geometry(layout.nodes)
    scale = weighted_choice.ticket_scale(layout.size)
    fields = hamiltonian.beta * hamiltonian.local_fields
    own_signs = 1 - 2 * (np.arange(32) & 1)
    cost = float(hamiltonian.gamma) * balance - 2 * fields[:, None] * own_signs
    logs = np.minimum(0, -cost)
    rates = np.exp(logs)
    tickets = np.zeros((stride**2, 32), np.int32)
    tickets[cells] = (rates * scale).astype(np.int32) + 1
    return Lattice(stride, cells, spins, levels, tickets, rates, logs, scale)


def new_room(lattice: Lattice) -> LaneMemory:
    area = lattice.stride**2 // 32 * 32 + 32  # Whole vectors, with room after the last cell.
    trees = aligned_zeros((LANES, int(lattice.levels[-1])), np.int32)
    trees[:, -16] = 1  # A lane without a chain still draws, and must stay inside its tree.
    return LaneMemory(
        np.empty((LANES, area), np.uint8),
        trees,
        np.zeros((LANES, STATE_WORDS), np.uint64),
        aligned_zeros((17, LANES), np.int32),
        aligned_zeros((STATE_WORDS + 1, LANES), np.uint64),
        np.zeros(area + 2 * lattice.stride + 2, np.uint8),
        np.empty(len(lattice.cells)),
    )
