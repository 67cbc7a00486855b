"""Decode packed readouts, and say which of them reach a target."""

from collections.abc import Callable
from typing import Any

import numpy as np

from paritylab.decoding.packed import code_energies, decode_packed
from paritylab.decoding.registry import build_decoder
from paritylab.decoding.replicas import STRATEGIES, decode_replicas
from paritylab.encodings.fitting import Code
from paritylab.encodings.triangle import Triangle, layout_of
from paritylab.problems.problem import Problem

# Packed readouts in, one value for each out.
Measure = Callable[[np.ndarray], np.ndarray]


def decoded_energies(
    problem: Problem, name: str, options: dict[str, Any], layout: Code | None = None
) -> Measure:
    """The logical energy after a decoder or a QAC strategy; infinite where there is no state."""
    code = layout or (Triangle(problem.K) if name in STRATEGIES else layout_of(problem))
    if name not in STRATEGIES:
        decoder = build_decoder(name, code, problem, **options)

    def measure(words: np.ndarray) -> np.ndarray:
        if name in STRATEGIES:
            logical, valid = decode_replicas(words, name, problem, options["replicas"])
        else:
            estimate = decode_packed(decoder, code, words, physical=False)
            logical, valid = estimate.logical, estimate.valid
        energies = np.full(len(words), np.inf)
        energies[valid] = code_energies(problem, code, logical.compress(valid, axis=0))
        return energies

    return measure


def reaches(
    problem: Problem, energy: float, name: str, options: dict[str, Any], layout: Code | None = None
) -> Measure:
    """Success is reaching the target's energy, since ground states can be degenerate."""
    measure = decoded_energies(problem, name, options, layout)
    return lambda words: measure(words) <= energy + problem.tolerance


def is_repeat(chain: np.ndarray, words: np.ndarray) -> np.ndarray:
    """Where a chain has only flipped a spin and flipped it back, or has not moved."""
    repeat = np.zeros(len(chain), np.bool_)
    for lag in (1, 2):
        same = chain[lag:] == chain[:-lag]
        for column in words.T:
            same &= column[lag:] == column[:-lag]
        repeat[lag:] |= same
    return repeat


NEVER = np.iinfo(np.int64).max


def note_first_hits(
    first: np.ndarray, is_hit: Measure, chain: np.ndarray, step: np.ndarray, words: np.ndarray
) -> None:
    """Lower ``first[chain]`` to the earliest step that hits. Chains that have hit are skipped."""
    waiting = np.flatnonzero(step < first[chain])
    if len(waiting):
        hits = waiting[is_hit(words.take(waiting, axis=0))]
        np.minimum.at(first, chain[hits], step[hits])
