"""Every built-in decoder. Importing one here is all that it takes to register it.

No stage imports this module. A stage imports the decoders that it runs, or its settings name them.
"""

# ruff: noqa: F401
from collections.abc import Callable
from typing import Any

from paritylab.decoding.codes import Needs
from paritylab.decoding.copies import best_replica, energy_minimisation, majority_vote
from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.decoder import Decoder, NoWeightsError, UnsuitedError
from paritylab.decoding.general.bit_flip import bit_flip
from paritylab.decoding.general.bp import bp
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.minimum_weight import minimum_weight
from paritylab.decoding.general.nearest import nearest
from paritylab.decoding.general.none import none
from paritylab.decoding.general.spanning_tree import spanning_tree
from paritylab.decoding.packed import PackedDecoder
from paritylab.decoding.triangle.best_line import best_line
from paritylab.decoding.triangle.iterated import iterated
from paritylab.decoding.triangle.mvd import mvd, two_vote
from paritylab.decoding.triangle.weighted_mvd import weighted_mvd
from paritylab.encodings.encoding import Encoding
from paritylab.support.checks import one_of
from paritylab.support.errors import InputError

DECODERS = [value for value in list(globals().values()) if isinstance(value, Decoder)]
_BY_NAME = {name: decoder for decoder in DECODERS for name in decoder.names}


def canonical_name(name: str) -> str:
    """Normalise the name of a built-in decoder. A user's ``module:function`` stays as it is."""
    name = str(name).strip()
    return name if ":" in name else one_of("decoder", name.replace("_", "-"), _BY_NAME)


def decoder_label(given: str | Callable[..., Any]) -> str:
    if callable(given):
        return getattr(given, "__name__", type(given).__name__)
    return canonical_name(given)


def decoder_named(given: str | Callable[..., Any]) -> Decoder:
    """Find one of our decoders by its name, or wrap a user's function."""
    name = decoder_label(given)
    if callable(given):
        return OwnDecoder(name, given)
    return OwnDecoder(name) if ":" in name else _BY_NAME[name]


def suited(encoding: Encoding, may_lose: bool = False, exhaustive: bool = True) -> list[Decoder]:
    """List the decoders that suit the encoding, with or without the ``exhaustive`` ones."""
    wanted = (decoder for decoder in DECODERS if exhaustive or not decoder.exhaustive)
    return [decoder for decoder in wanted if decoder.suits(encoding, may_lose)]


def default_name(encoding: Encoding, has_noise: bool = False) -> str:
    """Choose the decoder that the command line uses when none is named."""
    if encoding.own_layout is None and not has_noise:
        return bit_flip.name
    return (majority_vote if majority_vote.suits(encoding) else nearest).name


def build_decoder(
    name: str | Callable[..., Any], encoding: Encoding, may_lose: bool = False, /, **options: Any
) -> PackedDecoder:
    """Build the decoder that a user has named. If it is unsuited, the error lists others."""
    try:
        return decoder_named(name).build(encoding, may_lose, **options)
    except UnsuitedError as error:
        raise with_alternatives(error, encoding, may_lose) from None
    except NoWeightsError as error:
        names = ", ".join(d.name for d in suited(encoding, may_lose) if d.uses_weights)
        raise InputError(f"{error}; leave it out, or choose from {names}") from None


def with_alternatives(error: UnsuitedError, encoding: Encoding, may_lose: bool) -> InputError:
    """Extend the error by the names of the decoders that do suit the encoding."""
    names = ", ".join(decoder.name for decoder in suited(encoding, may_lose))
    return InputError(f"{error}; choose from {names}")


def names_by_need() -> str:
    """List the decoders by the layouts that they need, for help texts."""
    groups = (
        (needs, [name for d in DECODERS if d.needs is needs for name in d.names])
        for needs in reversed(Needs)
    )
    return " ".join(f"For {needs.value}: {', '.join(names)}." for needs, names in groups if names)
