"""Energies of packed logical states, by table look-up or term by term."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paritylab.kernels.bits import ONE, bit, word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import WIDTH, Pointer, load, pointer, shifted, signs, splat, store
from paritylab.kernels.planes import to_planes
from paritylab.problems.ground import all_states
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows

_LARGEST_TABLE = 512
_SLOT_BITS = 10
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio, as in Fibonacci hashing.


class RecentEnergies(NamedTuple):
    """The energies of states that were met lately. The readouts of a chain repeat many states."""

    states: np.ndarray  # (slots, W)
    energies: np.ndarray  # NaN marks an empty slot.


def no_recent_energies(nodes: int) -> RecentEnergies:
    """Make an empty memory, which serves one problem and one thread."""
    slots = 1 << _SLOT_BITS
    return RecentEnergies(np.zeros((slots, word_count(nodes)), np.uint64), np.full(slots, np.nan))


@lru_cache(maxsize=4)
def energy_table(problem: Problem) -> np.ndarray:
    """Tabulate partial fields: table[i, b, v] = Σ J_ij Z_j over the spins j > i of byte b.

    Here v is the value of that byte in the packed state.
    """
    upper = np.triu(problem.field_free)
    padded = np.pad(upper, ((0, 0), (0, -len(upper) % 8))).reshape(len(upper), -1, 8)
    return np.ascontiguousarray(np.einsum("ibk,vk->ibv", padded, all_states(8)))


def packed_energies(problem: Problem, states: np.ndarray) -> np.ndarray:
    """Compute the energies of packed states (n, W) by the faster of the two methods."""
    return (tabled_energies if has_table(problem) else term_energies)(problem, states)


@lru_cache(maxsize=8)
def has_table(problem: Problem) -> bool:
    """Tell whether a table can hold the problem, and is faster than summing its terms."""
    is_dense = (16 if problem.K <= 32 else 4) * np.count_nonzero(problem.J) >= problem.K**2
    return not problem.higher and problem.K <= _LARGEST_TABLE and bool(is_dense)


def tabled_energies(problem: Problem, states: np.ndarray) -> np.ndarray:
    """Compute energies by table look-up. The problem must have no higher terms."""
    if problem.has_fields:  # The table starts with a reference spin, so all move up by one place.
        wide = np.pad(states, ((0, 0), (1, word_count(problem.K + 1) - states.shape[1])))
        states = wide[:, 1:] << ONE | wide[:, :-1] >> np.uint64(63)
    known = listed_energies(problem, len(states))
    energies = known.take(states[:, 0].view(np.int64)) if len(known) else _summed(problem, states)
    return energies + problem.offset


def first_lowest(problem: Problem, candidates: np.ndarray) -> np.ndarray:
    """In each row of packed states (n, candidates, W), choose the first of lowest energy."""
    count, each, width = candidates.shape
    energies = packed_energies(problem, candidates.reshape(-1, width)).reshape(count, each)
    is_lowest = energies <= energies.min(axis=1, keepdims=True) + problem.tolerance
    return candidates[np.arange(count), is_lowest.argmax(axis=1)]


def listed_energies(problem: Problem, lookups: int) -> np.ndarray:
    """List the energies of all states, unless there are too few look-ups to repay that."""
    nodes = len(problem.field_free)
    return _all_energies(problem) if nodes <= 16 and 8 * lookups >= 1 << nodes else np.empty(0)


def _summed(problem: Problem, logical: np.ndarray) -> np.ndarray:
    table, energies = energy_table(problem), np.empty(len(logical))
    _energies(table, no_recent_energies(len(table)), np.ascontiguousarray(logical), energies)
    return energies


@lru_cache(maxsize=8)
def _all_energies(problem: Problem) -> np.ndarray:
    return _summed(problem, np.arange(1 << len(problem.field_free), dtype=np.uint64)[:, None])


@helper
def _sum_fields(table: Pointer, nodes: int, state: Pointer) -> float:
    size = (nodes + 7) >> 3
    energy = 0.0
    for i in range(nodes - 1):
        field = 0.0
        for b in range((i + 1) >> 3, size):
            value = np.int64(state[b >> 3] >> np.uint64(8 * (b & 7))) & 255
            field += table[(i * size + b) * 256 + value]
        energy += field * (1 - 2 * np.int64(bit(state, i)))
    return energy


@helper
def tabled_energy(table: np.ndarray, recent: RecentEnergies, state: Pointer) -> float:
    """Give the energy of one packed state from ``energy_table``, without the offset."""
    width, hashed = recent.states.shape[1], np.uint64(0)
    for w in range(width):
        hashed = (hashed ^ state[w]) * _SCRAMBLE
    slot = np.int64(hashed >> np.uint64(64 - _SLOT_BITS))
    held, energies = shifted(pointer(recent.states), slot * width), pointer(recent.energies)
    differences = np.uint64(0)
    for w in range(width):
        differences |= held[w] ^ state[w]
        held[w] = state[w]
    if differences or np.isnan(energies[slot]):
        energies[slot] = _sum_fields(pointer(table), len(table), state)
    return energies[slot]


@kernel
def _energies(
    table: np.ndarray, recent: RecentEnergies, states: np.ndarray, out: np.ndarray
) -> None:
    """Write the tabled energy of each packed state to ``out``."""
    for n in range(len(states)):
        state = shifted(pointer(states), n * states.shape[1])
        out[n] = tabled_energy(table, recent, state)


def term_energies(problem: Problem, states: np.ndarray) -> np.ndarray:
    """Compute energies term by term. This works for any size and any order."""
    terms, coefficients = problem.term_arrays
    planes = to_planes(states, problem.K)
    energies = np.empty(64 * planes.shape[1])
    _term_energies(terms, coefficients, planes, len(states), energies)
    return energies[: len(states)] + problem.offset


@kernel
def _term_energies(
    terms: Rows, coefficients: np.ndarray, planes: np.ndarray, count: int, energies: np.ndarray
) -> None:
    """Sum the terms for 64 states at a time, from one word of each bit plane."""
    firsts, members, out = pointer(terms.starts), pointer(terms.entries), pointer(energies)
    for first in range(0, count, 64):
        column = shifted(pointer(planes), first >> 6)
        used = min(64, count - first)
        for lane in range(0, used, WIDTH):
            store(out, first + lane, splat(out, 0))
        for t in range(len(coefficients)):
            odd = np.uint64(0)
            value = splat(out, coefficients[t])
            for k in range(firsts[t], firsts[t + 1]):
                odd ^= column[members[k] * planes.shape[1]]
            for lane in range(0, used, WIDTH):
                term = value * signs(out, odd >> np.uint64(lane))
                store(out, first + lane, load(out, first + lane) + term)
