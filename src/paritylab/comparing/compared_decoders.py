"""Which decoders are compared."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.decoder import Decoder
from paritylab.decoding.gauges import for_comparison
from paritylab.decoding.packed import PackedDecoder
from paritylab.decoding.registry import build_decoder, decoder_label, decoder_named, suited
from paritylab.encodings.encoding import Encoding
from paritylab.support.errors import InputError

Given = str | Callable[..., Any]
Decoders = Given | Iterable[Given] | Mapping[str, Given] | None
MOST_RANK_TO_TRY_ALL = 16  # Past that, an exhaustive decoder runs only if it is named.


class Entrant(NamedTuple):
    label: str
    decoder: Decoder
    built: PackedDecoder
    is_ungauged: bool = False  # True for a user's decoder that gets the shots as they are.


def _labelled(decoders: Decoders) -> list[tuple[str, Given]]:
    if isinstance(decoders, Mapping):
        return [(str(label), given) for label, given in decoders.items()]
    listed: list[Any] = [decoders]
    if isinstance(decoders, Iterable) and not isinstance(decoders, str):
        listed = list(decoders)
    # A name that is given twice counts once.
    return list(
        dict.fromkeys((decoder_label(d), d if callable(d) else decoder_label(d)) for d in listed)
    )


def entrants(decoders: Decoders, encoding: Encoding, may_lose: bool, gauge: bool) -> list[Entrant]:
    """Build the given decoders, or else all that suit the encoding.

    Our own decoders get random gauges if they need them. A user's get them only with ``gauge``.
    """
    if decoders is None:
        is_small = encoding.layout.structure.rank <= MOST_RANK_TO_TRY_ALL
        decoders = [d.name for d in suited(encoding, may_lose, exhaustive=is_small)]
    found: dict[str, Entrant] = {}
    for label, given in _labelled(decoders):
        if label in found:
            raise InputError(f"two decoders are called {label}; give a dictionary of their names")
        decoder = OwnDecoder(label, given) if callable(given) else decoder_named(given)
        if not callable(given):
            build_decoder(given, encoding, may_lose)  # If it is unsuited, this lists the others.
        if isinstance(decoder, OwnDecoder) and not gauge:
            found[label] = Entrant(label, decoder, decoder.build(encoding, may_lose), True)
        else:
            found[label] = Entrant(label, decoder, for_comparison(decoder, encoding, may_lose))
    if not found:
        raise InputError("decoders is empty; name at least one, or leave it out")
    return list(found.values())
