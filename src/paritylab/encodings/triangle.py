"""The full parity (LHZ) triangle: one physical spin z_ij = Z_i Z_j for each pair of nodes.

The nodes are the logical spins. A problem with fields has one more, the reference spin 0, which
gives the extended layout. Physical spins are in ``numpy.triu_indices(nodes, 1)`` order.
"""

import math
from collections.abc import Hashable
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from paritylab.encodings.layout import Assembled
from paritylab.problems.problem import Problem, optional_problem
from paritylab.problems.terms import Rows, Term
from paritylab.support.checks import spin_array
from paritylab.support.errors import InputError

MIN_NODES = 3
MAX_VARIABLES = 512
ABSENT = -1
_TRIPLES_A_SPIN = 3
_OTHER_LAYOUT = (
    "pass layout=Layout.for_problem(problem), or --layout derived, for one spin per term"
)


def pair_count(nodes: int) -> int:
    return nodes * (nodes - 1) // 2


class Triangle(Assembled):
    """The full triangle.

    Its checks are the plaquettes, and its labels are the pairs of nodes.

    ``variables`` name the last nodes. If there is one node more than there are variables, node 0 is
    the reference spin.
    """

    def __init__(self, nodes: int, variables: tuple[Hashable, ...] | None = None) -> None:
        self.nodes = nodes
        names = variables or range(nodes)
        self.pairs: tuple[np.ndarray, ...] = np.triu_indices(nodes, 1)
        # The pair (i, j) at the upper left of each plaquette.
        self.corners: tuple[np.ndarray, ...] = np.triu_indices(nodes - 1, 1)
        # index[i, j] is the spin of the pair. The diagonal, which is fixed at +1, is ABSENT.
        self.index = np.full((nodes, nodes), ABSENT)
        at, (i, j) = self.index, self.corners
        at[self.pairs] = at.T[self.pairs] = np.arange(pair_count(nodes))
        self.plaquettes = np.column_stack([at[i, j], at[i, j + 1], at[i + 1, j + 1], at[i + 1, j]])
        self.reference_spins = nodes - len(names)
        super().__init__(
            Rows.of_table(np.column_stack(self.pairs) - self.reference_spins),
            names,
            Rows.of_table(self.plaquettes),
            labels=list(combinations(range(nodes), 2)),
            positions=np.column_stack(self.pairs) - [0, 1],
        )

    @property
    def if_explicit(self) -> None:
        return None

    @property
    def seed_name(self) -> str:
        return "parity"

    def fields(self, problem: Problem) -> np.ndarray:
        return problem.field_free[self.pairs]

    def some_short_checks(self, count: int) -> Rows:
        if math.comb(self.nodes, 3) <= 1.1 * count:
            return Rows.of_table(self.all_triples)
        drawn = np.random.default_rng(0).integers(0, self.nodes, (count, 3))
        return Rows.of_table(self.triples(drawn))

    def terms_without_a_spin(self, problem: Problem) -> list[Term]:
        return []

    def triples(self, nodes: np.ndarray) -> np.ndarray:
        """Return the weight-three checks on these triples of nodes, without repeated triples."""
        nodes = np.unique(np.sort(nodes), axis=0)
        i, j, k = nodes[(np.diff(nodes) > 0).all(axis=1)].T
        return np.column_stack([self.index[i, j], self.index[i, k], self.index[j, k]])

    @cached_property
    def all_triples(self) -> np.ndarray:
        return self.triples(np.array(list(combinations(range(self.nodes), 3))))

    @cached_property
    def voting_checks(self) -> Rows:
        """A complete set of checks through node 0, and a few more triples for each spin."""
        i, j = self.pairs
        drawn = np.random.default_rng(0).integers(0, self.nodes, (_TRIPLES_A_SPIN, self.size))
        nodes = np.concatenate([np.column_stack([i, j, k]) for k in (*drawn, 0 * i)])
        return Rows.of_table(self.triples(nodes))

    @cached_property
    def short_checks(self) -> list[list[Term]]:
        return [[check] for check in self.voting_checks.tuples()]

    @property
    def complete_checks(self) -> tuple[Term, ...]:
        return self.checks

    def line(self, node: int) -> np.ndarray:
        """Return the spins on a node's logical line. Flipping them all flips that logical spin."""
        return np.delete(self.index[node], node)

    def encode(self, Z: ArrayLike) -> np.ndarray:
        spins = spin_array("Z", Z, self.K)
        spins = np.insert(spins, 0, 1, axis=-1) if self.nodes > self.K else spins
        return spins[..., self.pairs[0]] * spins[..., self.pairs[1]]

    def matrix(self, physical: np.ndarray) -> np.ndarray:
        """Arrange spins (..., N) as symmetric matrices with a unit diagonal."""
        return np.where(self.index == ABSENT, 1, physical[..., self.index]).astype(physical.dtype)

    def syndromes(self, physical: np.ndarray) -> np.ndarray:
        return self.check_rows.products(physical)

    def penalty(self, physical: np.ndarray) -> np.ndarray:
        """Compute H_pen, which is the number of violated plaquettes."""
        return (self.syndromes(physical) < 0).sum(axis=-1)


