"""The three strategies for QAC readouts: (a) energy, (b) best replica, (c) majority vote."""

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.result import Decoded
from paritylab.encodings.triangle import fits_triangle
from paritylab.kernels.bits import ONE, bit, pack, toggle, unpack, word_count
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer, shifted
from paritylab.problems.energy import energy_table, tabled_energy
from paritylab.problems.problem import Problem, checked_problem
from paritylab.support.checks import one_of, spin_array
from paritylab.support.errors import InputError

STRATEGIES = ("energy-minimisation", "best-replica", "majority-vote")
# Kernels know a strategy by its place in that list.
ENERGY_MINIMISATION, BEST_REPLICA, MAJORITY_VOTE = range(3)


def decode_replicas(
    words: np.ndarray, strategy: str, problem: Problem, replicas: int
) -> tuple[np.ndarray, np.ndarray]:
    """Packed logical states, after the reference spin if there is one, and their validity."""
    table = energy_table(problem)
    logical = np.zeros((len(words), word_count(len(table))), np.uint64)
    valid = np.ones(len(words), np.bool_)
    copies = np.empty((replicas, logical.shape[1]), np.uint64)
    which = STRATEGIES.index(strategy)
    _decode(words, which, problem.K, table, problem.tolerance, copies, logical, valid)
    return logical, valid


def _without_tables(
    copies: np.ndarray, strategy: str, problem: Problem
) -> tuple[np.ndarray, np.ndarray]:
    """The same for a problem too large for a table of energies, or of higher order."""
    first, always = copies[:, 0], np.ones(len(copies), np.bool_)
    if strategy == STRATEGIES[ENERGY_MINIMISATION]:
        return first.copy(), (copies == first[:, None]).all(axis=(1, 2))
    if strategy == STRATEGIES[MAJORITY_VOTE]:
        return np.sign(2 * copies.sum(axis=1) + first).astype(np.int8), always
    energies = problem.energy(copies)
    lowest = energies <= energies.min(axis=1, keepdims=True) + problem.tolerance
    return copies[np.arange(len(copies)), lowest.argmax(axis=1)], always


def decode_qac(readouts: ArrayLike, strategy: str, *, problem: Problem) -> Decoded:
    """Decode ±1 readouts (..., R·K), in which spin i of replica r is column r·K + i.

    "energy-minimisation" reports the first replica, valid only if all replicas agree.
    "best-replica" reports the replica of lowest energy. "majority-vote" votes spin by spin, and
    a tie goes to the first replica, so that no sign is favoured.

    >>> pl.decode_qac([1, -1, 1, 1, 1, -1], "majority-vote", problem=pl.Problem.random(2)).logical
    array([ 1, -1], dtype=int8)
    """
    strategy = one_of("strategy", strategy, STRATEGIES)
    spins = spin_array("readouts", readouts)
    replicas, left = divmod(spins.shape[-1], checked_problem(problem).K)
    if left or not replicas:
        raise InputError(
            f"readouts have {spins.shape[-1]} spins, which is no multiple of the problem's "
            f"{problem.K}; check that they belong together"
        )
    if fits_triangle(problem):
        words = pack(spins.reshape(-1, spins.shape[-1]))
        packed, valid = decode_replicas(words, strategy, problem, replicas)
        logical = unpack(packed, len(problem.field_free))[:, -problem.K :]
    else:
        logical, valid = _without_tables(spins.reshape(-1, replicas, problem.K), strategy, problem)
    logical = logical.reshape(*spins.shape[:-1], problem.K)
    physical = (
        spins.copy() if strategy == STRATEGIES[ENERGY_MINIMISATION] else np.tile(logical, replicas)
    )
    return Decoded(physical, logical, valid.reshape(spins.shape[:-1]))


@kernel
def _decode(
    words: np.ndarray,
    strategy: int,
    K: int,
    table: np.ndarray,
    tolerance: float,
    copies: np.ndarray,
    logical: np.ndarray,
    valid: np.ndarray,
) -> None:
    (replicas, width), nodes = copies.shape, len(table)
    for n in range(len(words)):
        readout = shifted(pointer(words), n * words.shape[1])
        out = shifted(pointer(logical), n * width)
        if strategy == BEST_REPLICA:
            lowest = np.inf
            for r in range(replicas):
                copy = shifted(pointer(copies), r * width)
                for w in range(width):
                    copy[w] = 0
                for i in range(K):
                    toggle(copy, nodes - K + i, bit(readout, r * K + i))
                energy = tabled_energy(pointer(table), nodes, copy)
                if energy < lowest - tolerance:
                    lowest = energy
                    for w in range(width):
                        out[w] = copy[w]
            continue
        for i in range(K):
            first, against = bit(readout, i), np.int64(0)
            for r in range(1, replicas):
                against += np.int64(bit(readout, r * K + i) ^ first)
            if strategy == ENERGY_MINIMISATION:
                valid[n] &= against == 0
            elif 2 * against > replicas:
                first ^= ONE
            toggle(out, nodes - K + i, first)
