"""Each chain's first hit under several decoders at once, with no work done twice."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from paritylab.decoding.packed import decode_packed
from paritylab.decoding.triangle.iterated import iterated
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import layout_of
from paritylab.problems.problem import Problem
from paritylab.statistics.first_hits import (
    NEVER,
    Measure,
    decoded_energies,
    is_repeat,
    note_first_hits,
    reaches,
)
from paritylab.studies.landscape.settings import CODE_STATE, Decoder

# What these decoders do after F^(n), which is most of their work.
_AFTER_ITERATING = {"iterated": ("none", {}), "best-line": ("best-line", {"rounds": 0})}


class FirstHitTally:
    """``first`` holds each chain's step of first hit, or ``NEVER``, under each decoder's label.

    With the decoder ``none`` comes the label ``CODE_STATE``, for which any code state is a hit.
    """

    def __init__(
        self,
        problem: Problem,
        energy: float,
        decoders: Iterable[Decoder],
        chains: int,
        layout: Layout | None = None,
    ) -> None:
        self._problem = problem
        self.first: dict[str, np.ndarray] = {}
        # By the rounds of F^(n) that come before them, if any.
        self._tests: dict[int | None, dict[str, Measure]] = defaultdict(dict)
        for decoder in decoders:
            is_split = decoder.name in _AFTER_ITERATING and layout is None
            rounds = decoder.options.get("rounds") if is_split else None
            name, options = (
                _AFTER_ITERATING[decoder.name] if rounds else (decoder.name, decoder.options)
            )
            self._tests[rounds or None][decoder.label] = reaches(
                problem, energy, name, options, layout
            )
            self.first[decoder.label] = np.full(chains, NEVER)
            if decoder.label == "none":
                energies = decoded_energies(problem, "none", {}, layout)
                self._tests[None][CODE_STATE] = lambda words, f=energies: np.isfinite(f(words))  # type: ignore[misc]
                self.first[CODE_STATE] = np.full(chains, NEVER)

    def note(
        self, chain: np.ndarray, step: np.ndarray, words: np.ndarray, labels: list[str]
    ) -> None:
        """Decode readouts, which are in order of chain and step, for the decoders in ``labels``."""
        for rounds, all_tests in self._tests.items():
            tests = {label: all_tests[label] for label in labels if label in all_tests}
            block = chain, step, words
            if rounds and tests:
                latest = np.maximum.reduce([self.first[label] for label in tests])
                rows = np.flatnonzero(step < latest[chain])
                layout = layout_of(self._problem)
                decoder = iterated(layout, rounds=rounds)
                estimates = decode_packed(decoder, layout, words.take(rows, axis=0)).physical
                new = np.flatnonzero(~is_repeat(chain[rows], estimates))
                block = chain[rows[new]], step[rows[new]], estimates.take(new, axis=0)
            for label, is_hit in tests.items():
                note_first_hits(self.first[label], is_hit, *block)
