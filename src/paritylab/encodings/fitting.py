"""A problem on a layout: which layout is meant, whether it suits the problem, and its fields."""

import copy
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import Any

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian, stacked
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import MAX_VARIABLES, MIN_NODES, Triangle, encode, layout_of_width
from paritylab.kernels.bits import unpack
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Term, is_index
from paritylab.support.checks import weight
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError

Code = Triangle | Layout
DERIVED = ("derived", "sparse")


def _places(layout: Layout, problem: Problem) -> dict[int, int]:
    """Each logical spin's position in the problem: by its name, or else by its number."""
    used = sorted({v for term in layout.terms for v in term})
    by_name = {str(label): n for n, label in enumerate(problem.labels)}
    by_label: dict[Any, int] = {label: n for n, label in enumerate(problem.labels)}
    names: list[Any] = [layout.variables[v] for v in used]
    places = [by_label.get(name, by_name.get(str(name))) for name in names]
    if None in places and all(is_index(name) and 0 <= name < problem.K for name in names):
        places = names
    for v, place in zip(used, places, strict=True):
        if place is None:
            spin = next(n for n, term in enumerate(layout.terms) if v in term)
            raise InputError(
                f"{layout.title(spin)} of the layout holds the variable {layout.variables[v]!r}, "
                "which the problem lacks; check that they belong together"
            )
    return dict(zip(used, places, strict=True))  # type: ignore[arg-type]


def _missing_term(problem: Problem, term: Term, what: str) -> InputError:
    names = ", ".join(str(problem.labels[v])[:40] for v in term[:12])
    return InputError(
        f"{what} the problem's term ({names}); give the layout a spin for it, or check that they "
        "belong together"
    )


@lru_cache(maxsize=8)
def fitted(layout: Layout, problem: Problem) -> Layout:
    """The layout over the problem's variables, in their order. It must fix every term's value."""
    places = _places(layout, problem)
    if layout.variables != problem.labels or any(v != n for v, n in places.items()):
        original, layout = layout, copy.copy(layout)
        layout.terms = tuple(tuple(places[v] for v in term) for term in original.terms)
        layout.variables, layout.K = problem.labels, problem.K
        # The checks are the same, but not what follows from the numbers of the logical spins.
        vars(layout).update(checks=original.checks, voting_checks=original.voting_checks)
        for derived in ("structure", "digest"):
            vars(layout).pop(derived, None)
    terms = list(problem.terms)
    for symmetry in layout.structure.symmetries:
        changed = problem.term_arrays[0].products(unpack(symmetry, layout.K)) < 0
        if changed.any():
            raise _missing_term(problem, terms[changed.argmax()], "the layout's spins do not fix")
    return layout


@lru_cache(maxsize=4)
def _derived(problem: Problem) -> Layout:
    return Layout.for_problem(problem)


def given_layout(layout: Any, problem: Problem | None) -> Layout:
    """A user's ``layout`` argument, fitted to the problem if there is one."""
    if isinstance(layout, str) and layout.strip().lower() in DERIVED:
        if problem is None:
            raise InputError("a derived layout follows from the problem; give the problem too")
        return _derived(problem)
    if not isinstance(layout, Layout):
        raise InputError(
            f"a paritylab.Layout is needed, not a {type(layout).__name__}; make one with "
            "Layout(terms), Layout.for_problem(problem) or read_layout(path)"
        )
    return layout if problem is None else fitted(layout, problem)


def code_of_width(width: int, problem: Problem | None, layout: Layout | None) -> Code:
    """The layout, or else the triangle, which must have ``width`` physical spins."""
    if layout is None:
        return layout_of_width(width, problem)
    if width != layout.size:
        is_short = width < layout.size
        gap = f"{layout.title(width)} is missing" if is_short else f"it has no spin {layout.size}"
        raise InputError(
            f"readouts have {width} spins, but the layout has {layout.size}, so {gap}; check that "
            "they belong together"
        )
    return layout


def logical_count(code: Code, problem: Problem | None) -> int:
    return problem.K if problem else code.K if isinstance(code, Layout) else code.nodes


@lru_cache(maxsize=8)
def as_triangle(layout: Layout, problem: Problem | None) -> Triangle | None:
    """The triangle that the layout spells out in the usual order, with or without its reference."""
    K, terms = layout.K, [tuple(sorted(term)) for term in layout.terms]
    fields = [(v,) for v in range(K)] if len(terms[0]) == 1 else []
    nodes = K + bool(fields)
    if problem is not None and (problem.higher or problem.has_fields != bool(fields)):
        return None
    if not MIN_NODES <= nodes <= MAX_VARIABLES or Triangle(nodes).size != len(terms):
        return None
    is_plain = terms == [*fields, *combinations(range(K), 2)] and (layout.signs > 0).all()
    return Triangle(nodes) if is_plain else None


def spelt_out(triangle: Triangle, problem: Problem | None) -> Layout:
    """The triangle as a Layout, with its plaquettes, and with its pairs of nodes as labels."""
    pairs = list(combinations(range(triangle.nodes), 2))
    shift = triangle.nodes - logical_count(triangle, problem)
    terms = [tuple(node - shift for node in pair if node >= shift) for pair in pairs]
    checks = [[spin for spin in check if spin >= 0] for check in triangle.plaquettes.tolist()]
    return Layout(terms, labels=pairs, checks=checks, variables=problem.labels if problem else None)


def layout_fields(layout: Layout, problem: Problem, whole: bool = True) -> np.ndarray:
    """The field on each spin of a fitted layout. Repeated spins share their term's coefficient.

    With ``whole``, every term of the problem must have a spin.
    """
    spins: dict[Term, list[int]] = defaultdict(list)
    for spin, term in enumerate(layout.terms):
        spins[tuple(sorted(term))].append(spin)
    fields = np.zeros(layout.size)
    for term, value in problem.terms.items():
        if whole and term not in spins:
            raise _missing_term(problem, term, "no spin of the layout holds")
        for spin in spins[term]:
            fields[spin] = value / len(spins[term])
    return fields * layout.signs


@dataclass(frozen=True, eq=False)
class LayoutHamiltonian(Hamiltonian):
    layout: Layout


def layout_hamiltonian(
    problem: Problem, layout: Layout, beta: float, gamma: float
) -> LayoutHamiltonian:
    """βH_loc + γH_pen on a fitted layout. H_pen counts its violated checks."""
    beta, gamma = weight("beta", beta), weight("gamma", gamma)
    name = f"{layout.digest} {short_hash(repr(layout.checks))}"
    return LayoutHamiltonian(
        layout.size,
        np.concatenate([beta * layout_fields(layout, problem), -gamma / 2 * layout.check_signs]),
        stacked(np.arange(layout.size)[:, None], layout.check_table),
        beta * problem.offset + gamma * len(layout.checks) / 2,
        f"layout {name} {problem.digest} {beta!r} {gamma!r}",
        layout,
    )


def code_state(problem: Problem, code: Code, Z: np.ndarray) -> np.ndarray:
    return code.encode(Z) if isinstance(code, Layout) else encode(Z, problem)
