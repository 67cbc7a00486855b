"""The decoders by name."""

from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any

from paritylab.codes.parity import Layout
from paritylab.decoding import custom, iterated, lines, majority, nearest, soft, trees
from paritylab.decoding.planes import PlaneDecoder
from paritylab.problems.problem import Problem
from paritylab.support.checks import one_of

# Each takes a layout, and its options as keyword-only arguments.
DECODERS: dict[str, Callable[..., PlaneDecoder]] = {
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


def build_decoder(
    name: str, layout: Layout, problem: Problem | None = None, /, **options: Any
) -> PlaneDecoder:
    """The decoder of that name, with its options checked."""
    name = canonical_name(name)
    if name not in DECODERS:
        return custom.custom_decoder(name, layout, problem, options)
    keywords = options_of(name)
    for option in options.keys() - keywords:
        known = ", ".join(k for k in keywords if k != "problem") or "none"
        raise ValueError(f"the decoder {name} has no option {option!r}; its options: {known}")
    if "problem" in keywords:
        if problem is None:
            raise ValueError(f"the decoder {name} compares energies, so give it the problem")
        options["problem"] = problem
    return DECODERS[name](layout, **options)
