"""The config's decoders, in groups that are decoded together.

Ours are one group. Each of the user's own is a group of its own, with a digest of its code, so
that editing it repeats its decoding alone.
"""

import os
import re
import sys
import sysconfig
from pathlib import Path
from typing import Any

from paritylab.codes.parity import layout_of
from paritylab.decoding.table import build_decoder, canonical_name, options_of
from paritylab.pipeline.config import Config
from paritylab.problems.problem import Problem
from paritylab.support.digest import code_digest, short_hash, source_file

BUILT_IN = "built-in"
Group = list[dict[str, Any]]


def _own_digest(name: str) -> str:
    module = name.partition(":")[0]
    for root in (Path(folder or ".").absolute() for folder in (*sys.path, os.getcwd())):
        if source_file(module, root):
            if root != Path(sysconfig.get_path("purelib")):
                return code_digest(module, root)
            # An installed package: its own files, not all the libraries beside it.
            top = module.partition(".")[0]
            files = sorted([*root.glob(f"{top}.py"), *root.glob(f"{top}/**/*.py")])
            return short_hash(b"".join(file.read_bytes() for file in files))
    found = getattr(sys.modules[module], "__file__", None)
    return short_hash(Path(found).read_bytes() if found else module)


def decoder_groups(config: Config, problem: Problem, extra: list[str]) -> dict[str, Group]:
    """Each decoder as {label, name, options}, built once here to check it. ``extra`` adds ours."""
    entries = [dict(entry) for entry in config["decoders"]]
    named = {canonical_name(e["name"]) for e in entries if e.get("label", e["name"]) == e["name"]}
    entries += [{"name": name} for name in extra if name not in named]
    groups: dict[str, Group] = {BUILT_IN: []}
    labels = set()
    for options in entries:
        name = canonical_name(options.pop("name"))
        label = options.pop("label", name)
        if label in labels or label == "code-state":
            raise ValueError(f"config key decoders: {label} occurs twice; give one a label")
        labels.add(label)
        if "rounds" in options_of(name):
            options.setdefault("rounds", config["rounds"])
        build_decoder(name, layout_of(problem), problem, **options)
        spec = {"label": label, "name": name, "options": options}
        if ":" in name:
            slug = re.sub(r"\W+", "-", label, flags=re.ASCII)[:40] + "-" + short_hash(label)[:4]
            groups[slug] = [{**spec, "code": _own_digest(name)}]
        else:
            groups[BUILT_IN].append(spec)
    groups[BUILT_IN].sort(key=lambda spec: spec["label"])
    return groups
