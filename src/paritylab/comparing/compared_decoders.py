"""A decoder that is built for one comparison."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.decoder import Decoder
from paritylab.decoding.gauges import for_comparison
from paritylab.decoding.packed import PackedDecoder
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.noise import ReadoutNoise

MOST_RANK_TO_TRY_ALL = 16  # Past this rank, an exhaustive decoder runs only if it is named.


class ComparedDecoder(NamedTuple):
    """One row of a comparison.

    A user's decoder ``is_ungauged`` if it gets the shots unchanged. ``options`` leaves out the
    device's noise, and ``uses_noise`` says whether the decoder was given that.
    """

    label: str
    decoder: Decoder
    built: PackedDecoder
    is_ungauged: bool = False
    options: Mapping[str, Any] = {}
    uses_noise: bool = False

    @classmethod
    def of(
        cls,
        label: str,
        decoder: Decoder,
        encoding: Encoding,
        may_lose: bool,
        gauge: bool = False,
        noise: ReadoutNoise | None = None,
        /,
        **options: Any,
    ) -> "ComparedDecoder":
        """Build a decoder with its options.

        Built-in decoders get random gauges if they need them. A user's get them only with
        ``gauge``. A decoder gets the ``noise`` if it can use it, unless its options set the rates.
        """
        is_ungauged = isinstance(decoder, OwnDecoder) and not gauge
        build = decoder.build if is_ungauged else partial(for_comparison, decoder)
        has_own_rates = any(options.get(name) is not None for name in ("noise", "error_rate"))
        uses_noise = noise is not None and decoder.takes_noise and not has_own_rates
        told = {"noise": noise} if uses_noise else {}
        built = build(encoding, may_lose, **options | told)
        return cls(label, decoder, built, is_ungauged, options, uses_noise)


def is_usual(decoder: Decoder, encoding: Encoding) -> bool:
    """Tell whether a decoder is tried when the user names none."""
    has_its_input = encoding.problem is not None or not decoder.takes_problem
    is_small = encoding.layout.structure.rank <= MOST_RANK_TO_TRY_ALL
    return has_its_input and (is_small or not decoder.exhaustive)
