"""The rejection-free chain on any Hamiltonian: QAC, unencoded problems, the toy model."""

import numpy as np

from paritylab._jit import kernel
from paritylab._lanes import pointer, shifted
from paritylab.codes.hamiltonian import Hamiltonian
from paritylab.sampling import tickets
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
from paritylab.sampling.tickets import (
    add_tickets,
    draw_ticket,
    part_ticket_stands,
    rescale,
    scan,
    too_deep,
)


class GeneralEngine:
    def __init__(self, hamiltonian: Hamiltonian) -> None:
        self._tables = FieldTables(hamiltonian)
        self._levels = tickets.tree_levels(hamiltonian.size)

    def advance(self, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray) -> None:
        size = spins.shape[1]
        _advance(
            spins,
            streams,
            flips,
            self._tables.arrays,
            self._tables.unit,
            tickets.ticket_scale(size),
            self._levels,
            new_state(size),
            np.empty(self._levels[-1], np.int32),
            np.empty(size),
        )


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
    count, depth, leaves = spins.shape[1], len(level_starts) - 1, np.int64(0)
    z, fields = pointer(state[0]), pointer(state[1])
    tree, levels, work = pointer(sums), pointer(level_starts), pointer(scratch)
    starts, effects, last = pointer(tables[0]), pointer(tables[1]), pointer(tables[2])
    for chain in range(len(spins)):
        stream = shifted(pointer(streams), chain * STATE_WORDS)
        set_spins(pointer(spins[chain]), count, z, fields, tables)
        for node in range(len(sums)):
            tree[node] = 0
        total = np.int64(0)
        for k in range(count):
            held = np.int64(rate(k, z, fields, unit) * scale) + 1
            add_tickets(tree, levels, leaves, depth, k, held)
            total += held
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
            for e in range(starts[spin], starts[spin + 1] + 1):
                itself = e == starts[spin + 1]
                if itself or last[e]:
                    k = spin if itself else effects[4 * e]
                    change = np.int64(rate(k, z, fields, unit) * scale) + 1 - tree[k]
                    add_tickets(tree, levels, leaves, depth, k, change)
                    total += change
        for k in range(count):
            spins[chain, k] = z[k]
