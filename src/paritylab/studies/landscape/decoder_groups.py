"""The config's decoders, in groups that are decoded together.

Ours are one group. Each of the user's own is a group of its own, with the digests of its code, so
that editing it repeats its decoding alone.
"""

import os
import re
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from paritylab.decoding.registry import build_decoder, canonical_name, options_of
from paritylab.encodings.fitting import Code
from paritylab.problems.problem import Problem
from paritylab.studies.landscape.config import DecoderEntry, StudyKeys
from paritylab.studies.landscape.settings import CODE_STATE, Decoder
from paritylab.support.digest import file_digests, short_hash, source_file
from paritylab.support.errors import InputError

BUILT_IN = "built-in"


@cache
def _own_files(module: str) -> dict[str, str]:
    for root in (Path(folder or ".").absolute() for folder in (*sys.path, os.getcwd())):
        if source_file(module, root):
            # Of an installed package only its own files count, not the libraries beside it.
            installed = root != Path.cwd() and any(root.glob("*.dist-info"))
            return file_digests(module, root, module.partition(".")[0] if installed else "")
    found = getattr(sys.modules[module], "__file__", None)
    return {module: short_hash(Path(found).read_bytes() if found else module)}


def own_code(decoders: Iterable[Decoder]) -> dict[str, str]:
    """The digests of the user's files that these decoders run."""
    modules = [decoder.name.partition(":")[0] for decoder in decoders if ":" in decoder.name]
    return {f"./{name}": digest for m in modules for name, digest in _own_files(m).items()}


def decoder_groups(
    keys: StudyKeys, problem: Problem | None, layout: Code, always: Iterable[str]
) -> dict[str, tuple[Decoder, ...]]:
    """The config's decoders and those named in ``always``, each built once here to check it."""
    named = {canonical_name(e.name) for e in keys.decoders if e.label in (None, e.name)}
    entries = [*keys.decoders, *(DecoderEntry(name=name) for name in always if name not in named)]
    decoders: dict[str, Decoder] = {}
    for entry in entries:
        name, options = canonical_name(entry.name), dict(entry.model_extra or {})
        label = entry.label or name
        if label in decoders or label == CODE_STATE:
            raise InputError(f"config key decoders: {label} occurs twice; give one a label")
        if "rounds" in options_of(name):
            options.setdefault("rounds", keys.rounds)
        build_decoder(name, layout, problem, **options)
        decoders[label] = Decoder(label, name, options)
    groups = {BUILT_IN: tuple(decoders[n] for n in sorted(decoders) if ":" not in decoders[n].name)}
    for label, decoder in decoders.items():
        if ":" in decoder.name:
            slug = re.sub(r"\W+", "-", label, flags=re.ASCII)[:40] + "-" + short_hash(label)[:4]
            groups[slug] = (decoder,)
    return groups
