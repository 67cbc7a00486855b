"""The config's decoders, in groups that are decoded together.

Ours are one group. Each of the user's own is a group of its own, so that editing it repeats its
decoding alone.
"""

import re
from collections.abc import Iterable
from typing import Any

from paritylab.decoding.registry import build_decoder, canonical_name, decoder_named
from paritylab.encodings.encoding import Encoding
from paritylab.studies.landscape.config import DecoderEntry, StudyKeys
from paritylab.studies.landscape.settings import CODE_STATE, DecoderChoice
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError

BUILT_IN = "built-in"


def choice(name: str, label: str | None = None, /, **options: Any) -> DecoderChoice:
    return DecoderChoice(label or name, name, decoder_named(name).import_path, options)


def decoder_groups(
    keys: StudyKeys, encoding: Encoding, always: Iterable[str]
) -> dict[str, tuple[DecoderChoice, ...]]:
    """Group the config's decoders and those in ``always``. Build each once to check it."""
    named = {canonical_name(e.name) for e in keys.decoders if e.label in (None, e.name)}
    entries = [*keys.decoders, *(DecoderEntry(name=name) for name in always if name not in named)]
    decoders: dict[str, DecoderChoice] = {}
    for entry in entries:
        name = canonical_name(entry.name)
        options = dict(entry.model_extra or {})
        label = entry.label or name
        if label in decoders or label == CODE_STATE:
            raise InputError(f"config key decoders: {label} occurs twice; give one a label")
        if "rounds" in decoder_named(name).options:
            options.setdefault("rounds", keys.rounds)
        build_decoder(name, encoding, **options)
        decoders[label] = choice(name, label, **options)
    groups = {BUILT_IN: tuple(decoders[n] for n in sorted(decoders) if ":" not in decoders[n].name)}
    for label, decoder in decoders.items():
        if ":" in decoder.name:
            slug = re.sub(r"\W+", "-", label, flags=re.ASCII)[:40] + "-" + short_hash(label)[:4]
            groups[slug] = (decoder,)
    return groups
