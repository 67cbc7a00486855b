"""Write a layout in the text format that docs/formats.md describes."""

import json
import re
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

from paritylab.encodings.layout import Layout
from paritylab.io.layouts.descriptions import description
from paritylab.problems.terms import in_order, is_index
from paritylab.support.atomic import write_bytes

# A line of one of these and a JSON list gives that key of the layout's JSON form.
LISTS = (
    "variables",
    "labels",
    "ancillas",
    "conditions",
    "decoding_map",
    "joint_spins",
    "chains",
    "dead_sites",
)


def are_words(names: Sequence[Hashable]) -> bool:
    """Tell whether the names can stand in a line as they are: all words, or all numbers."""
    if all(is_index(name) for name in names):
        return all(re.fullmatch(r"\d{1,18}", str(name)) for name in names)
    return all(
        isinstance(name, str) and re.fullmatch(r"(?!(?i:check)$)[A-Za-z_]\w*", name)
        for name in names
    )


def spin_lines(
    layout: Layout, labels: Sequence[Hashable], names: Sequence[Hashable]
) -> Iterator[str]:
    for n, term in enumerate(layout.terms):
        place = "" if layout.positions is None else " at ({}, {})".format(*layout.positions[n])
        sign = ["-"] if layout.signs[n] < 0 else []
        words = " ".join([*sign, *(str(names[v]) for v in term)])
        yield f"{labels[n]}: {words}{place}"


def text(layout: Layout) -> str:
    data = description(layout)
    has_words = are_words(layout.variables)
    names = layout.variables if has_words else range(layout.K)
    labels = layout.labels if are_words(layout.labels) else range(layout.size)
    if has_words and tuple(in_order(names[v] for term in layout.terms for v in term)) == names:
        del data["variables"]
    if labels is layout.labels:
        del data["labels"]
    lines = [f"{key} {json.dumps(data[key], ensure_ascii=False)}" for key in LISTS if key in data]
    lines += spin_lines(layout, labels, names)
    lines += ("check " + " ".join(str(labels[spin]) for spin in own) for own in layout.checks)
    return "".join(f"{line}\n" for line in lines)


def save(layout: Layout, path: str | Path) -> None:
    write_bytes(path, text(layout).encode())
