"""Quantum annealing correction: R replicas of a problem, tied by ferromagnetic penalties.

Spin i of replica r is physical spin r·K + i.
"""

from collections.abc import Hashable, Sequence

import numpy as np

from paritylab.encodings.hamiltonian import ABSENT, Hamiltonian, logical_hamiltonian, stacked, terms
from paritylab.encodings.layout import MAX_SPINS, Layout
from paritylab.problems.problem import Problem
from paritylab.support.checks import fits_in_memory, one_of, weight, whole
from paritylab.support.errors import InputError

PENALTIES = ("star", "chain")
MAX_REPLICAS = 1024


def links(K: int, replicas: int, penalty: str) -> tuple[np.ndarray, np.ndarray]:
    """The penalised pairs: each replica to the first (Eq. 37) or to the one before it (Eq. 38)."""
    later = np.arange(K, K * replicas)
    return (later % K if one_of("penalty", penalty, PENALTIES) == "star" else later - K), later


def replica_layout(variables: Sequence[Hashable], replicas: int, penalty: str) -> Layout:
    """The replicas as a layout, whose checks are their ties."""
    K, (first, second) = len(variables), links(len(variables), replicas, penalty)
    if K * replicas > MAX_SPINS:
        raise InputError(
            f"the replicas have over {MAX_SPINS:,} spins, which is the limit; use fewer"
        )
    ties = zip(first.tolist(), second.tolist(), strict=True)
    return Layout([(v,) for v in range(K)] * replicas, checks=ties, variables=variables)


def qac_hamiltonian(
    problem: Problem, beta: float, gamma: float, replicas: int, penalty: str = "star"
) -> Hamiltonian:
    """βH_enc + γH_pen (Eq. 40)."""
    gamma, replicas = weight("gamma", gamma), whole("replicas", replicas, 1, MAX_REPLICAS)
    penalty = one_of("penalty", penalty, PENALTIES)
    one = logical_hamiltonian(problem, beta)
    fits_in_memory("the replicas' couplings", 400 * replicas * len(one.members), "use fewer")
    copies = [
        np.where(one.members == ABSENT, ABSENT, one.members + r * problem.K)
        for r in range(replicas)
    ]
    ties = terms(*links(problem.K, replicas, penalty))
    return Hamiltonian(
        problem.K * replicas,
        np.concatenate([np.tile(one.coefficients, replicas), np.full(len(ties), -gamma / 2)]),
        stacked(*copies, ties),
        replicas * one.offset + gamma * len(ties) / 2,
        f"qac {penalty} {replicas} {one.identity} {gamma!r}",
    )
