"""Decode anneals, and give every encoding the same kinds of help."""

import time
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from paritylab.decoding.copies import best_replica, energy_minimisation, majority_vote
from paritylab.decoding.decoder import Decoder, Sees
from paritylab.decoding.gauges import for_comparison
from paritylab.decoding.general.bit_flip import bit_flip
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.nearest import nearest
from paritylab.decoding.general.none import none
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.descent import descend
from paritylab.problems.energy import term_energies
from paritylab.problems.problem import checked_problem
from paritylab.studies.annealing.restarts import FORGOTTEN, PERTURBED, lowest_energies
from paritylab.studies.annealing.settings import (
    BLIND,
    CONTROL,
    DESCENDS,
    GRID,
    LAYOUT_ROUTES,
    ON_CHIP,
    RANDOM,
    REDUCTIONS,
    RESTARTS,
    SEARCH,
    SEES_J,
    UNENCODED,
    with_descents,
)

# A decoder with its options, under the label that tables know it by.
Labelled = dict[str, tuple[Decoder, dict[str, Any]]]
LAYOUT_DECODERS = (none, nearest, lowest_energy)


class DecodedReads(NamedTuple):
    """One decoder's ``energies``, infinite without a state, and its ``seconds`` for a read."""

    label: str
    kind: str
    energies: np.ndarray
    seconds: float


def _labelled(*decoders: Decoder) -> Labelled:
    return {decoder.names[-1]: (decoder, {}) for decoder in decoders}


def decoded_energies(
    encoding: Encoding, words: np.ndarray, decoders: Labelled
) -> Iterator[DecodedReads]:
    problem = checked_problem(encoding.problem)
    for label, (decoder, options) in decoders.items():
        built = for_comparison(decoder, encoding, **options)
        built.decode(words[:1], physical=False)  # Loading its kernels is not to be timed.
        started = time.process_time()
        _, states, valid = built.decode(words, physical=False)
        energies = np.where(valid, term_energies(problem, states), np.inf)
        kind = SEES_J if decoder.sees is Sees.PROBLEM else BLIND
        yield DecodedReads(label, kind, energies, (time.process_time() - started) / len(words))
        if decoder in (lowest_energy, best_replica) or (len(decoders) == 1 and decoder is none):
            energies = term_energies(problem, pack(descend(problem, unpack(states, problem.K))))
            seconds = (time.process_time() - started) / len(words)
            yield DecodedReads(f"{label}, descent", DESCENDS, energies, seconds)


def _search_alone(encoding: Encoding, words: np.ndarray) -> Iterator[DecodedReads]:
    """Run nearest with error rates that weight each spin by |J|, which makes it a solver."""
    strengths = np.abs(encoding.hamiltonian.local_fields)
    rates = 1 / (1 + np.exp(4 * strengths / (strengths.max() or 1)))
    weighted: Labelled = {"nearest, weighted by J": (nearest, {"error_rate": rates})}
    return (own._replace(kind=SEES_J) for own in decoded_energies(encoding, words, weighted))


def _on_the_terms(encoding: Encoding, words: np.ndarray) -> tuple[Encoding, np.ndarray]:
    """Leave out the ancillas of a layout on a grid."""
    derived = parity_encoding(checked_problem(encoding.problem), "derived")
    return derived, pack(unpack(words, encoding.size)[:, : derived.size])


def _on_a_grid(encoding: Encoding, words: np.ndarray) -> Iterator[DecodedReads]:
    """Decode with and without the ancillas, which are only noise under weak checks."""
    yield from decoded_energies(encoding, words, _labelled(*LAYOUT_DECODERS))
    decoders: Labelled = {f"{d.name} on the terms": (d, {}) for d in (nearest, lowest_energy)}
    yield from decoded_energies(*_on_the_terms(encoding, words), decoders)


def with_own_decoders(name: str, encoding: Encoding, words: np.ndarray) -> Iterator[DecodedReads]:
    """Decode any encoding but the ideal parity layout, with the decoders that suit it."""
    if name == RANDOM:
        return iter(())
    if name in (GRID, SEARCH):
        return (_on_a_grid if name == GRID else _search_alone)(encoding, words)
    chains = (energy_minimisation, majority_vote, lowest_energy)
    others = {UNENCODED: (none,), ON_CHIP: LAYOUT_DECODERS, "qac": (*chains, best_replica)}
    return decoded_energies(encoding, words, _labelled(*others.get(name, chains)))


def _first_decoders(name: str) -> tuple[Decoder, ...]:
    if name in (*LAYOUT_ROUTES, CONTROL):
        return nearest, bit_flip
    return () if name == SEARCH else (majority_vote,) if name in REDUCTIONS else (none,)


def with_restarts(
    name: str, encoding: Encoding, words: np.ndarray, generator: np.random.Generator
) -> Iterator[DecodedReads]:
    """Give every encoding the same descents. Random starts forget their readout each time."""
    problem = checked_problem(encoding.problem)
    rates = FORGOTTEN if name == RANDOM else PERTURBED
    if name == GRID:
        encoding, words = _on_the_terms(encoding, words)
    for decoder in _first_decoders(name):
        built = for_comparison(decoder, encoding)
        built.decode(words[:1], physical=False)  # Loading its kernels is not to be timed.
        started = time.process_time()
        states = unpack(built.decode(words, physical=False).logical, problem.K)
        first = time.process_time() - started
        for descents, energies, seconds in lowest_energies(problem, states, rates, generator):
            label = with_descents(decoder.name, descents)
            yield DecodedReads(label, RESTARTS, energies, (first + seconds) / len(words))
