"""Simple classical recipes that make shots with no device. The control takes the best of them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from paritylab.annealing.noisy_signs import NOISES, STRONGEST, UNIFORM, noisy_signs
from paritylab.encodings.elimination import Basis, eliminate, solve
from paritylab.encodings.fitting import layout_fields
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack, unpack, word_count
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.problems.descent import descend
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows

# The spread of the random factor on each term's strength, as that of its logarithm.
_SPREADS = (0.01, 0.3, 1.0)


class ClassicalRecipe(NamedTuple):
    """``draw`` takes a number of shots and a generator, and gives packed shots."""

    name: str
    description: str
    draw: Callable[[int, np.random.Generator], np.ndarray]


@kernel
def _satisfy_in_order(
    orders: np.ndarray, rank: int, terms: Rows, basis: Basis, signs: np.ndarray, out: np.ndarray
) -> None:
    """For each order, find the logical state that gives its first independent spins their signs."""
    width = out.shape[1]
    for n in range(len(orders)):
        eliminate(pointer(orders[n]), orders.shape[1], rank, terms, basis, width, False)
        solve(basis, pointer(signs), width, pointer(out[n]))


def _greedy(
    layout: Layout, fields: np.ndarray, spread: float, reads: int, generator: np.random.Generator
) -> np.ndarray:
    strengths = np.abs(fields) * generator.lognormal(0, spread, (reads, len(fields)))
    orders, structure = np.argsort(-strengths).astype(np.int32), layout.structure
    states = np.empty((reads, word_count(layout.K)), np.uint64)
    signs, basis = pack(np.where(fields > 0, -1, 1)[None] * layout.signs)[0], Basis.empty(layout.K)
    _satisfy_in_order(orders, structure.rank, structure.terms, basis, signs, states)
    return pack(layout.encode(unpack(states, layout.K)))


def _descent(
    layout: Layout, problem: Problem, reads: int, generator: np.random.Generator
) -> np.ndarray:
    starts = 1 - 2 * generator.integers(0, 2, (reads, problem.K), np.int8)
    return pack(layout.encode(descend(problem, starts)))


def _noise_in_words(kind: str, value: float) -> str:
    if kind == STRONGEST:
        return f"kept for the strongest {value:.0%} of them and random for the others"
    chance = f"{value:g}" if kind == UNIFORM else f"1/(1 + exp({2 * value:g}|J|/max|J|))"
    return f"each flipped with probability {chance}" if value else "with no noise"


def recipes_for(layout: Layout, problem: Problem) -> list[ClassicalRecipe]:
    """List the recipes for a layout that has one spin for each term of the problem."""
    fields = layout_fields(layout, problem)
    fields = fields / np.abs(fields).max()
    noisy = [
        ClassicalRecipe(
            "noisy signs",
            f"the signs of the problem's terms, {_noise_in_words(*noise)}",
            partial(noisy_signs, fields, *noise),
        )
        for noise in NOISES
    ]
    greedy = [
        ClassicalRecipe(
            "a greedy choice",
            "states that satisfy the strongest independent terms, whose strengths vary at random "
            f"by about {spread:.0%}",
            partial(_greedy, layout, fields, spread),
        )
        for spread in _SPREADS
    ]
    descent = "the ends of greedy descents from random states, one descent for each draw"
    return [
        *noisy,
        *greedy,
        ClassicalRecipe("one descent", descent, partial(_descent, layout, problem)),
    ]
