"""The control with no device: the signs of the problem's terms, with noise that is tuned."""

from itertools import product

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
from paritylab.encodings.layout import MAX_SPINS
from paritylab.io.shots.block import PackedShots

_DRAWS, _PILOTS_A_DRAW = 4096, 16
_MOST_SPINS_DRAWN = 1 << 20  # So that a large problem takes seconds.


def _entrants(device: Scores, derived: Encoding) -> list[Entrant]:
    """The best decoder of the shots, and our best one that knows as much as that."""
    best = device.entrants[device.best].decoder
    decoders = [nearest, lowest_energy] if best.takes_problem else [nearest]
    if not isinstance(best, OwnDecoder) and best not in decoders and not best.exhaustive:
        decoders += [best] * best.suits(derived, False)
    return [Entrant(decoder.name, decoder, decoder.build(derived)) for decoder in decoders]


def control_of(device: Scores) -> tuple[Scores, str] | None:
    """Its scores against the same target, and its noise in words.

    It has one spin for each term, since spins that hold none would only handicap it. Pilot draws
    choose its noise and its decoder, and fresh draws measure it.
    """
    problem = device.encoding.restricted_problem
    if not problem or not 0 < len(problem.terms) <= MAX_SPINS or np.isinf(device.energy):
        return None
    derived, generator = parity_encoding(problem, "derived"), np.random.default_rng(0)
    fields, goal = layout_fields(derived.layout, problem), Goal(GIVEN, device.energy)
    draws = int(np.clip(_MOST_SPINS_DRAWN // len(fields), 4 * _PILOTS_A_DRAW, _DRAWS))

    def scored(entrant: Entrant, noise: tuple[str, float], reads: int) -> Scores:
        words = noisy_signs(fields / np.abs(fields).max(), *noise, reads, generator)
        scores = Scores(derived, [entrant], goal)
        scores.add(PackedShots(words, None, np.ones(reads, np.int64)))
        return scores

    def merit(choice: tuple[Entrant, tuple[str, float]]) -> tuple[float, float]:
        pilot = scored(*choice, draws // _PILOTS_A_DRAW)
        return pilot.both[0, 0], -pilot.lowest[0]

    entrant, (kind, value) = max(product(_entrants(device, derived), NOISES), key=merit)
    chance = f"{value:g}" if kind == UNIFORM else f"1/(1 + exp({2 * value:g}|J|/max|J|))"
    noise = f"each flipped with probability {chance}" if value else "with no noise"
    return scored(entrant, (kind, value), draws), noise
