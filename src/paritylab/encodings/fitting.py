"""Find the layout that a user means, and check it against their problem."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from paritylab.encodings.layout import Assembled, Layout
from paritylab.encodings.substitution import Product
from paritylab.encodings.triangle import triangle_of_width
from paritylab.kernels.bits import unpack
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows, Term, is_index
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import warn

GRID = "grid"
NAMED_LAYOUTS = ("derived", "sparse", GRID)  # Each follows from the problem.


class _Renumbered(Assembled):
    """A layout with the same spins and checks, whose logical spins have new numbers."""

    def __init__(self, layout: Layout, places: dict[int, int], problem: Problem) -> None:
        terms = layout.term_rows.renumbered([places.get(v, 0) for v in range(layout.K)])
        self._original = layout
        super().__init__(
            terms,
            problem.labels,
            layout.own_checks,
            layout.signs,
            layout.labels,
            layout.positions,
            layout.ancillas,
            conditions=layout.conditions.renumbered(places),
            decoding_map=layout.decoding_map.renumbered(places),
            joint_spins=layout.joint_spins,
            chains=layout.chains,
            dead_sites=layout.dead_sites,
        )

    @cached_property
    def check_rows(self) -> Rows:
        return self._original.check_rows


def _places(layout: Layout, problem: Problem) -> dict[int, int]:
    """Find each logical spin's position in the problem, by its name or else by its number."""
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
    if unplaced := [v for v in used if v not in places]:
        v = unplaced[0]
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
    """Renumber the layout to the problem's variables, and check that it fixes every term."""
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
    """Check a user's argument ``layout``, and fit it to the problem if there is one."""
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
    """Check that the layout, or by default the triangle, has ``width`` physical spins."""
    if layout is None:
        return triangle_of_width(width, problem)
    if layout.for_width(width) is not layout:
        warn(
            f"the shots have {width:,} spins, so they are decoded on the grid of an earlier "
            f"release, and not on today's of {layout.size:,}; save the layout that you run on a "
            "device"
        )
        return layout.for_width(width)
    if width != layout.size:
        is_short = width < layout.size
        gap = f"{layout.title(width)} is missing" if is_short else f"it has no spin {layout.size}"
        raise InputError(
            f"readouts have {width} spins, but the layout has {layout.size}, so {gap}; check that "
            "they belong together"
        )
    return layout


def local_terms(layout: Layout, problem: Problem) -> tuple[Rows, np.ndarray]:
    """List the terms of H_loc: the fields, and then the terms that only joint spins hold."""
    problem = layout.conditions.in_problem(problem)
    fields = layout.fields(problem)
    spins = np.flatnonzero(fields)
    rows = Rows.of_table(spins[:, None])
    values = fields[spins]
    rest = layout.terms_without_a_spin(problem)
    if not rest:
        return rows, values
    products = [
        Product(int(sign), term) for sign, term in zip(layout.signs, layout.terms, strict=True)
    ]
    joint = {}
    for own in layout.joint_spins:
        product = Product.of(products[spin] for spin in own)
        joint[product.variables] = own, product.sign
    if unheld := [term for term in rest if term not in joint]:
        raise _missing_term(problem, unheld[0], "no spin of the layout holds")
    more = [problem.terms[term] * joint[term][1] for term in rest]
    return rows.followed_by(Rows.of(joint[term][0] for term in rest)), np.append(values, more)
