"""Local fields of any Hamiltonian, kept exactly as spins flip.

Coefficients become 60-bit fixed-point integers, finer than a float64, so that updates by
differences never drift. The field of spin k is ∂H/∂z_k, and flipping it costs −2·z_k·field.
"""

import math
from itertools import permutations

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.jit import helper, rare
from paritylab.kernels.lanes import Pointer, pointer
from paritylab.problems.terms import Rows

Tables = tuple[np.ndarray, ...]
ORDER = 4  # The most spins of a term that is not a long one.
_STEP = math.log(2) / 256
_WHOLE = np.array([2.0**-n for n in range(1100)])
_PART = np.array([2.0 ** (-n / 256) for n in range(256)])


class FieldTables:
    """For each spin, the effects of its flip and the neighbours whose rates it changes.

    An effect is (target, the two other members of the term, weight). The spin numbered ``size`` is
    a constant +1 that stands in for absent members. A term of more than four spins has one record,
    (length, weight, spins), and each of its spins lists where that record is. Everything is in one
    array, in which spin k's effects begin at ``starts[2k]`` and its list at ``starts[2k + 1]``.
    """

    def __init__(self, hamiltonian: Hamiltonian) -> None:
        size, terms = hamiltonian.size, hamiltonian.terms
        # A sum's last bit depends on its order, and seeded chains on that bit. So the order is
        # fixed: the pairs of H_loc, its other terms, and then H_pen.
        used = np.argsort(np.where(hamiltonian.penalty, 2, terms.lengths != 2), kind="stable")
        used = used[hamiltonian.coefficients[used] != 0]
        members = terms.padded(ORDER)[used] % (size + 1)
        coefficients = hamiltonian.coefficients[used]
        width = members.shape[1]
        reach = np.bincount(members.ravel(), np.abs(coefficients).repeat(width), size + 1)[:size]
        self.unit = max(float(reach.max()), 1e-200) * 2.0**-60
        weights = np.rint(coefficients / self.unit).astype(np.int64)

        all_plus = np.zeros(size + 1, np.int64)
        np.add.at(all_plus[:size], members[members < size], weights.repeat((members < size).sum(1)))
        is_long = (members[:, ORDER:] < size).any(axis=1)
        effects = _effects(members[~is_long, :ORDER], weights[~is_long], size)
        long_terms = [term[term < size] for term in members[is_long]]
        records = [[len(t), 2 * w, *t] for t, w in zip(long_terms, weights[is_long], strict=True)]
        lists = Rows.of(long_terms).transposed(size)
        places = 4 * len(effects) + len(lists.entries) + np.cumsum([0, *map(len, records)])

        # Each number gets the index in `starts` of the stretch that it belongs to.
        owners = np.append(
            2 * effects[:, 0].repeat(4), 2 * np.arange(size).repeat(lists.lengths) + 1
        )
        order = np.argsort(owners, kind="stable")
        table = np.append(effects[:, 1:], places[lists.entries])[order]
        table = np.concatenate([table, *records]).astype(np.int64)
        starts = np.searchsorted(owners[order], np.arange(2 * size + 1))
        self.arrays: Tables = starts, table, *_neighbours(effects, long_terms, lists), all_plus


def _effects(members: np.ndarray, weights: np.ndarray, size: int) -> np.ndarray:
    """List rows of (spin, target, other, other, weight), sorted by spin and target."""
    effects = []
    for a, b in permutations(range(ORDER), 2):
        order = [a, b, *(c for c in range(ORDER) if c not in (a, b))]
        real = (members[:, order[:2]] < size).all(axis=1)
        effects.append(np.column_stack([members[real][:, order], 2 * weights[real]]))
    rows = np.concatenate(effects)
    return rows[np.lexsort((rows[:, 1], rows[:, 0]))]


def _neighbours(
    effects: np.ndarray, long_terms: list[np.ndarray], lists: Rows
) -> tuple[np.ndarray, np.ndarray]:
    size = len(lists.lengths)
    pairs = [effects[:, 0] * size + effects[:, 1]]
    for spin in np.flatnonzero(lists.lengths):
        own = lists.entries[lists.starts[spin] : lists.starts[spin + 1]]
        pairs.append(spin * size + np.setdiff1d(np.concatenate([long_terms[t] for t in own]), spin))
    spins, neighbours = np.divmod(np.unique(np.concatenate(pairs)), size)
    return np.searchsorted(spins, np.arange(size + 1)), neighbours


def new_state(size: int) -> np.ndarray:
    """Allocate room for one chain's spins, in row 0, and its fields, in row 1."""
    return np.empty((2, size + 1), np.int64)


@rare
def _flip_long_terms(
    spin: int, z: Pointer, fields: Pointer, starts: Pointer, effects: Pointer
) -> None:
    for e in range(starts[2 * spin + 1], starts[2 * spin + 2]):
        record = effects[e]
        term = effects[record + 1]
        spins = range(record + 2, record + 2 + effects[record])
        for k in spins:
            term *= z[effects[k]]
        for k in spins:
            fields[effects[k]] += term * z[effects[k]] * (effects[k] != spin)


@helper
def flip(spin: int, z: Pointer, fields: Pointer, starts: Pointer, effects: Pointer) -> None:
    value = -z[spin]
    z[spin] = value
    for e in range(starts[2 * spin], starts[2 * spin + 1], 4):
        fields[effects[e]] += value * z[effects[e + 1]] * z[effects[e + 2]] * effects[e + 3]
    if starts[2 * spin + 1] < starts[2 * spin + 2]:
        _flip_long_terms(spin, z, fields, starts, effects)


@helper
def set_spins(spins: Pointer, count: int, z: Pointer, fields: Pointer, tables: Tables) -> None:
    for k in range(count + 1):
        z[k] = 1
        fields[k] = tables[4][k]
    for k in range(count):
        if spins[k] < 0:
            flip(k, z, fields, pointer(tables[0]), pointer(tables[1]))


@helper
def log_rate(spin: int, z: Pointer, fields: Pointer, unit: float) -> float:
    """Compute the logarithm of the Metropolis acceptance min(1, exp(−ΔH))."""
    gain = z[spin] * fields[spin]
    return (gain & (gain >> 63)) * (2 * unit)  # min(0, gain), which LLVM would make a branch.


@helper
def rate(spin: int, z: Pointer, fields: Pointer, unit: float) -> float:
    """Compute exp(``log_rate``) as 2^(−n/256)·exp(rest), with no branch to mispredict."""
    cost = min(-log_rate(spin, z, fields, unit), 750.0)
    n = np.uint64(np.int64(cost * (1 / _STEP)))
    x = np.int64(n) * _STEP - cost
    rest = 1 + x + x * x * (1 / 2 + x * (1 / 6) + x * x * (1 / 24 + x * (1 / 120)))
    return _WHOLE[n >> np.uint64(8)] * _PART[n & np.uint64(255)] * rest


@helper
def is_below_rate(number: float, spin: int, z: Pointer, fields: Pointer, unit: float) -> bool:
    """Tell whether a number is less than ``rate``. A power of two settles most small rates."""
    # 1.44 is a little less than 1/ln 2, so the power of two is never below the rate.
    halvings = np.uint64(np.int64(min(-log_rate(spin, z, fields, unit), 750.0) * 1.44))
    return number < _WHOLE[halvings] and number < rate(spin, z, fields, unit)
