"""Turn the argument ``decoders`` of ``compare`` into built decoders."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from paritylab.comparing.compared_decoders import ComparedDecoder, is_usual
from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.decoder import UnsuitedError
from paritylab.decoding.registry import DECODERS, decoder_label, decoder_named, with_alternatives
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.noise import ReadoutNoise
from paritylab.support.errors import InputError

Given = str | Callable[..., Any]
Decoders = Given | Iterable[Given] | Mapping[str, Given] | None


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


def _all_that_suit(
    encoding: Encoding, may_lose: bool, noise: ReadoutNoise | None
) -> list[ComparedDecoder]:
    found = []
    for decoder in DECODERS:
        if is_usual(decoder, encoding):
            with suppress(UnsuitedError):
                found.append(
                    ComparedDecoder.of(decoder.name, decoder, encoding, may_lose, False, noise)
                )
    return found


def chosen_decoders(
    decoders: Decoders,
    encoding: Encoding,
    may_lose: bool,
    gauge: bool,
    noise: ReadoutNoise | None = None,
) -> list[ComparedDecoder]:
    """Build the given decoders, or by default all that suit the encoding."""
    if decoders is None:
        return _all_that_suit(encoding, may_lose, noise)
    found: dict[str, ComparedDecoder] = {}
    for label, given in _labelled(decoders):
        if label in found:
            raise InputError(f"two decoders are called {label}; give a dictionary of their names")
        decoder = OwnDecoder(label, given) if callable(given) else decoder_named(given)
        try:
            found[label] = ComparedDecoder.of(label, decoder, encoding, may_lose, gauge, noise)
        except UnsuitedError as error:
            raise with_alternatives(error, encoding, may_lose) from None
    if not found:
        raise InputError("decoders is empty; name at least one, or leave it out")
    return list(found.values())
