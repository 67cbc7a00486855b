"""The decoders by name."""

from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any

import numpy as np

from paritylab.decoding import copies, custom
from paritylab.decoding.general import bases, beliefs, exact, flips, search
from paritylab.decoding.general.graph import graph_of
from paritylab.decoding.packed import (
    AnyDecoder,
    OnWords,
    PackedEstimate,
    WordDecoder,
    decode_packed,
)
from paritylab.decoding.planes import PlaneDecoder
from paritylab.decoding.triangle import beliefs as soft
from paritylab.decoding.triangle import best_line as lines
from paritylab.decoding.triangle import iterated, nearest, trees
from paritylab.decoding.triangle import votes as majority
from paritylab.encodings.fitting import Code, as_triangle
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import Problem
from paritylab.support.checks import finite_array, one_of
from paritylab.support.errors import InputError

# Each takes the triangle or a graph, and its options as keyword-only arguments.
ON_THE_TRIANGLE: dict[str, Callable[..., PlaneDecoder]] = {
    "none": majority.none,
    "mvd": majority.mvd,
    "two-vote": majority.two_vote,
    "iterated": iterated.iterated,
    "bit-flip": majority.bit_flip,
    "best-line": lines.best_line,
    "weighted-mvd": soft.weighted_mvd,
    "bp": soft.bp,
    "spanning-tree": trees.spanning_tree,
    "nearest": nearest.nearest,
    "minimum-weight": nearest.minimum_weight,
}
ON_ANY_LAYOUT: dict[str, Callable[..., WordDecoder]] = {
    "none": bases.none,
    "bit-flip": flips.bit_flip,
    "bp": beliefs.bp,
    "spanning-tree": bases.spanning_tree,
    "nearest": search.nearest,
    "minimum-weight": exact.minimum_weight,
    "lowest-energy": search.lowest_energy,
}
ON_COPIES: dict[str, Callable[..., WordDecoder]] = {
    "discard": bases.none,
    "energy-minimisation": bases.none,
    "majority-vote": copies.majority_vote,
    "best-replica": copies.best_replica,
    "lowest-energy": copies.lowest_energy,
}
DECODERS: dict[str, Callable[..., Any]] = {**ON_COPIES, **ON_THE_TRIANGLE, **ON_ANY_LAYOUT}


def default_decoder(layout: Code) -> str:
    if not isinstance(layout, Layout):
        return "bit-flip"
    return "majority-vote" if copies.has_only_copies(graph_of(layout)) else "nearest"


def canonical_name(name: str) -> str:
    """A key of ``DECODERS`` in any letter case, or a user's ``module:function`` as it is."""
    name = str(name).strip()
    return name if ":" in name else one_of("decoder", name.replace("_", "-"), DECODERS)


def options_of(name: str) -> list[str]:
    """The keywords of one of our decoders; nothing for a user's own."""
    parameters = signature(DECODERS[name]).parameters.values() if name in DECODERS else []
    return [p.name for p in parameters if p.kind is Parameter.KEYWORD_ONLY]


def needs_problem(name: str) -> bool:
    return "problem" in options_of(name) if name in DECODERS else custom.needs_problem(name)


def _on_any_layout(name: str, layout: Code, options: dict[str, Any], why: str) -> OnWords:
    graph = graph_of(layout)
    decoders = ON_ANY_LAYOUT | ON_COPIES if copies.has_only_copies(graph) else ON_ANY_LAYOUT
    if name not in decoders:
        why = "the chains of a minor embedding, or replicas" if name in ON_COPIES else why
        raise InputError(f"the decoder {name} needs {why}; choose from {', '.join(decoders)}")
    for option in options.keys() - signature(decoders[name]).parameters:
        raise InputError(f"on chains or replicas, {name} has no option {option!r}; leave it out")
    unsigned = decoders[name](graph, **options)

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        estimate = unsigned((words ^ graph.signs) & ~lost, np.ascontiguousarray(lost))
        return estimate._replace(physical=estimate.physical ^ graph.signs)

    return OnWords(decode)


def _on_the_triangle(name: str, triangle: Triangle, options: dict[str, Any]) -> AnyDecoder:
    if name in ("nearest", "minimum-weight") and "error_rate" in options:
        given = options["error_rate"]
        rate = finite_array("error_rate", 0.1 if given is None else given)
        if rate.ndim or not 0 < rate < 0.5:
            return _on_any_layout(name, triangle, options, "")
        options = {}  # The nearest state is the same under any one rate.
    if name not in ON_THE_TRIANGLE:
        return _on_any_layout(name, triangle, options, "")
    return ON_THE_TRIANGLE[name](triangle, **options)


def _by_loss(whole: AnyDecoder, lossy: OnWords, triangle: Triangle) -> OnWords:
    """A readout without a loss is decoded as ever, whatever its neighbours have lost."""

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        estimate, rows = decode_packed(whole, triangle, words), lost.any(axis=1)
        if rows.any():
            for merged, part in zip(estimate, lossy.decode(words[rows], lost[rows]), strict=True):
                merged[rows] = part
        return estimate

    return OnWords(decode)


def _without_reference(decoder: AnyDecoder, triangle: Triangle) -> OnWords:
    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        estimate = decode_packed(decoder, triangle, words, lost=lost)
        return estimate._replace(logical=pack(unpack(estimate.logical, triangle.nodes)[:, 1:]))

    return OnWords(decode)


def build_decoder(
    name: str,
    layout: Code,
    problem: Problem | None = None,
    has_lost: bool = False,
    /,
    **options: Any,
) -> AnyDecoder:
    """The decoder of that name, with its options checked. A Layout must be fitted already."""
    name = canonical_name(name)
    if name not in DECODERS:
        return custom.custom_decoder(name, layout, problem, has_lost, options)
    keywords = options_of(name)
    for option in options.keys() - keywords:
        known = ", ".join(k for k in keywords if k != "problem") or "none"
        raise InputError(f"the decoder {name} has no option {option!r}; its options: {known}")
    if "problem" in keywords:
        if problem is None:
            raise InputError(f"the decoder {name} compares energies, so give it the problem")
        options["problem"] = problem
    triangle = as_triangle(layout, problem) if isinstance(layout, Layout) else layout
    if triangle is None:
        return _on_any_layout(name, layout, options, "the full triangle, not another layout")
    decoder = _on_the_triangle(name, triangle, options)
    if has_lost:
        lossy = _on_any_layout(name, triangle, options, "the full triangle, with no spin lost")
        decoder = _by_loss(decoder, lossy, triangle)
    return decoder if triangle.nodes == layout.nodes else _without_reference(decoder, triangle)
