"""Quantum annealing correction: R replicas of a problem, tied by ferromagnetic penalties.

Spin i of replica r is physical spin r·K + i. One replica is the problem with no encoding.
"""

from collections.abc import Hashable, Sequence

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.layout import Assembled, Layout
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows
from paritylab.support.checks import fits_in_memory, one_of, whole

PENALTIES = ("star", "chain")
MAX_REPLICAS = 1024


def replica_layout(variables: Sequence[Hashable], replicas: int, penalty: str = "star") -> Layout:
    """Build the layout of the replicas.

    Its checks tie each replica to the first one (Eq. 37), or to the one before it (Eq. 38).
    """
    K = len(variables)
    spins = np.arange(K * replicas)
    later = spins[K:]
    ties = np.column_stack([later % K if penalty == "star" else later - K, later])
    return Assembled(Rows.of_table(spins[:, None] % K), variables, Rows.of_table(ties))


def _copied(problem: Problem, replicas: int, penalty: str, name: str) -> Encoding:
    layout = replica_layout(problem.labels, replicas, penalty)
    terms, values = problem.term_arrays
    starts = np.append(0, np.tile(terms.lengths, replicas).cumsum())
    spins = terms.entries + problem.K * np.arange(replicas, dtype=np.int32)[:, None]
    copies = Rows(starts, spins.ravel())
    offset = replicas * problem.offset
    hamiltonian = Hamiltonian.of(layout, copies, np.tile(values, replicas), offset, name)
    return Encoding(layout, problem, hamiltonian)


def replicated(problem: Problem, replicas: int, penalty: str = "star") -> Encoding:
    """Encode the problem in replicas, with the Hamiltonian of the paper's Eq. 40."""
    replicas = whole("replicas", replicas, 1, MAX_REPLICAS)
    penalty = one_of("penalty", penalty, PENALTIES)
    fits_in_memory("the replicas' couplings", 400 * replicas * len(problem.terms), "use fewer")
    name = f"qac {penalty} {replicas} logical {problem.digest} {{beta!r}} {{gamma!r}}"
    return _copied(problem, replicas, penalty, name)


def unencoded(problem: Problem) -> Encoding:
    """Treat the problem itself as an encoding, with one replica."""
    return _copied(problem, 1, "star", f"logical {problem.digest} {{beta!r}}")
