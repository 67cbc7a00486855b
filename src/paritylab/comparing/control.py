"""The control with no device: the signs of the problem's terms, with noise that is tuned."""

import numpy as np

from paritylab.annealing.noisy_signs import NOISES, UNIFORM, noisy_signs
from paritylab.comparing.entrants import Entrant
from paritylab.comparing.scores import Scores
from paritylab.comparing.targets import GIVEN, Goal
from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.nearest import nearest
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.fitting import layout_fields
from paritylab.encodings.layout import MAX_SPINS, Layout
from paritylab.io.shots.block import PackedShots
from paritylab.problems.costs import cost_tolerance, packed_costs
from paritylab.problems.problem import Problem

_DRAWS, _PILOTS_A_DRAW = 4096, 16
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


def control_of(device: Scores) -> tuple[Scores, str] | None:
    """Its scores against the same target, and its noise in words.

    It has one spin for each term, since spins that hold none would only handicap it. Pilot draws
    choose its noise and its decoder, and fresh draws measure it.
    """
    problem = device.encoding.restricted_problem
    if not problem or not 0 < len(problem.terms) <= MAX_SPINS or np.isinf(device.energy):
        return None
    derived, generator = _derived(device.encoding, problem), np.random.default_rng(0)
    fields, goal = layout_fields(derived.layout, problem), Goal(GIVEN, device.energy)
    draws = int(np.clip(_MOST_SPINS_DRAWN // len(fields), 4 * _PILOTS_A_DRAW, _DRAWS))

    def drawn(noise: tuple[str, float], reads: int) -> np.ndarray:
        return noisy_signs(fields / np.abs(fields).max(), *noise, reads, generator)

    merits = {}
    for entrant in _entrants(device, derived):
        pilots = np.concatenate([drawn(noise, draws // _PILOTS_A_DRAW) for noise in NOISES])
        _, states, valid = entrant.built.decode(pilots, None, physical=False)
        costs = np.where(valid, packed_costs(problem, states), np.inf).reshape(len(NOISES), -1)
        for noise, own in zip(NOISES, costs, strict=True):
            hits = np.count_nonzero(own <= goal.energy + cost_tolerance(problem))
            merits[entrant, noise] = hits, -own.min()

    entrant, (kind, value) = max(merits, key=merits.__getitem__)
    scores = Scores(derived, [entrant], goal)
    scores.add(PackedShots(drawn((kind, value), draws), None, np.ones(draws, np.int64)))
    chance = f"{value:g}" if kind == UNIFORM else f"1/(1 + exp({2 * value:g}|J|/max|J|))"
    words = f"each flipped with probability {chance}" if value else "with no noise"
    return scores, words
