"""The control with no device: the best of several simple classical recipes."""

from itertools import product

import numpy as np

from paritylab.comparing.entrants import Entrant
from paritylab.comparing.recipes import ClassicalRecipe, recipes_for
from paritylab.comparing.scores import Scores
from paritylab.comparing.targets import GIVEN, Goal
from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.nearest import nearest
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.layout import MAX_SPINS, Layout
from paritylab.io.shots.block import PackedShots
from paritylab.problems.costs import cost_tolerance, packed_costs
from paritylab.problems.problem import Problem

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
    problem: Problem,
    target: float,
    draws: int,
    generator: np.random.Generator,
) -> list[tuple[Entrant, ClassicalRecipe]]:
    """Put the candidates with the most hits first. A tie goes to the lower mean cost."""
    merits = {}
    for entrant in dict.fromkeys(entrant for entrant, _ in candidates):
        recipes = [recipe for own, recipe in candidates if own is entrant]
        shots = np.concatenate([recipe.draw(draws, generator) for recipe in recipes])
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
    candidates = list(product(_entrants(device, derived), recipes_for(derived.layout, problem)))
    for kept, share in _ROUNDS:
        pilots = int(share * draws)
        candidates = _ranked(candidates[:kept], problem, device.energy, pilots, generator)
    entrant, recipe = candidates[0]
    scores = Scores(derived, [entrant], Goal(GIVEN, device.energy))
    scores.add(PackedShots(recipe.draw(draws, generator), None, np.ones(draws, np.int64)))
    return scores, recipe
