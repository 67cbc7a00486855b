"""The class Hamiltonian, in which every encoding reaches the samplers and the annealers."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.problems.terms import Rows
from paritylab.support.checks import weight
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError


@dataclass(frozen=True, eq=False)
class Hamiltonian:
    """H = β·H_loc + γ·H_pen, over ``size`` spins of which the first are those of ``layout``.

    With Π_t the product of the spins in row t of ``terms``,
    H_loc = ``local_offset`` + Σ_t local[t]·Π_t, and H_pen likewise with ``penalty``.
    A sampler draws states with weight exp(−H). An annealer has a schedule in place of β and γ.
    ``name``, with β and γ filled in, enters the seed of every chain, and so must never change.
    """

    layout: Layout
    size: int
    terms: Rows
    local: np.ndarray
    penalty: np.ndarray
    local_offset: float
    penalty_offset: float
    name: str
    beta: float = 1.0
    gamma: float = 1.0

    @classmethod
    def of(
        cls, layout: Layout, terms: Rows, values: np.ndarray, offset: float, name: str
    ) -> "Hamiltonian":
        """Build a Hamiltonian with these terms in H_loc. H_pen counts the violated checks."""
        signs = layout.check_signs
        return cls(
            layout,
            layout.size,
            terms.followed_by(layout.check_rows),
            np.append(values, np.zeros(len(signs))),
            np.append(np.zeros(len(values)), -signs / 2),
            offset,
            len(signs) / 2,
            name,
        )

    def at(self, beta: float, gamma: float) -> "Hamiltonian":
        """Return the same Hamiltonian with the weights β and γ."""
        weighted = replace(self, beta=weight("beta", beta), gamma=weight("gamma", gamma))
        with np.errstate(over="ignore"):
            if not np.abs(weighted.coefficients).sum() < 1e290:
                raise InputError("beta or gamma is so large that the energy overflows; lower it")
        return weighted

    @property
    def identity(self) -> str:
        return self.name.format(beta=self.beta, gamma=self.gamma)

    @cached_property
    def coefficients(self) -> np.ndarray:
        return self.beta * self.local + self.gamma * self.penalty

    @property
    def offset(self) -> float:
        return self.beta * self.local_offset + self.gamma * self.penalty_offset

    def energy(self, spins: np.ndarray) -> np.ndarray:
        """Compute H for spins with shape (..., size)."""
        return self.terms.products(spins) @ self.coefficients + self.offset

    @property
    def local_fields(self) -> np.ndarray:
        """The coefficient in H_loc of each spin by itself."""
        is_field = self.terms.lengths == 1
        spins = self.terms.entries[self.terms.starts[:-1][is_field]]
        return np.bincount(spins, self.local[is_field], self.size).astype(np.float64)

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The strongest fields that H_loc and H_pen can put on one spin."""
        local, penalty = (
            np.bincount(self.terms.entries, np.abs(values).repeat(self.terms.lengths), 1).max()
            for values in (self.local, self.penalty)
        )
        return float(local), float(penalty)

    @cached_property
    def digest(self) -> str:
        """A hash of the terms, which enters the seeds of anneals."""
        arrays = (*self.terms, self.local, self.penalty)
        return short_hash(b"".join(array.tobytes() for array in arrays) + b"%d" % self.size)
