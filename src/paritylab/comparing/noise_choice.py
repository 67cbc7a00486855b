"""Decide which noise a comparison uses: none, the user's, or one that is learned from the shots."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from paritylab.calibration.estimates import EstimatedNoise
from paritylab.calibration.learning import Learner
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.noise import ESTIMATE, ReadoutNoise, checked_noise, qubit_rates
from paritylab.encodings.packed_shots import BlockReader, PackedShots
from paritylab.support.errors import InputError
from paritylab.support.printing import counted, share_with_interval
from paritylab.support.warning_lists import collected_warnings

_MOST_SET_ASIDE = 2000
_FEWEST_SHOTS = 20


class ChosenNoise(NamedTuple):
    """The noise, the ``blocks`` of shots that are left to score, and a sentence on the noise."""

    noise: ReadoutNoise | None
    blocks: Iterable[PackedShots]
    origin: str = ""


def _split(read: BlockReader, share: float) -> Iterator[tuple[PackedShots, PackedShots]]:
    """Set each shot aside with the given probability. Every call splits in the same way."""
    generator = np.random.default_rng(0)
    for block in read():
        aside = generator.binomial(block.weights, share)
        parts = (block._replace(weights=own) for own in (aside, block.weights - aside))
        learned, scored = (part.take(part.weights > 0) for part in parts)
        yield learned, scored


def _in_words(noise: EstimatedNoise) -> str:
    text = f"The noise was learned from {counted(noise.shots, 'shot')} that are not scored."
    if noise.per_qubit:
        return f"{text} Each qubit has its own two rates."
    up = share_with_interval(noise.flip_0_to_1, *noise.flip_0_to_1_interval)
    down = share_with_interval(noise.flip_1_to_0, *noise.flip_1_to_0_interval)
    notes = "".join(f" {note[0].upper()}{note[1:]}." for note in noise.notes)
    return f"{text} A 0 is misread in {up} of the reads, and a 1 in {down}.{notes}"


def _learned(encoding: Encoding, read: BlockReader, is_counted: bool) -> ChosenNoise:
    """Learn from a random half of the shots, or from fewer if there are many."""
    with collected_warnings():  # The reading that is scored will issue them.
        total = sum(block.weights.sum(dtype=float) for block in read()) if is_counted else 0
        if total < _FEWEST_SHOTS:
            found = f"there are {total:.0f}" if is_counted else "these are probabilities"
            raise InputError(
                f"to learn the noise from some shots and score the others takes {_FEWEST_SHOTS} "
                f"counted shots, and {found}; give the noise itself"
            )
        share = min(0.5, _MOST_SET_ASIDE / total)
        aside = PackedShots.joined([learned for learned, _ in _split(read, share)])
    noise = Learner(encoding, aside).best_noise()
    return ChosenNoise(noise, (scored for _, scored in _split(read, share)), _in_words(noise))


def chosen_noise(
    noise: Any, encoding: Encoding, read: BlockReader, is_counted: bool
) -> ChosenNoise:
    """Interpret the argument ``noise`` of ``compare``."""
    if noise is None:
        return ChosenNoise(None, read())
    if isinstance(noise, str) and noise.strip().lower() == ESTIMATE:
        return _learned(encoding, read, is_counted)
    if isinstance(noise, str):
        raise InputError(
            f"noise must be a ReadoutNoise or {ESTIMATE!r}, not {noise!r:.60}; read a calibration "
            "file with read_noise"
        )
    qubit_rates(checked_noise(noise), encoding.layout.size, encoding.layout.trailing_qubits)
    return ChosenNoise(noise, read(), "The readout noise was given.")
