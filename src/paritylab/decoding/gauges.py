"""Compare decoders fairly: no rule for ties may profit from the signs of the target.

A gauge flips some logical spins. It maps code states to code states and keeps every error, so it
changes nothing about a readout but which state is right. A decoder gets each readout in a random
gauge, and its answer is flipped back.
"""

import hashlib
from collections.abc import Callable
from typing import Any

import numpy as np

from paritylab.decoding.batches import code_states
from paritylab.decoding.decoder import Decoder
from paritylab.decoding.packed import PackedDecoder, PackedEstimate
from paritylab.encodings.encoding import Encoding
from paritylab.kernels.bits import pack
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.problems.gauge import gauged

# A decoder that sees the problem is built anew for each gauge, so neighbouring readouts share one.
_LEAST_GAUGES, _MOST_SHARING = 32, 256


def for_comparison(
    decoder: Decoder, encoding: Encoding, may_lose: bool = False, /, **options: Any
) -> PackedDecoder:
    """Build a decoder so that its success does not depend on the target's signs.

    The readouts must hold only the layout's spins, with no ancillas of a pair form after them.
    """
    if decoder.follows_gauge:
        return decoder.build(encoding, may_lose, **options)
    return _InRandomGauges(
        encoding, lambda own: decoder.build(own, may_lose, **options), decoder.takes_problem
    )


class _InRandomGauges(PackedDecoder):
    """A decoder in random gauges. The readouts seed the gauges, so results repeat."""

    def __init__(
        self, encoding: Encoding, build: Callable[[Encoding], PackedDecoder], takes_problem: bool
    ) -> None:
        self.encoding = encoding
        self._build = build
        self._plain = build(encoding)
        self._problem = encoding.restricted_problem if takes_problem else None
        self.batch_size = self._plain.batch_size

    def decode(
        self,
        words: np.ndarray,
        lost: np.ndarray | None = None,
        physical: bool = True,
        weights: np.ndarray | None = None,
    ) -> PackedEstimate:
        assert weights is None, "every decoder that uses weights follows the gauge"
        layout = self.encoding.layout
        count = len(words)
        if not count:
            return self._plain.decode(words, lost, physical)
        seed = int.from_bytes(hashlib.sha256(words.tobytes()).digest())
        sharing = min(_MOST_SHARING, -(-count // _LEAST_GAUGES)) if self._problem else 1
        shape = -(-count // sharing), layout.K
        gauges = 1 - 2 * np.random.default_rng(seed).integers(0, 2, shape, np.int8)
        logical = pack(gauges).repeat(sharing, axis=0)[:count]
        flips = from_planes(code_states(layout, logical, np.ones(count, np.bool_)).physical, count)
        if self._problem:
            parts = []
            for gauge, first in zip(gauges, range(0, count, sharing), strict=True):
                rows = slice(first, first + sharing)
                own = self._build(Encoding(layout, gauged(self._problem, gauge)))
                gaps = None if lost is None else lost[rows]
                parts.append(own.decode(words[rows] ^ flips[rows], gaps, physical))
            out = PackedEstimate(*map(np.concatenate, zip(*parts, strict=True)))
        else:
            out = self._plain.decode(words ^ flips, lost, physical)
        estimate = out.physical ^ flips if physical else out.physical
        logical ^= out.logical
        if layout.decoding_map.products:
            logical = from_planes(
                layout.decoding_map.on_planes(to_planes(logical, layout.K)), count
            )
        return PackedEstimate(estimate, logical, out.valid)
