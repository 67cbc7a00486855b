"""The rejection-free chain on any Hamiltonian: QAC, unencoded problems, the toy model."""

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, shifted
from paritylab.sampling import weighted_choice
from paritylab.sampling.fields import (
    FieldTables,
    Tables,
    flip,
    log_rate,
    new_state,
    rate,
    set_spins,
)
from paritylab.sampling.streams import STATE_WORDS
from paritylab.sampling.weighted_choice import (
    add_tickets,
    draw_ticket,
    part_ticket_stands,
    rescale,
    scan,
    too_deep,
)


class GeneralEngine:
    holds_rejections = False

    def __init__(self, hamiltonian: Hamiltonian) -> None:
        self._tables = FieldTables(hamiltonian)
        self._levels = weighted_choice.tree_levels(hamiltonian.size)

    def advance(self, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray) -> None:
        size = spins.shape[1]
        _advance(
            spins,
            streams,
            flips,
            self._tables.arrays,
            self._tables.unit,
            weighted_choice.ticket_scale(size),
            self._levels,
            new_state(size),
            np.empty(self._levels[-1], np.int32),
            np.empty(size),
        )


@helper
def _update(
    spin: int,
    z: Pointer,
    fields: Pointer,
    unit: float,
    scale: float,
    tree: Pointer,
    levels: Pointer,
    depth: int,
) -> int:
    """Give a spin the tickets of its present rate, and return the change."""
    held = np.int64(rate(spin, z, fields, unit) * scale) + 1
    change = held - tree[spin]
    tree[spin] = held
    if depth > 1:
        tree[levels[1] + (spin >> 4)] += change
        if depth > 2:
            add_tickets(tree, levels, 2, depth, spin, change)
    return change


@kernel
def _advance(
    spins: np.ndarray,
    streams: np.ndarray,
    flips: np.ndarray,
    tables: Tables,
    unit: float,
    scale: float,
    level_starts: np.ndarray,
    state: np.ndarray,
    sums: np.ndarray,
    scratch: np.ndarray,
) -> None:
    """Advance ``spins`` and ``streams`` in place, and write each step's flipped spin to ``flips``.

    Spin k is flipped with probability proportional to min(1, exp(−ΔH_k)).
    """
    count = spins.shape[1]
    depth = len(level_starts) - 1
    z, fields = pointer(state[0]), pointer(state[1])
    tree, levels, work = pointer(sums), pointer(level_starts), pointer(scratch)
    starts, effects = pointer(tables[0]), pointer(tables[1])
    firsts, neighbours = pointer(tables[2]), pointer(tables[3])
    for chain in range(len(spins)):
        stream = shifted(pointer(streams), chain * STATE_WORDS)
        set_spins(pointer(spins[chain]), count, z, fields, tables)
        for node in range(len(sums)):
            tree[node] = 0
        total = np.int64(0)
        for k in range(count):
            total += _update(k, z, fields, unit, scale, tree, levels, depth)
        for step in range(flips.shape[1]):
            while True:
                spin, ticket = draw_ticket(tree, levels, depth, total, stream)
                if ticket or part_ticket_stands(rate(spin, z, fields, unit) * scale, stream):
                    break
                if too_deep(total, count):
                    for k in range(count):
                        work[k] = log_rate(k, z, fields, unit)
                    spin = scan(work, count, rescale(work, count)[1], stream)
                    break
            flips[chain, step] = spin
            flip(spin, z, fields, starts, effects)
            total += _update(spin, z, fields, unit, scale, tree, levels, depth)
            for n in range(firsts[spin], firsts[spin + 1]):
                total += _update(neighbours[n], z, fields, unit, scale, tree, levels, depth)
        for k in range(count):
            spins[chain, k] = z[k]
