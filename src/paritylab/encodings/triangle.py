"""The full parity (LHZ) triangle: one physical spin z_ij = Z_i Z_j for each pair of nodes.

The nodes are the logical spins. A problem with fields has one more, the reference spin 0, which
gives the extended layout. Physical spins are in ``numpy.triu_indices(nodes, 1)`` order.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from paritylab.encodings.hamiltonian import ABSENT, Hamiltonian, products, terms
from paritylab.problems.problem import Problem, optional_problem
from paritylab.support.checks import spin_array, weight
from paritylab.support.errors import InputError

MIN_NODES = 3
MAX_VARIABLES = 512
_OTHER_LAYOUT = "pass layout=Layout.for_problem(problem), or --layout derived, for a spin a term"


@dataclass(frozen=True)
class Triangle:
    nodes: int

    @property
    def size(self) -> int:
        return self.nodes * (self.nodes - 1) // 2

    @cached_property
    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        rows, columns = np.triu_indices(self.nodes, 1)
        return rows, columns

    @cached_property
    def index(self) -> np.ndarray:
        """index[i, j] is the spin of the pair; the diagonal, fixed at +1, is ``ABSENT``."""
        index = np.full((self.nodes, self.nodes), ABSENT)
        index[self.pairs] = index.T[self.pairs] = np.arange(self.size)
        return index

    @cached_property
    def corners(self) -> tuple[np.ndarray, np.ndarray]:
        """The pair (i, j) at the upper left of each plaquette."""
        rows, columns = np.triu_indices(self.nodes - 1, 1)
        return rows, columns

    @cached_property
    def plaquettes(self) -> np.ndarray:
        """The spins of each plaquette. One that touches the diagonal has three."""
        i, j = self.corners
        at = self.index
        return terms(at[i, j], at[i, j + 1], at[i + 1, j + 1], at[i + 1, j])

    @property
    def check_table(self) -> np.ndarray:
        return self.plaquettes

    @property
    def check_signs(self) -> np.ndarray:
        return np.ones(len(self.plaquettes), np.int8)

    @cached_property
    def triangles(self) -> np.ndarray:
        """The spins of each weight-three check."""
        i, j, k = np.array(list(combinations(range(self.nodes), 3))).T
        return np.stack([self.index[i, j], self.index[j, k], self.index[i, k]], axis=1)

    def line(self, node: int) -> np.ndarray:
        """The spins on a node's logical line. Flipping them all flips that logical spin."""
        return np.delete(self.index[node], node)

    def encode(self, logical: np.ndarray) -> np.ndarray:
        return logical[..., self.pairs[0]] * logical[..., self.pairs[1]]

    def matrix(self, physical: np.ndarray) -> np.ndarray:
        """Spins (..., N) as symmetric matrices with a unit diagonal."""
        return np.where(self.index == ABSENT, 1, physical[..., self.index]).astype(physical.dtype)

    def syndromes(self, physical: np.ndarray) -> np.ndarray:
        return products(physical, self.plaquettes)

    def penalty(self, physical: np.ndarray) -> np.ndarray:
        """H_pen, the number of violated plaquettes."""
        return (self.syndromes(physical) < 0).sum(axis=-1)


@lru_cache(maxsize=16)
def layout_of_nodes(nodes: int) -> Triangle:
    if nodes < MIN_NODES:
        raise InputError(
            "too few spins to encode: the parity layout needs at least three, or two with fields"
        )
    return Triangle(nodes)


def check_size(count: int) -> None:
    if count > MAX_VARIABLES:
        raise InputError(
            f"{count} variables are past the full triangle's limit of {MAX_VARIABLES}; "
            f"{_OTHER_LAYOUT}"
        )


def fits_triangle(problem: Problem) -> bool:
    return problem.K <= MAX_VARIABLES and not problem.higher


def layout_of(problem: Problem) -> Triangle:
    check_size(problem.K)
    if problem.higher:
        raise InputError(f"the triangle holds no terms of three or more spins; {_OTHER_LAYOUT}")
    return layout_of_nodes(len(problem.field_free))


def layout_of_width(width: int, problem: Problem | None = None) -> Triangle:
    """The layout with ``width`` physical spins, which must be the problem's if one is given."""
    if problem is not None:
        layout = layout_of(problem)
        if layout.size != width:
            fields = "with fields" if problem.has_fields else "without fields"
            raise InputError(
                f"readouts have {width} spins, but a problem of {problem.K} variables {fields} "
                f"has {layout.size} on the triangle; check that they belong together, or give "
                "their layout"
            )
        return layout
    below = max((1 + math.isqrt(1 + 8 * width)) // 2, MIN_NODES)
    if below > MAX_VARIABLES + 1:
        check_size(below)
    if Triangle(below).size != width:
        fits = " or ".join(f"{Triangle(n).size} (K = {n})" for n in (below, below + 1))
        raise InputError(
            f"readouts have {width} spins, which is no K(K-1)/2 with K at least {MIN_NODES}; "
            f"widths that fit: {fits}; other chips need their layout"
        )
    return layout_of_nodes(below)


def encode(Z: ArrayLike, problem: Problem | None = None) -> np.ndarray:
    """The code states (..., N) of logical spins (..., K), in the layout of ``problem`` if given.

    >>> pl.encode([1, -1, -1]).tolist()
    [-1, -1, 1]
    """
    problem = optional_problem(problem)
    spins = spin_array("Z", Z, problem.K if problem else None)
    check_size(spins.shape[-1])
    if problem is not None and layout_of(problem).nodes > problem.K:
        spins = np.insert(spins, 0, 1, axis=-1)
    return layout_of_nodes(spins.shape[-1]).encode(spins)


def local_fields(problem: Problem) -> np.ndarray:
    """The field on each physical spin: H_loc(z) = z @ local_fields."""
    return problem.field_free[layout_of(problem).pairs]


@dataclass(frozen=True, eq=False)
class ParityHamiltonian(Hamiltonian):
    """βH_loc + γH_pen, with the structure that the fast sampler needs."""

    layout: Triangle
    fields: np.ndarray
    gamma: float


def parity_hamiltonian(problem: Problem, beta: float, gamma: float) -> ParityHamiltonian:
    """Eq. 20. On a code state it equals β times the problem's energy."""
    beta, gamma = weight("beta", beta), weight("gamma", gamma)
    layout = layout_of(problem)
    fields = beta * local_fields(problem)
    count = len(layout.plaquettes)
    return ParityHamiltonian(
        layout.size,
        np.concatenate([fields, np.full(count, -gamma / 2)]),
        np.concatenate([terms(np.arange(layout.size)), layout.plaquettes]),
        beta * problem.offset + gamma * count / 2,
        f"parity {problem.digest} {beta!r} {gamma!r}",
        layout,
        fields,
        gamma,
    )
