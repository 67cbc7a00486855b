"""Convert the labels of variables and spins to and from JSON."""

from collections.abc import Hashable
from typing import Any

_DEEPEST = 40


def plain_label(label: Any) -> Any:
    if isinstance(label, tuple):
        return list(map(plain_label, label))
    label = label.item() if hasattr(label, "item") else label
    return label if isinstance(label, int | float | str) else str(label)


def as_label(value: Any, depth: int = 0) -> Hashable:
    """Turn a JSON value into one that can be a key. JSON writes a tuple as a list."""
    if isinstance(value, list | tuple):
        return tuple(as_label(part, depth + 1) for part in value) if depth < _DEEPEST else "…"
    return str(value) if isinstance(value, dict) else value
