"""A problem in an encoding: H_loc and H_pen over its physical spins."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from paritylab.encodings.fitting import layout_fields
from paritylab.encodings.layout import Layout
from paritylab.encodings.replicas import MAX_REPLICAS, replica_layout
from paritylab.encodings.triangle import layout_of, local_fields
from paritylab.placing.chips import clique_embedding
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows, Term
from paritylab.support.checks import fits_in_memory, whole
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError


@dataclass(frozen=True, eq=False)
class Model:
    """Up to constants, H_loc = Σ_t local[t]·Π_t and H_pen = Σ_t penalty[t]·Π_t.

    Π_t is the product of the spins in row t of ``terms``. ``layout`` says how to decode the
    spins, and is None for the triangle.
    """

    size: int
    terms: Rows
    local: np.ndarray
    penalty: np.ndarray
    layout: Layout | None

    @classmethod
    def of(
        cls,
        size: int,
        local: dict[Term, float],
        checks: np.ndarray,
        signs: np.ndarray,
        layout: Layout | None,
    ) -> "Model":
        """H_pen counts the rows of ``checks`` whose product is not their sign."""
        rows = [term for term, value in local.items() if value]
        values = [local[term] for term in rows]
        rows += [tuple(spin for spin in check if spin >= 0) for check in checks.tolist()]
        penalty = np.append(np.zeros(len(values)), -signs / 2)
        return cls(size, Rows.of(rows), np.append(values, np.zeros(len(signs))), penalty, layout)

    @cached_property
    def digest(self) -> str:
        arrays = (*self.terms, self.local, self.penalty)
        return short_hash(b"".join(array.tobytes() for array in arrays) + b"%d" % self.size)

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The strongest fields that H_loc and H_pen can put on one spin."""
        local, penalty = (
            np.bincount(self.terms.entries, np.abs(values).repeat(self.terms.lengths)).max(
                initial=0
            )
            for values in (self.local, self.penalty)
        )
        return float(local), float(penalty)


def _on_layout(layout: Layout, local: dict[Term, float]) -> Model:
    return Model.of(layout.size, local, layout.check_table, layout.check_signs, layout)


def _fields(values: np.ndarray) -> dict[Term, float]:
    return {(spin,): value for spin, value in enumerate(values.tolist())}


def triangle_model(problem: Problem) -> Model:
    triangle, fields = layout_of(problem), _fields(local_fields(problem))
    return Model.of(triangle.size, fields, triangle.check_table, triangle.check_signs, None)


def layout_model(problem: Problem, layout: Layout) -> Model:
    return _on_layout(layout, _fields(layout_fields(layout, problem)))


def plain_model(problem: Problem) -> Model:
    """No encoding."""
    terms, values = problem.term_arrays
    layout = replica_layout(problem.labels, 1, "star")
    return Model(problem.K, terms, values, np.zeros_like(values), layout)


def replica_model(problem: Problem, replicas: int, penalty: str) -> Model:
    layout = replica_layout(problem.labels, whole("replicas", replicas, 1, MAX_REPLICAS), penalty)
    fits_in_memory("the replicas' couplings", 400 * replicas * len(problem.terms), "use fewer")
    local = {
        tuple(v + r * problem.K for v in term): value
        for r in range(replicas)
        for term, value in problem.terms.items()
    }
    return _on_layout(layout, local)


def chain_model(problem: Problem, chip: str, chip_size: int | None) -> Model:
    """Each field is shared among its chain's qubits, and each coupling among its couplers."""
    if problem.higher:
        raise InputError(
            f"{chip} has only pair terms, and this problem has higher ones; use a parity layout"
        )
    embedding = clique_embedding(problem.K, chip, chip_size)
    owners = embedding.owners
    layout = Layout(
        [(v,) for v in owners],
        labels=embedding.qubits,
        checks=embedding.bonds,
        variables=problem.labels,
    )
    local = _fields((problem.h / np.bincount(owners))[owners])
    for (u, v), couplers in embedding.couplers.items():
        local |= dict.fromkeys(couplers, problem.J[u, v] / len(couplers))
    return _on_layout(layout, local)
