"""Decode anneals, and give every encoding the same kinds of help."""

from collections.abc import Iterator, Sequence

import numpy as np

from paritylab.decoding.packed import decode_packed
from paritylab.decoding.registry import build_decoder, needs_problem
from paritylab.encodings.fitting import Code
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.descent import descend
from paritylab.problems.energy import term_energies
from paritylab.problems.problem import Problem
from paritylab.studies.annealing.plans import UNENCODED
from paritylab.studies.landscape.settings import Decoder

# Each kind of help includes those before it.
BLIND, SEES_J, DESCENDS = HELP = ("blind", "sees J", "descends")
_DESCENDING = ("lowest-energy", "best-replica")


def own_decoders(encoding: str) -> list[Decoder]:
    """Those of any encoding but the parity layout."""
    if encoding == UNENCODED:
        return [Decoder("none", "none")]
    names = ["discard", "majority-vote", "lowest-energy", *["best-replica"] * (encoding == "qac")]
    return [Decoder(name, name) for name in names]


def decoded_energies(
    problem: Problem, code: Code, words: np.ndarray, decoders: Sequence[Decoder]
) -> Iterator[tuple[str, str, np.ndarray]]:
    """Each decoder's label, its kind of help, and its energies, which are infinite if invalid."""
    for entry in decoders:
        out = decode_packed(
            build_decoder(entry.name, code, problem, **entry.options), code, words, False
        )
        states = unpack(out.logical, code.nodes)[:, -problem.K :]
        energies = np.where(out.valid, term_energies(problem, pack(states)), np.inf)
        yield entry.label, SEES_J if needs_problem(entry.name) else BLIND, energies
        if entry.name in _DESCENDING or (len(decoders) == 1 and entry.name == "none"):
            yield (
                f"{entry.label}, descent",
                DESCENDS,
                term_energies(problem, pack(descend(problem, states))),
            )
