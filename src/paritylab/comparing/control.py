"""The control with no device: the best of several simple classical recipes."""

from collections.abc import Sequence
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
from paritylab.comparing.compared_decoders import ComparedDecoder
from paritylab.comparing.scores import Scores
from paritylab.comparing.targets import GIVEN, Goal
from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.decoder import Decoder
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.nearest import nearest
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.layout import MAX_SPINS
from paritylab.encodings.packed_shots import PackedShots
from paritylab.problems.costs import cost_tolerance
from paritylab.problems.problem import Problem, checked_problem
from paritylab.statistics.tuning import best_of, race

_DRAWS, _FEWEST_DRAWS = 4096, 128
# Each pilot round gives every candidate this share of the final draws, and keeps so many.
_ROUNDS = ((1 / 32, 4), (1 / 8, 1))
Candidate = tuple[ComparedDecoder, ClassicalRecipe]
_MOST_SPINS_DRAWN = 1 << 20  # So that a large problem takes seconds.


def _control_decoders(device: Scores, derived: Encoding) -> list[ComparedDecoder]:
    """List the decoders that the control may use. None knows more than the device's leader."""
    leader = device.decoders[device.best]
    best = leader.decoder
    usual = [nearest, lowest_energy] if best.takes_problem else [nearest]
    decoders = [ComparedDecoder(decoder.name, decoder, decoder.build(derived)) for decoder in usual]
    is_new = best not in usual or bool(leader.options)
    if is_new and not isinstance(best, OwnDecoder) and not best.exhaustive and best.suits(derived):
        decoders.append(ComparedDecoder(leader.label, best, best.build(derived, **leader.options)))
    return decoders


def _derived(device: Encoding, problem: Problem) -> Encoding:
    """Give the encoding with one spin for each term. The device's own keeps the checks it found."""
    derived = parity_encoding(problem, "derived")
    own = device.layout
    is_plain = not (own.own_checks or own.decoding_map or own.conditions)
    return Encoding(own, problem) if is_plain and own.digest == derived.layout.digest else derived


def _losses(
    candidate: Candidate, target: float, draws: int, generator: np.random.Generator
) -> tuple[int, float, float]:
    """Try a candidate on pilot draws. More hits are better, and then lower costs."""
    compared, recipe = candidate
    encoding = compared.built.encoding
    costs = compared.built.energies(classical_shots(encoding, recipe, draws, generator))
    hits = np.count_nonzero(costs <= target + cost_tolerance(checked_problem(encoding.problem)))
    return -int(hits), costs.mean(), costs.min()


def rehearse_control(
    device: Encoding, decoder: Decoder, recipes: Sequence[ClassicalRecipe]
) -> None:
    """Call the kernels that the control needs for a decoder and some recipes, on a few draws."""
    problem = device.restricted_problem
    if problem and 0 < len(problem.terms) <= MAX_SPINS:
        derived = _derived(device, problem)
        generator = np.random.default_rng(0)
        draws = [classical_shots(derived, recipe, 4, generator) for recipe in recipes]
        decoder.build(derived).energies(np.concatenate(draws))


def control_of(device: Scores) -> tuple[Scores, ClassicalRecipe] | None:
    """Score the best recipe against the device's target.

    The control has one spin for each term, since spins that hold none would only handicap it. Pilot
    draws choose its recipe and its decoder, and fresh draws measure it.
    """
    problem = device.encoding.restricted_problem
    if not problem or not 0 < len(problem.terms) <= MAX_SPINS or np.isinf(device.energy):
        return None
    derived = _derived(device.encoding, problem)
    generator = np.random.default_rng(0)
    draws = int(np.clip(_MOST_SPINS_DRAWN // derived.size, _FEWEST_DRAWS, _DRAWS))

    def survivors(candidates: list[Candidate], budget: tuple[float, int]) -> list[Candidate]:
        share, kept = budget
        losses = [_losses(one, device.energy, int(share * draws), generator) for one in candidates]
        return best_of(candidates, kept, *zip(*losses, strict=True))

    candidates = product(_control_decoders(device, derived), RECIPES)
    ((compared, recipe),) = race(candidates, _ROUNDS, survivors)
    scores = Scores(derived, [compared], Goal(GIVEN, device.energy))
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
