"""Simple classical recipes that make shots without an annealer.

The "no device" control of ``compare`` and the control of the annealing study both take the recipe
that does best.
"""

from typing import NamedTuple

import numpy as np

from paritylab.encodings.elimination import Basis, eliminate, solve
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack, unpack, word_count
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.problems.descent import descend
from paritylab.problems.problem import checked_problem
from paritylab.problems.scaling import strongest
from paritylab.problems.terms import Rows

# Noisy signs: each spin takes the sign that its field h favours, and is then flipped at random.
UNIFORM = "uniform"  # The value is the probability of a flip.
THERMAL = "thermal"  # The value is β, and the probability is 1/(1 + exp(2β|h|)) for h within ±1.
STRONGEST = "strongest"  # The value is the share of the spins that keep their signs.
NOISY_SIGNS = (UNIFORM, THERMAL, STRONGEST)
# Satisfy the strongest independent terms. The value is the random spread of the log strengths.
GREEDY = "greedy"
# Run one steepest descent from a random state. The value is not used.
DESCENT = "descent"


class ClassicalRecipe(NamedTuple):
    """One way to make shots: a kind of recipe, and the value of its parameter."""

    kind: str
    value: float


RECIPES = (
    *(ClassicalRecipe(UNIFORM, p) for p in (0, 0.03, 0.1, 0.2)),
    *(ClassicalRecipe(THERMAL, beta) for beta in (0.5, 1, 1.5, 2, 3, 4, 6, 10)),
    *(ClassicalRecipe(STRONGEST, tenths / 10) for tenths in range(1, 10)),
    *(ClassicalRecipe(GREEDY, spread) for spread in (0.01, 0.3, 1)),
    ClassicalRecipe(DESCENT, 0),
)


def _flip_rates(fields: np.ndarray, recipe: ClassicalRecipe) -> np.ndarray | float:
    if recipe.kind == THERMAL:
        return 1 / (1 + np.exp(2 * recipe.value * np.abs(fields)))
    if recipe.kind == STRONGEST:
        weakest_kept = np.quantile(np.abs(fields), 1 - recipe.value, method="higher")
        return np.where(np.abs(fields) >= weakest_kept, 0, 0.5)
    return recipe.value


@kernel
def _satisfy_in_order(
    orders: np.ndarray, rank: int, terms: Rows, basis: Basis, signs: np.ndarray, out: np.ndarray
) -> None:
    """For each order, find the logical state that gives its first independent spins their signs."""
    width = out.shape[1]
    for n in range(len(orders)):
        eliminate(pointer(orders[n]), orders.shape[1], rank, terms, basis, width, False)
        solve(basis, pointer(signs), width, pointer(out[n]))


def _greedy_states(layout: Layout, fields: np.ndarray, strengths: np.ndarray) -> np.ndarray:
    """For each row of ``strengths``, satisfy the independent terms from the strongest down."""
    orders = np.argsort(-strengths, kind="stable").astype(np.int32)
    structure = layout.structure
    states = np.empty((len(strengths), word_count(layout.K)), np.uint64)
    signs = pack(np.where(fields > 0, -1, 1)[None] * layout.signs)[0]
    _satisfy_in_order(orders, structure.rank, structure.terms, Basis.empty(layout.K), signs, states)
    return unpack(states, layout.K)


def classical_shots(
    encoding: Encoding, recipe: ClassicalRecipe, reads: int, generator: np.random.Generator
) -> np.ndarray:
    """Draw packed shots of the layout. In noisy signs, a spin with no field is random."""
    layout = encoding.layout
    problem = checked_problem(encoding.restricted_problem)
    if recipe.kind == DESCENT:
        starts = 1 - 2 * generator.integers(0, 2, (reads, problem.K), np.int8)
        return pack(layout.encode(descend(problem, starts)))
    fields = layout.fields(problem) / strongest(problem)
    if recipe.kind == GREEDY:
        strengths = np.abs(fields) * generator.lognormal(0, recipe.value, (reads, len(fields)))
        return pack(layout.encode(_greedy_states(layout, fields, strengths)))
    rates = np.where(fields == 0, 0.5, _flip_rates(fields, recipe))
    flipped = generator.random((reads, len(fields))) < rates
    return pack(np.where(flipped == (fields > 0), 1, -1))
