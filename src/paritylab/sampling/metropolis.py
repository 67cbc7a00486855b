"""Metropolis chains that propose a spin at random, with rejections kept or discarded."""

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import four_words, pointer, scaled_below
from paritylab.sampling.fields import FieldTables, Tables, flip, is_below_rate, new_state, set_spins
from paritylab.sampling.streams import STATE_WORDS, next_uniform, next_word
from paritylab.support.errors import InputError

REJECTED = -1
_PATIENCE = 10**8


class MetropolisEngine:
    holds_rejections = True

    def __init__(self, hamiltonian: Hamiltonian) -> None:
        self._tables = FieldTables(hamiltonian)

    def advance(self, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray) -> None:
        tables = self._tables
        state = new_state(spins.shape[1])
        discard = not self.holds_rejections
        if not _advance(spins, streams, flips, tables.arrays, tables.unit, discard, state):
            raise InputError(
                f"a rejection-discarded chain rejected {_PATIENCE:,} proposals in a row; "
                "the rejection-free algorithm samples the same law without waiting"
            )


class RejectionDiscardedEngine(MetropolisEngine):
    holds_rejections = False


@kernel
def _advance(
    spins: np.ndarray,
    streams: np.ndarray,
    flips: np.ndarray,
    tables: Tables,
    unit: float,
    discard: bool,
    state: np.ndarray,
) -> bool:
    """Write each step's flipped spin, or ``REJECTED``, to ``flips``. False if a chain is stuck."""
    count = spins.shape[1]
    z, fields = pointer(state[0]), pointer(state[1])
    starts, effects = pointer(tables[0]), pointer(tables[1])
    stream, out = four_words(), pointer(flips)
    for chain in range(len(spins)):
        for word in range(STATE_WORDS):
            stream[word] = pointer(streams)[chain * STATE_WORDS + word]
        set_spins(pointer(spins[chain]), count, z, fields, tables)
        for step in range(flips.shape[1]):
            flipped = REJECTED
            for _ in range(_PATIENCE if discard else 1):
                spin = scaled_below(next_word(stream), count)
                is_downhill = z[spin] * fields[spin] >= 0
                if is_downhill or is_below_rate(next_uniform(stream), spin, z, fields, unit):
                    flip(spin, z, fields, starts, effects)
                    flipped = spin
                    break
            if discard and flipped == REJECTED:
                return False
            out[chain * flips.shape[1] + step] = flipped
        for word in range(STATE_WORDS):
            pointer(streams)[chain * STATE_WORDS + word] = stream[word]
        for k in range(count):
            spins[chain, k] = z[k]
    return True
