"""The control with no device: the best of several simple classical recipes."""

from itertools import product

import numpy as np

from paritylab.annealing.classical_recipes import (
    DESCENT,
    GREEDY,
    RECIPES,
    STRONGEST,
    UNIFORM,
    ClassicalRecipe,
    classical_shots,
)
from paritylab.comparing.entrants import Entrant
from paritylab.comparing.scores import Scores
from paritylab.comparing.targets import GIVEN, Goal
from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.nearest import nearest
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.layout import MAX_SPINS, Layout
from paritylab.io.shots.block import PackedShots
from paritylab.problems.costs import cost_tolerance, packed_costs
from paritylab.problems.problem import Problem, checked_problem

_DRAWS, _FEWEST_DRAWS = 4096, 128
# Each pilot round keeps so many candidates, and gives each this share of the final draws.
_ROUNDS = ((None, 1 / 32), (4, 1 / 8))
_MOST_SPINS_DRAWN = 1 << 20  # So that a large problem takes seconds.


def _entrants(device: Scores, derived: Encoding) -> list[Entrant]:
    """The best decoder of the shots, and our best one that knows as much as that."""
    best = device.entrants[device.best].decoder
    decoders = [nearest, lowest_energy] if best.takes_problem else [nearest]
    if not isinstance(best, OwnDecoder) and best not in decoders and not best.exhaustive:
        decoders += [best] * best.suits(derived, False)
    return [Entrant(decoder.name, decoder, decoder.build(derived)) for decoder in decoders]


def _derived(device: Encoding, problem: Problem) -> Encoding:
    """Give the encoding with one spin for each term. The device's own keeps the checks it found."""
    derived, own = parity_encoding(problem, "derived"), device.layout
    is_plain = type(own) is Layout and not (own.own_checks or own.decoding_map.products)
    return Encoding(own, problem) if is_plain and own.digest == derived.layout.digest else derived


def _ranked(
    candidates: list[tuple[Entrant, ClassicalRecipe]],
    derived: Encoding,
    target: float,
    draws: int,
    generator: np.random.Generator,
) -> list[tuple[Entrant, ClassicalRecipe]]:
    """Put the candidates with the most hits first. A tie goes to the lower mean cost."""
    problem, merits = checked_problem(derived.problem), {}
    for entrant in dict.fromkeys(entrant for entrant, _ in candidates):
        recipes = [recipe for own, recipe in candidates if own is entrant]
        shots = np.concatenate([classical_shots(derived, own, draws, generator) for own in recipes])
        _, states, valid = entrant.built.decode(shots, None, physical=False)
        costs = np.where(valid, packed_costs(problem, states), np.inf).reshape(len(recipes), -1)
        for recipe, own in zip(recipes, costs, strict=True):
            hits = np.count_nonzero(own <= target + cost_tolerance(problem))
            merits[entrant, recipe] = -hits, own.mean(), own.min()
    return sorted(candidates, key=merits.__getitem__)


def control_of(device: Scores) -> tuple[Scores, ClassicalRecipe] | None:
    """Score the best recipe against the device's target.

    The control has one spin for each term, since spins that hold none would only handicap it. Pilot
    draws choose its recipe and its decoder, and fresh draws measure it.
    """
    problem = device.encoding.restricted_problem
    if not problem or not 0 < len(problem.terms) <= MAX_SPINS or np.isinf(device.energy):
        return None
    derived, generator = _derived(device.encoding, problem), np.random.default_rng(0)
    draws = int(np.clip(_MOST_SPINS_DRAWN // derived.size, _FEWEST_DRAWS, _DRAWS))
    candidates = list(product(_entrants(device, derived), RECIPES))
    for kept, share in _ROUNDS:
        pilots = int(share * draws)
        candidates = _ranked(candidates[:kept], derived, device.energy, pilots, generator)
    entrant, recipe = candidates[0]
    scores = Scores(derived, [entrant], Goal(GIVEN, device.energy))
    shots = classical_shots(derived, recipe, draws, generator)
    scores.add(PackedShots(shots, None, np.ones(draws, np.int64)))
    return scores, recipe


def recipe_in_words(recipe: ClassicalRecipe) -> tuple[str, str]:
    """Return a short name for the recipe, and a description of its shots."""
    kind, value = recipe
    if kind == DESCENT:
        return "one descent", "the ends of greedy descents from random states"
    if kind == GREEDY:
        return "a greedy choice", (
            "states that satisfy the strongest independent terms, whose strengths vary at random "
            f"by about {value:.0%}"
        )
    if kind == STRONGEST:
        noise = f"kept for the strongest {value:.0%} of them and random for the others"
    elif kind == UNIFORM:
        noise = f"each flipped with probability {value:g}" if value else "with no noise"
    else:
        noise = f"each flipped with probability 1/(1 + exp({2 * value:g}|J|/max|J|))"
    return "noisy signs", f"the signs of the problem's terms, {noise}"
