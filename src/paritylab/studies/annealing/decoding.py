"""Decode anneals, and give every encoding the same kinds of help."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from paritylab.decoding.copies import best_replica, energy_minimisation, majority_vote
from paritylab.decoding.decoder import Decoder, Sees
from paritylab.decoding.gauges import for_comparison
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.none import none
from paritylab.encodings.encoding import Encoding
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.descent import descend
from paritylab.problems.energy import term_energies
from paritylab.problems.problem import checked_problem
from paritylab.studies.annealing.settings import BLIND, DESCENDS, SEES_J, UNENCODED

# A decoder with its options, under the label that tables know it by.
Labelled = dict[str, tuple[Decoder, dict[str, Any]]]


def own_decoders(encoding: str) -> Labelled:
    """Those of any encoding but the parity layout."""
    chains = [energy_minimisation, majority_vote, lowest_energy]
    decoders = {UNENCODED: [none], "qac": [*chains, best_replica]}.get(encoding, chains)
    return {decoder.names[-1]: (decoder, {}) for decoder in decoders}


def decoded_energies(
    encoding: Encoding, words: np.ndarray, decoders: Labelled
) -> Iterator[tuple[str, str, np.ndarray]]:
    """Each decoder's label, its kind of help, and its energies, which are infinite if invalid."""
    problem = checked_problem(encoding.problem)
    for label, (decoder, options) in decoders.items():
        built = for_comparison(decoder, encoding, **options)
        _, states, valid = built.decode(words, physical=False)
        energies = np.where(valid, term_energies(problem, states), np.inf)
        yield label, SEES_J if decoder.sees is Sees.PROBLEM else BLIND, energies
        if decoder in (lowest_energy, best_replica) or (len(decoders) == 1 and decoder is none):
            descended = descend(problem, unpack(states, problem.K))
            yield f"{label}, descent", DESCENDS, term_energies(problem, pack(descended))
