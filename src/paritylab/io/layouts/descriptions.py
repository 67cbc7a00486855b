"""A layout as plain data, for JSON files and for the headers of stored files."""

from typing import Any

from paritylab.encodings.layout import Layout
from paritylab.io.labels import as_label, plain_label
from paritylab.support.errors import InputError

_KEYS = ("terms", "signs", "labels", "checks", "variables")


def description(layout: Layout) -> dict[str, Any]:
    return {
        "terms": layout.terms,
        "signs": layout.signs.tolist(),
        "labels": plain_label(layout.labels),
        "checks": layout.checks,
        "variables": plain_label(layout.variables),
    }


def described(data: Any) -> Layout:
    """The layout of a dictionary whose keys are the arguments of ``Layout``."""
    given = {str(k).lower(): v for k, v in data.items()} if isinstance(data, dict) else {}
    if "terms" not in given or given.keys() - set(_KEYS):
        raise InputError(
            f"a layout has the key terms, and may have {', '.join(_KEYS[1:])}; no other"
        )
    # JSON has only lists, which cannot name anything.
    arguments: dict[str, Any] = {k: v if v is None else as_label(v) for k, v in given.items()}
    return Layout(**arguments)
