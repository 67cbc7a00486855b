"""Which layout a user means, whether it suits their problem, and the problem's fields on it."""

from collections import Counter
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from paritylab.encodings.layout import Assembled, Layout
from paritylab.encodings.substitution import Product
from paritylab.encodings.triangle import Triangle, triangle_of_width
from paritylab.kernels.bits import unpack
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows, Term, is_index
from paritylab.support.errors import InputError

GRID = "grid"
NAMED_LAYOUTS = ("derived", "sparse", GRID)  # Each follows from the problem.


class _Renumbered(Assembled):
    """The same spins and checks, over other numbers of the logical spins."""

    def __init__(self, layout: Layout, places: dict[int, int], problem: Problem) -> None:
        terms = layout.term_rows.renumbered([places.get(v, 0) for v in range(layout.K)])
        super().__init__(terms, problem.labels, layout.own_checks, layout.signs, layout.labels)
        self._original, self.joint_spins = layout, layout.joint_spins
        self.positions, self.ancillas = layout.positions, layout.ancillas
        self.chains = layout.chains
        self.conditions = layout.conditions.renumbered(places)
        self.decoding_map = layout.decoding_map.renumbered(places)

    @cached_property
    def check_rows(self) -> Rows:
        return self._original.check_rows


def _places(layout: Layout, problem: Problem) -> dict[int, int]:
    """Each logical spin's position in the problem: by its name, or else by its number."""
    products = [*layout.conditions.products.values(), *layout.decoding_map.products.values()]
    used = sorted({v for term in (*layout.terms, *(p.variables for p in products)) for v in term})
    by_name = {str(label): n for n, label in enumerate(problem.labels)}
    by_label: dict[Any, int] = {label: n for n, label in enumerate(problem.labels)}
    names: dict[int, Any] = {v: layout.variables[v] for v in (*used, *layout.decoding_map.products)}
    found = {v: by_label.get(name, by_name.get(str(name))) for v, name in names.items()}
    numbered = {v: name for v, name in names.items() if is_index(name) and 0 <= name < problem.K}
    places = {v: place for v, place in found.items() if place is not None}
    if not places.keys() >= set(used) and numbered.keys() >= set(used):
        places = numbered
    for v in (v for v in used if v not in places):
        spins = (layout.title(n) for n, term in enumerate(layout.terms) if v in term)
        raise InputError(
            f"{next(spins, 'a side condition')} of the layout holds the variable "
            f"{layout.variables[v]!r}, which the problem lacks; check that they belong together"
        )
    return places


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
        layout = _Renumbered(layout, places, problem)
    problem = layout.conditions.in_problem(problem)
    terms = list(problem.terms)
    for symmetry in layout.structure.symmetries:
        changed = problem.term_arrays[0].products(unpack(symmetry, layout.K)) < 0
        if changed.any():
            raise _missing_term(problem, terms[changed.argmax()], "the layout's spins do not fix")
    return layout


@lru_cache(maxsize=4)
def _named(problem: Problem, is_placed: bool) -> Layout:
    return Layout.on_grid(problem) if is_placed else Layout.for_problem(problem)


def given_layout(layout: Any, problem: Problem | None) -> Layout:
    """A user's ``layout`` argument, fitted to the problem if there is one."""
    if isinstance(layout, str) and (name := layout.strip().lower()) in NAMED_LAYOUTS:
        if problem is None:
            raise InputError(f"a {name} layout follows from the problem; give the problem too")
        return _named(problem, name == GRID)
    if not isinstance(layout, Layout):
        raise InputError(
            f"a paritylab.Layout is needed, not a {type(layout).__name__}; make one with "
            "Layout(terms), Layout.for_problem(problem), Layout.on_grid(problem) or "
            "read_layout(path)"
        )
    return layout if problem is None else fitted(layout, problem)


def layout_of_width(width: int, problem: Problem | None, layout: Layout | None) -> Layout:
    """The layout, or else the triangle, which must have ``width`` physical spins."""
    if layout is None:
        return triangle_of_width(width, problem)
    if width != layout.size:
        is_short = width < layout.size
        gap = f"{layout.title(width)} is missing" if is_short else f"it has no spin {layout.size}"
        raise InputError(
            f"readouts have {width} spins, but the layout has {layout.size}, so {gap}; check that "
            "they belong together"
        )
    return layout


def layout_fields(layout: Layout, problem: Problem) -> np.ndarray:
    """The field on each spin of a fitted layout. Repeated spins share their term's coefficient."""
    if isinstance(layout, Triangle):
        return problem.field_free[layout.pairs]
    terms = [tuple(sorted(term)) for term in layout.terms]
    values, repeats = layout.conditions.in_problem(problem).terms, Counter(terms)
    return np.array([values.get(term, 0.0) / repeats[term] for term in terms]) * layout.signs


def local_terms(layout: Layout, problem: Problem) -> tuple[Rows, np.ndarray]:
    """The spins and coefficients of H_loc: fields, then the terms that only joint spins hold."""
    fields = layout_fields(layout, problem)
    spins = np.flatnonzero(fields)
    rows, values = Rows.of_table(spins[:, None]), fields[spins]
    if isinstance(layout, Triangle):
        return rows, values
    products = [
        Product(int(sign), term) for sign, term in zip(layout.signs, layout.terms, strict=True)
    ]
    joint = {}
    for own in layout.joint_spins:
        product = Product.of(products[spin] for spin in own)
        joint[product.variables] = own, product.sign
    held, problem = (
        {tuple(sorted(term)) for term in layout.terms},
        layout.conditions.in_problem(problem),
    )
    rest = [term for term in problem.terms if term not in held]
    for term in (term for term in rest if term not in joint):
        raise _missing_term(problem, term, "no spin of the layout holds")
    more = [problem.terms[term] * joint[term][1] for term in rest]
    return rows.followed_by(Rows.of(joint[term][0] for term in rest)), np.append(values, more)
