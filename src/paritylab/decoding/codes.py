"""Present an encoding as a decoder sees it.

Only this module decides what counts as a triangle.

The spins lose their signs and are put in a standard order, so that no decoder's answer can depend
on how a layout was written down.
"""

from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

import numpy as np

from paritylab.decoding.weights import are_alike
from paritylab.encodings.layout import Assembled, Layout
from paritylab.encodings.triangle import (
    MAX_VARIABLES,
    MIN_NODES,
    Triangle,
    pair_count,
    triangle_of_nodes,
)
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows

# A layout of pairs counts as a triangle with holes if two nodes have this many common neighbours on
# average, or if half of its pairs are there. Below that, votes over triples have too few ballots.
_LEAST_COMMON_NEIGHBOURS = 2


class Needs(Enum):
    """What a decoding method needs of the layout, from the most special to the most general."""

    REPLICAS = "whole replicas"
    COPIES = "the chains of a minor embedding, or replicas"
    TRIANGLE = "the full triangle, with no spin lost"
    MANY_PAIRS = "a triangle, which may have holes and lost spins"
    CHECKS = "any layout"


@dataclass(frozen=True, eq=False)
class Code:
    """A layout in standard form, with no signs and no reference spin, and the problem on it.

    ``spins`` and ``variables`` hold the place in ``layout`` of each of the encoding's physical and
    logical spins. A spin of ``layout`` that the encoding lacks is a hole, and counts as lost.

    ``weights`` are those that all shots share, if the decoder was given error rates.
    ``has_shot_weights`` says that each shot will bring its own instead.
    """

    layout: Layout
    problem: Problem | None
    spins: np.ndarray
    variables: np.ndarray
    weights: np.ndarray | None = None
    has_shot_weights: bool = False

    @property
    def has_equal_weights(self) -> bool:
        """Whether a decoder may count the spins that were read, without weighing them."""
        return not self.has_shot_weights and are_alike(self.weights)

    @property
    def share(self) -> float:
        """The share of the code's spins that are not holes."""
        return len(self.spins) / self.layout.size

    @property
    def triangle(self) -> Triangle:
        """The layout, for a decoder that needs a triangle."""
        assert isinstance(self.layout, Triangle)
        return self.layout

    @property
    def known_problem(self) -> Problem:
        """The problem, for a decoder that uses it."""
        assert self.problem
        return self.problem


@lru_cache(maxsize=8)
def _in_a_triangle(layout: Layout) -> tuple[Triangle, np.ndarray, np.ndarray] | None:
    """Find the triangle of which the layout is a connected part, and its places there."""
    terms = layout.term_rows
    if not 1 <= terms.lengths.min() <= terms.lengths.max() <= 2:
        return None
    used = np.unique(terms.entries)
    has_reference = bool(terms.lengths.min() == 1)
    nodes = len(used) + has_reference
    if not MIN_NODES <= nodes <= MAX_VARIABLES + 1:
        return None
    share = layout.size / pair_count(nodes)
    if share < 0.5 and (nodes - 2) * share**2 < _LEAST_COMMON_NEIGHBOURS:
        return None
    # Node 0 is always +1. It stands for the missing partner of a field, and for unused variables.
    triangle = triangle_of_nodes(nodes)
    node_of = np.zeros(layout.K + 1, np.int64)
    node_of[used] = np.arange(has_reference, nodes)
    spins = triangle.index[*node_of[terms.padded(2)].T]
    if len(np.unique(spins)) < layout.size:
        return None
    is_connected = layout.size == triangle.size or layout.structure.rank == nodes - 1
    return (triangle, spins, node_of[:-1]) if is_connected else None


@lru_cache(maxsize=8)
def _over_nodes(problem: Problem, layout: Layout) -> Problem:
    """Rewrite the problem over the nodes. Each term of odd order gains the reference spin."""
    triangle, _, node_of = _in_a_triangle(layout)  # type: ignore[misc]
    if triangle.nodes == problem.K and (layout.term_rows.lengths == 2).all():
        return problem
    if not problem.higher and len(problem.field_free) == triangle.nodes == problem.K + 1:
        return Problem(problem.field_free, offset=problem.offset)
    nodes = node_of.tolist()
    terms = {(0,) * (len(t) % 2) + tuple(nodes[v] for v in t): c for t, c in problem.terms.items()}
    return Problem.over_spins({(): problem.offset, **terms}, range(triangle.nodes), False, False)


@lru_cache(maxsize=8)
def _sorted(layout: Layout) -> tuple[Layout, np.ndarray]:
    """Sort the layout's terms, the shortest first. Also return each spin's new place."""
    terms = [(len(term), *sorted(term)) for term in layout.terms]
    order = sorted(range(layout.size), key=terms.__getitem__)
    places = np.argsort(order)
    if order == list(range(layout.size)) and (layout.signs > 0).all():
        return layout, places
    checks = layout.own_checks and layout.own_checks.renumbered(places)
    return Assembled(Rows.of(terms[n][1:] for n in order), layout.variables, checks), places


def code_for(needs: Needs, layout: Layout, problem: Problem | None, has_lost: bool) -> Code | None:
    """Return the code of a fitted layout, or None if the layout does not meet the need."""
    spins = np.arange(layout.size)
    variables = np.arange(layout.K)
    terms = layout.term_rows
    if needs in (Needs.REPLICAS, Needs.COPIES):  # Their order stays: it decides their ties.
        fits = (terms.lengths == 1).all()
        if fits and needs is Needs.REPLICAS:
            fits = not layout.size % layout.K and np.array_equal(terms.entries, spins % layout.K)
        if fits and (layout.signs < 0).any():
            layout = Assembled(terms, layout.variables)
        return Code(layout, problem, spins, variables) if fits else None
    if found := _in_a_triangle(layout):
        is_full = found[0].size == layout.size
        is_wanted = {Needs.TRIANGLE: is_full and not has_lost, Needs.CHECKS: is_full}.get(
            needs, True
        )
        if is_wanted:
            return Code(found[0], problem and _over_nodes(problem, layout), *found[1:])
    if needs is not Needs.CHECKS:
        return None
    layout, spins = _sorted(layout)
    return Code(layout, problem, spins, variables)
