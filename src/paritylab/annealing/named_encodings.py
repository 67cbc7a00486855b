"""The encodings that can be annealed, by the names that users give them."""

from collections.abc import Callable
from functools import partial

from paritylab.annealing.on_chips import Request, on_chip
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.fitting import NAMED_LAYOUTS
from paritylab.encodings.layout import MAX_SPINS, Layout
from paritylab.encodings.reduction import in_pairs
from paritylab.encodings.replicas import MAX_REPLICAS, replicated, unencoded
from paritylab.encodings.triangle import fits_triangle
from paritylab.placing.chips import CHIPS
from paritylab.placing.working_graphs import WorkingGraph
from paritylab.problems.problem import Problem
from paritylab.support.checks import whole
from paritylab.support.errors import InputError


def on_layout(layout: Layout | str | None, problem: Problem) -> Encoding:
    if layout is None and not fits_triangle(problem):
        what = "terms of three or more spins" if problem.higher else "so many variables"
        raise InputError(
            f'the triangle cannot hold {what}; pass encoding="derived", or --layout derived, for '
            "one spin per term"
        )
    return parity_encoding(problem, layout)


def _qac(problem: Problem, *, replicas: int = 3, penalty: str = "star") -> Encoding:
    if problem.K * whole("replicas", replicas, 1, MAX_REPLICAS) > MAX_SPINS:
        raise InputError(
            f"the replicas have over {MAX_SPINS:,} spins, which is the limit; use fewer"
        )
    return replicated(problem, replicas, penalty)


def _on_chip(
    chip: str,
    problem: Problem,
    *,
    chip_size: int | None = None,
    embedding: Request | None = None,
    working_graph: WorkingGraph | None = None,
) -> Encoding:
    """Embed the problem itself. A reduced problem has few pairs, so its default is sparse."""
    usual = "sparse" if problem.higher else "clique"
    request = usual if embedding is None else embedding
    return on_chip(in_pairs(problem), chip, chip_size, request, working=working_graph)


# Each takes the problem, and its options as keywords with their defaults.
ENCODINGS: dict[str, Callable[..., Encoding]] = {
    "parity": partial(on_layout, None),
    "none": unencoded,
    "qac": _qac,
    **{chip: partial(_on_chip, chip) for chip in CHIPS},
    **{name: partial(on_layout, name) for name in NAMED_LAYOUTS},
}
