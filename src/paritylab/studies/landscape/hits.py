"""Find each chain's first hit under several decoders at once, with no work done twice."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import product
from pkgutil import resolve_name

import numpy as np

from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.decoder import Decoder
from paritylab.decoding.gauges import for_comparison
from paritylab.decoding.packed import PackedDecoder
from paritylab.encodings.encoding import Encoding
from paritylab.statistics.first_hits import NEVER, Measure, is_repeat, note_first_hits
from paritylab.studies.landscape.settings import CODE_STATE, DecoderChoice


def chosen(choice: DecoderChoice) -> Decoder:
    """Import a decoder without the registry, so that a job depends only on its own decoders."""
    return (
        OwnDecoder(choice.import_path) if ":" in choice.name else resolve_name(choice.import_path)
    )


class FirstHitTally:
    """The first hits so far.

    ``first`` maps each decoder to every chain's step, or ``NEVER``.

    The decoder ``none`` also brings the label ``CODE_STATE``, for which any code state is a hit.
    """

    def __init__(
        self, encoding: Encoding, energy: float, choices: Iterable[DecoderChoice], chains: int
    ) -> None:
        self.first: dict[str, np.ndarray] = {}
        # By the rounds that come before them, if any, which several decoders may share.
        self._tests: dict[PackedDecoder | None, dict[str, Measure]] = defaultdict(dict)
        shared = cache(lambda decoder, rounds: decoder.build(encoding, rounds=rounds))
        general = []
        for choice in choices:
            decoder = chosen(choice)
            options = choice.options
            prelude = None
            if decoder.prelude and options.get("rounds"):
                prelude = shared(decoder.prelude, options["rounds"])
                options = options | {"rounds": 0}
            built = for_comparison(decoder, encoding, **options)
            tests = {choice.label: built.reaches(energy)}
            if choice.label == "none":
                tests[CODE_STATE] = built.is_valid
            self._tests[prelude] |= tests
            self.first |= {label: np.full(chains, NEVER) for label in tests}
            if built.is_general:
                general.append(choice)
        # A decoder cannot hit before one that improves on it has, and need not look until then.
        self._waits_for = {
            worse.label: better.label
            for worse, better in product(general, repeat=2)
            if chosen(better).improves_on == worse.name
            and better.options.get("error_rate") == worse.options.get("error_rate")
        }

    def note(
        self, chain: np.ndarray, step: np.ndarray, words: np.ndarray, labels: list[str]
    ) -> None:
        """Decode readouts, which are in order of chain and step, for the decoders in ``labels``."""
        for prelude, all_tests in self._tests.items():
            tests = {label: all_tests[label] for label in labels if label in all_tests}
            block = chain, step, words
            if prelude and tests:
                latest = np.maximum.reduce([self.first[label] for label in tests])
                rows = np.flatnonzero(step < latest[chain])
                estimates = prelude.decode(words.take(rows, axis=0)).physical
                new = np.flatnonzero(~is_repeat(chain[rows], estimates))
                block = chain[rows[new]], step[rows[new]], estimates.take(new, axis=0)
            for label in sorted(tests, key=self._waits_for.__contains__):
                own = block
                if (better := self._waits_for.get(label, "")) in tests:
                    is_due = block[1] >= self.first[better][block[0]]
                    own = block[0][is_due], block[1][is_due], block[2][is_due]
                note_first_hits(self.first[label], tests[label], *own)
