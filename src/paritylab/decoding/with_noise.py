"""Give a decoder the weights that a device's readout noise implies for each shot."""

from collections.abc import Callable

import numpy as np

from paritylab.decoding.packed import PackedDecoder, PackedEstimate
from paritylab.decoding.weights import weights_by_value, weights_of_readouts
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.noise import LEAST_RATE, ReadoutNoise, qubit_rates


def with_noise(
    encoding: Encoding,
    noise: ReadoutNoise,
    for_error_rates: Callable[[np.ndarray], PackedDecoder],
    for_shot_weights: Callable[[], PackedDecoder],
) -> PackedDecoder:
    """Build a decoder that knows the noise, from one of the two functions that are given.

    If each qubit misreads both values equally often, the noise is the same as ``error_rate``, and
    all shots share their weights. That needs one rate for each spin, which a chain does not have.
    """
    layout = encoding.layout
    unused = max(encoding.size - layout.size, layout.trailing_qubits)
    rates = qubit_rates(noise, layout.size, unused)
    by_value = weights_by_value(rates)
    if np.array_equal(*rates) and by_value.all() and not layout.chains:
        return for_error_rates(rates[0].clip(LEAST_RATE, 1 - LEAST_RATE))
    return _WithNoise(for_shot_weights(), by_value)


class _WithNoise(PackedDecoder):
    """A decoder that gets each spin's weight by the value that was read."""

    def __init__(self, inner: PackedDecoder, by_value: np.ndarray) -> None:
        self._inner = inner
        self._by_value = by_value
        self.encoding = inner.encoding
        self.batch_size = inner.batch_size

    def decode(
        self,
        words: np.ndarray,
        lost: np.ndarray | None = None,
        physical: bool = True,
        weights: np.ndarray | None = None,
    ) -> PackedEstimate:
        assert weights is None, "the noise decides the weights"
        parts = []
        for first in range(0, max(len(words), 1), self.batch_size):
            rows = slice(first, first + self.batch_size)
            own = weights_of_readouts(words[rows], self._by_value)
            gaps = None if lost is None else lost[rows]
            parts.append(self._inner.decode(words[rows], gaps, physical, own))
        return PackedEstimate(*map(np.concatenate, zip(*parts, strict=True)))
