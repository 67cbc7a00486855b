"""The form in which every model reaches the samplers."""

from dataclasses import dataclass

import numpy as np

from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows
from paritylab.support.checks import weight
from paritylab.support.errors import InputError

ABSENT = -1
ORDER = 4


@dataclass(frozen=True, eq=False)
class Hamiltonian:
    """H(z) = offset + Σ_t coefficients[t]·Π z[members[t]], sampled with weight exp(−H).

    A row of ``members`` holds a term's spins, then ``ABSENT``, and has at least four places.
    ``identity`` names the instance and the parameters, and enters the seed of every chain.
    """

    size: int
    coefficients: np.ndarray
    members: np.ndarray
    offset: float
    identity: str

    def __post_init__(self) -> None:
        if not np.abs(self.coefficients).sum() < 1e290:
            raise InputError("beta or gamma is so large that the energy overflows; lower it")

    def energy(self, spins: np.ndarray) -> np.ndarray:
        """H of spins (..., size)."""
        return products(spins, self.members) @ self.coefficients + self.offset


def products(spins: np.ndarray, members: np.ndarray) -> np.ndarray:
    """For spins (..., N), the product over each row of ``members``; ``ABSENT`` counts as +1."""
    padded = np.concatenate([spins, np.ones((*spins.shape[:-1], 1), np.int8)], axis=-1)
    result = padded[..., members[:, 0]]
    for column in members.T[1:]:
        result *= padded[..., column]
    return result


def terms(*columns: np.ndarray) -> np.ndarray:
    """Rows of ``members`` from one array of spins for each place in the term."""
    members = np.full((len(columns[0]), ORDER), ABSENT)
    members[:, : len(columns)] = np.stack(columns, axis=1)
    return members


def stacked(*tables: np.ndarray) -> np.ndarray:
    """Tables of members, one below the other."""
    width = max(ORDER, *(table.shape[1] for table in tables))
    margins = (((0, 0), (0, width - table.shape[1])) for table in tables)
    pieces = zip(tables, margins, strict=True)
    return np.concatenate([np.pad(t, margin, constant_values=ABSENT) for t, margin in pieces])


def logical_hamiltonian(problem: Problem, beta: float) -> Hamiltonian:
    """β times the problem's own energy, with no encoding."""
    beta = weight("beta", beta)
    i, j = np.nonzero(np.triu(problem.J))
    fielded = np.flatnonzero(problem.h)
    return Hamiltonian(
        problem.K,
        beta * np.concatenate([problem.J[i, j], problem.h[fielded], list(problem.higher.values())]),
        stacked(terms(i, j), terms(fielded), Rows.of(problem.higher).padded()),
        beta * problem.offset,
        f"logical {problem.digest} {beta!r}",
    )
