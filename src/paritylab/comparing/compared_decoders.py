"""Choose the decoders that are compared, and build each of them once."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.decoder import Decoder, UnsuitedError
from paritylab.decoding.gauges import for_comparison
from paritylab.decoding.packed import PackedDecoder
from paritylab.decoding.registry import DECODERS, decoder_label, decoder_named, with_alternatives
from paritylab.encodings.encoding import Encoding
from paritylab.support.errors import InputError

Given = str | Callable[..., Any]
Decoders = Given | Iterable[Given] | Mapping[str, Given] | None
MOST_RANK_TO_TRY_ALL = 16  # Past this rank, an exhaustive decoder runs only if it is named.


class ComparedDecoder(NamedTuple):
    """One row of a comparison. A user's decoder ``is_ungauged`` if it gets the shots unchanged."""

    label: str
    decoder: Decoder
    built: PackedDecoder
    is_ungauged: bool = False


def _labelled(decoders: Decoders) -> list[tuple[str, Given]]:
    """Pair each of the user's choices with its label. A name that is given twice counts once."""
    if isinstance(decoders, Mapping):
        return [(str(label), given) for label, given in decoders.items()]
    listed: list[Any] = [decoders]
    if isinstance(decoders, Iterable) and not isinstance(decoders, str):
        listed = list(decoders)
    return list(
        dict.fromkeys((decoder_label(d), d if callable(d) else decoder_label(d)) for d in listed)
    )


def _all_that_suit(encoding: Encoding, may_lose: bool) -> list[ComparedDecoder]:
    is_small = encoding.layout.structure.rank <= MOST_RANK_TO_TRY_ALL
    found = []
    for decoder in DECODERS:
        has_its_input = encoding.problem or not decoder.takes_problem
        if has_its_input and (is_small or not decoder.exhaustive):
            with suppress(UnsuitedError):
                built = for_comparison(decoder, encoding, may_lose)
                found.append(ComparedDecoder(decoder.name, decoder, built))
    return found


def compared_decoders(
    decoders: Decoders, encoding: Encoding, may_lose: bool, gauge: bool
) -> list[ComparedDecoder]:
    """Build the given decoders, or by default all that suit the encoding.

    Built-in decoders get random gauges if they need them. A user's get them only with ``gauge``.
    """
    if decoders is None:
        return _all_that_suit(encoding, may_lose)
    found: dict[str, ComparedDecoder] = {}
    for label, given in _labelled(decoders):
        if label in found:
            raise InputError(f"two decoders are called {label}; give a dictionary of their names")
        decoder = OwnDecoder(label, given) if callable(given) else decoder_named(given)
        is_ungauged = isinstance(decoder, OwnDecoder) and not gauge
        try:
            build = Decoder.build if is_ungauged else for_comparison
            built = build(decoder, encoding, may_lose)
        except UnsuitedError as error:
            raise with_alternatives(error, encoding, may_lose) from None
        found[label] = ComparedDecoder(label, decoder, built, is_ungauged)
    if not found:
        raise InputError("decoders is empty; name at least one, or leave it out")
    return list(found.values())