@lru_cache(maxsize=8)
def triangle_of_nodes(nodes: int, variables: tuple[Hashable, ...] | None = None) -> Triangle:
    if nodes < MIN_NODES:
        raise InputError(
            "too few spins to encode: the parity layout needs at least three, or two with fields"
        )
    return Triangle(nodes, variables)


def _check_size(count: int) -> None:
    if count > MAX_VARIABLES:
        raise InputError(
            f"{count} variables are past the full triangle's limit of {MAX_VARIABLES}; "
            f"{_OTHER_LAYOUT}"
        )


def fits_triangle(problem: Problem) -> bool:
    return problem.K <= MAX_VARIABLES and not problem.higher


def triangle_of(problem: Problem) -> Triangle:
    _check_size(problem.K)
    if problem.higher:
        raise InputError(f"the triangle holds no terms of three or more spins; {_OTHER_LAYOUT}")
    return triangle_of_nodes(problem.K + problem.has_fields, problem.labels)


def triangle_of_width(width: int, problem: Problem | None = None) -> Triangle:
    """Find the triangle with ``width`` physical spins, and check it against the problem."""
    if problem is not None:
        if triangle_of(problem).size != width:
            raise InputError(
                f"readouts have {width} spins, but a problem of {problem.K} variables "
                f"{'with' if problem.has_fields else 'without'} fields has "
                f"{triangle_of(problem).size} on the triangle; check that they belong together, "
                "or give their layout"
            )
        return triangle_of(problem)
    nodes = max((1 + math.isqrt(1 + 8 * width)) // 2, MIN_NODES)
    if nodes > MAX_VARIABLES + 1:
        _check_size(nodes)
    if pair_count(nodes) != width:
        raise InputError(
            f"readouts have {width} spins, which is no K(K-1)/2 with K at least {MIN_NODES}; "
            f"widths that fit: {pair_count(nodes)} (K = {nodes}) or {pair_count(nodes + 1)} "
            f"(K = {nodes + 1}); other chips need their layout"
        )
    return triangle_of_nodes(nodes)


def encode(Z: ArrayLike, problem: Problem | None = None) -> np.ndarray:
    """Encode logical states on the full triangle, which has one spin Z_i Z_j for each pair.

    Parameters
    ----------
    Z
        Logical states of ±1, with shape (..., K). K is at most 512.
    problem
        The problem that the states belong to. If it has fields, the triangle gains a reference spin
        that is fixed at +1. By default there is no reference spin.

    Returns
    -------
    numpy.ndarray
        The code states, as int8 ±1 with shape (..., N), in the order of ``numpy.triu_indices``. N
        is K(K − 1)/2, or K(K + 1)/2 with a reference spin.

    Raises
    ------
    InputError
        If an entry is not ±1, or the states do not fit the problem or a triangle.

    See Also
    --------
    Layout.encode : Encode states on any other layout.

    Examples
    --------
    >>> pl.encode([1, -1, -1]).tolist()
    [-1, -1, 1]
    """
    problem = optional_problem(problem)
    spins = spin_array("Z", Z, problem.K if problem else None)
    _check_size(spins.shape[-1])
    return (triangle_of(problem) if problem else triangle_of_nodes(spins.shape[-1])).encode(spins)
