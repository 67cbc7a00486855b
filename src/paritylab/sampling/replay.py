"""Replay a walk from its first state and its flips, to get its states or escape rates."""

import math

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.bits import ONE, pack, toggle
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.sampling.chains import Walk
from paritylab.sampling.fields import (
    FieldTables,
    Tables,
    flip,
    log_rate,
    new_state,
    rate,
    set_spins,
)
from paritylab.sampling.weighted_choice import UNDERFLOW, rescale


def packed_states(walk: Walk) -> np.ndarray:
    """Return the packed state after each step, with shape (chains, steps, W)."""
    start = pack(walk.start)
    states = np.empty((*walk.flips.shape, start.shape[1]), np.uint64)
    _replay(start, walk.flips, states)
    return states


@kernel
def _replay(start: np.ndarray, flips: np.ndarray, out: np.ndarray) -> None:
    """Apply each chain's flips in turn, and write the state after each step to ``out``."""
    for chain in range(len(flips)):
        state = pointer(start[chain])
        for step in range(flips.shape[1]):
            if flips[chain, step] >= 0:
                toggle(state, np.int64(flips[chain, step]), ONE)
            for w in range(start.shape[1]):
                out[chain, step, w] = state[w]


def log_escape_probabilities(hamiltonian: Hamiltonian, walk: Walk) -> np.ndarray:
    """Compute ln α after each step, where α is the mean acceptance over the spins."""
    tables = FieldTables(hamiltonian)
    size = hamiltonian.size
    out = np.empty(walk.flips.shape)
    work = np.empty((2, size))
    _escape(walk.start, walk.flips, tables.arrays, tables.unit, new_state(size), work, out)
    return out


@kernel
def _escape(
    start: np.ndarray,
    flips: np.ndarray,
    tables: Tables,
    unit: float,
    state: np.ndarray,
    work: np.ndarray,
    out: np.ndarray,
) -> None:
    """Follow the fields along each chain, and write ln α after each step to ``out``."""
    count = start.shape[1]
    z = pointer(state[0])
    fields = pointer(state[1])
    rates = work[0]
    logs = pointer(work[1])
    starts, effects = pointer(tables[0]), pointer(tables[1])
    firsts, neighbours = pointer(tables[2]), pointer(tables[3])
    for chain in range(len(flips)):
        set_spins(pointer(start[chain]), count, z, fields, tables)
        for k in range(count):
            rates[k] = rate(k, z, fields, unit)
        for step in range(flips.shape[1]):
            spin = np.int64(flips[chain, step])
            if spin >= 0:
                flip(spin, z, fields, starts, effects)
                rates[spin] = rate(spin, z, fields, unit)
                for n in range(firsts[spin], firsts[spin + 1]):
                    rates[neighbours[n]] = rate(neighbours[n], z, fields, unit)
            shift, total = 0.0, 0.0
            for k in range(count):
                total += rates[k]
            if total < UNDERFLOW:
                for k in range(count):
                    logs[k] = log_rate(k, z, fields, unit)
                shift, total = rescale(logs, count)
            out[chain, step] = shift + math.log(total / count)
