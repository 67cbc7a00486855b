"""What these decoders know of a code.

They work without the layout's signs, so that all +1 is a code state, and lost spins come as +1.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.planes import from_planes, to_planes
from paritylab.encodings.elimination import Structure
from paritylab.encodings.fitting import Code
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import pack
from paritylab.problems.terms import Rows
from paritylab.support.checks import finite_array
from paritylab.support.errors import InputError

_TRIANGLES_A_SPIN = 3


@dataclass(frozen=True, eq=False)
class Graph:
    """``signs`` are packed. ``checks`` finds those that vote, which may take a moment."""

    structure: Structure
    signs: np.ndarray
    checks: Callable[[], Rows]

    @property
    def size(self) -> int:
        return self.structure.size

    def encode(self, logical: np.ndarray) -> np.ndarray:
        """Packed logical states to packed code states."""
        terms, planes = self.structure.terms, to_planes(logical, self.structure.K)
        return from_planes(combined_rows(planes, terms, np.bitwise_xor), len(logical))


def combined_rows(planes: np.ndarray, rows: Rows, operation: np.ufunc) -> np.ndarray:
    """For each row, the planes that it lists, joined by the operation."""
    lengths = rows.lengths
    result = np.zeros((len(lengths), planes.shape[1]), np.uint64)
    if len(rows.entries):
        result[lengths > 0] = operation.reduceat(
            planes[rows.entries], rows.starts[:-1][lengths > 0]
        )
    return result


def _table_rows(table: np.ndarray) -> Rows:
    return Rows(np.arange(len(table) + 1) * table.shape[1], table.astype(np.int32).ravel())


def _some_triangles(triangle: Triangle) -> Rows:
    """A complete set through node 0, and a few more for each spin."""
    (i, j), index = triangle.pairs, triangle.index
    drawn = np.random.default_rng(0).integers(0, triangle.nodes, (_TRIANGLES_A_SPIN, triangle.size))
    nodes = np.concatenate([np.column_stack([i, j, k]) for k in (*drawn, 0 * i)])
    nodes = np.unique(np.sort(nodes), axis=0)
    i, j, k = nodes[(np.diff(nodes) > 0).all(axis=1)].T
    return _table_rows(np.column_stack([index[i, j], index[i, k], index[j, k]]))


@lru_cache(maxsize=8)
def graph_of(code: Code) -> Graph:
    if isinstance(code, Triangle):
        structure = Structure.of(_table_rows(np.column_stack(code.pairs)), code.nodes)
        checks = _some_triangles(code)
        return Graph(structure, pack(np.ones((1, code.size))), lambda: checks)
    return Graph(code.structure, pack(code.signs[None]), lambda: code.voting_checks)


def error_rates(graph: Graph, error_rate: ArrayLike) -> np.ndarray:
    rates = finite_array("error_rate", error_rate)
    if rates.shape not in ((), (graph.size,)):
        raise InputError(f"error_rate must be one number, or {graph.size}: one a physical spin")
    if not ((rates > 0) & (rates < 1)).all():
        raise InputError("error_rate must lie strictly between 0 and 1")
    return np.broadcast_to(rates.clip(1e-12, 1 - 1e-12), graph.size)


def spin_weights(graph: Graph, error_rate: ArrayLike | None) -> np.ndarray:
    """What it costs to overrule each spin, as integers: ln[(1 − p)/p] on a fine scale."""
    if error_rate is None:
        return np.ones(graph.size, np.int64)
    rates = error_rates(graph, error_rate)
    return np.rint(2**20 * np.log((1 - rates) / rates)).astype(np.int64)
