"""Local fields of any Hamiltonian, kept exactly as spins flip.

Coefficients become 60-bit fixed-point integers, finer than a float64, so that updates by
differences never drift. The field of spin k is ∂H/∂z_k, and flipping it costs −2·z_k·field.
"""

import math

import numpy as np

from paritylab.codes.hamiltonian import ABSENT, ORDER, Hamiltonian
from paritylab.kernels.jit import helper
from paritylab.kernels.lanes import Pointer, pointer

Tables = tuple[np.ndarray, ...]
_STEP = math.log(2) / 256
_WHOLE = np.array([2.0**-n for n in range(1100)])
_PART = np.array([2.0 ** (-n / 256) for n in range(256)])


class FieldTables:
    """For each spin, the effects of its flip and the neighbours whose rates that changes.

    An effect is (target, the two other members of the term, weight). Spin number ``size`` is a
    constant +1 that stands in for absent members.
    """

    def __init__(self, hamiltonian: Hamiltonian) -> None:
        size = hamiltonian.size
        used = hamiltonian.coefficients != 0
        members = np.where(hamiltonian.members == ABSENT, size, hamiltonian.members)[used]
        coefficients = hamiltonian.coefficients[used]
        reach = np.bincount(members.ravel(), np.abs(coefficients).repeat(ORDER), size + 1)[:size]
        self.unit = max(float(reach.max()), 1e-200) * 2.0**-60
        weights = np.rint(coefficients / self.unit).astype(np.int64)

        all_plus = np.zeros(size + 1, np.int64)
        np.add.at(all_plus[:size], members[members < size], weights.repeat((members < size).sum(1)))
        orders = [
            [a, b, *(c for c in range(ORDER) if c not in (a, b))]
            for a in range(ORDER)
            for b in range(ORDER)
            if a != b
        ]
        effects = []
        for order in orders:
            real = (members[:, order[:2]] < size).all(axis=1)
            effects.append(np.column_stack([members[real][:, order], 2 * weights[real]]))
        rows = np.concatenate(effects)
        rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
        starts = np.searchsorted(rows[:, 0], np.arange(size + 1))
        spins, neighbours = np.divmod(np.unique(rows[:, 0] * size + rows[:, 1]), size)
        firsts = np.searchsorted(spins, np.arange(size + 1))
        self.arrays: Tables = starts, rows[:, 1:].copy(), firsts, neighbours, all_plus


def new_state(size: int) -> np.ndarray:
    """Room for one chain's spins (row 0) and fields (row 1)."""
    return np.empty((2, size + 1), np.int64)


@helper
def flip(spin: int, z: Pointer, fields: Pointer, starts: Pointer, effects: Pointer) -> None:
    value = -z[spin]
    z[spin] = value
    for e in range(4 * starts[spin], 4 * starts[spin + 1], 4):
        fields[effects[e]] += value * z[effects[e + 1]] * z[effects[e + 2]] * effects[e + 3]


@helper
def set_spins(spins: Pointer, count: int, z: Pointer, fields: Pointer, tables: Tables) -> None:
    for k in range(count + 1):
        z[k], fields[k] = 1, tables[4][k]
    for k in range(count):
        if spins[k] < 0:
            flip(k, z, fields, pointer(tables[0]), pointer(tables[1]))


@helper
def log_rate(spin: int, z: Pointer, fields: Pointer, unit: float) -> float:
    """The logarithm of the Metropolis acceptance min(1, exp(−ΔH))."""
    gain = z[spin] * fields[spin]
    return (gain & (gain >> 63)) * (2 * unit)  # min(0, gain), which LLVM would make a branch.


@helper
def rate(spin: int, z: Pointer, fields: Pointer, unit: float) -> float:
    """exp(``log_rate``) as 2^(−n/256)·exp(rest), with no branch for the CPU to guess wrong."""
    cost = min(-log_rate(spin, z, fields, unit), 750.0)
    n = np.uint64(np.int64(cost * (1 / _STEP)))
    x = np.int64(n) * _STEP - cost
    rest = 1 + x + x * x * (1 / 2 + x * (1 / 6) + x * x * (1 / 24 + x * (1 / 120)))
    return _WHOLE[n >> np.uint64(8)] * _PART[n & np.uint64(255)] * rest
