"""Say in a user's words what differs between a receipt and the present."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

_DIGEST = re.compile(r"[0-9a-f]{16}")


def changed_files(before: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    """List the edited files. Added and removed files are listed only if none was edited."""
    edited = [name for name in now if before.get(name, now[name]) != now[name]]
    return [f"{name} changed" for name in edited]


def _spelt(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, dict):
        return f"({', '.join(map(_spelt, value.values()))})"
    if isinstance(value, list):
        return f"[{', '.join(map(_spelt, value))}]"
    return value if isinstance(value, str) else json.dumps(value)


def _named(items: list[Any]) -> dict[str, Any]:
    """Key a list's items by the name that a user would call each, or else by their places."""

    def name(place: int, item: Any) -> str:
        if not isinstance(item, dict):
            return _spelt(item)
        known = (item[key] for key in ("label", "model", "name", "title", "K") if key in item)
        return _spelt(next(known, f"entry {place + 1}"))

    return {name(place, item): item for place, item in enumerate(items)}


def changed_settings(before: Any, now: Any, name: str = "settings") -> Iterator[str]:
    """Yield lines such as "rounds 5 → 6" and "betas: 4 added"."""
    if before == now:
        return
    if isinstance(before, list) and isinstance(now, list):
        before, now = _named(before), _named(now)
        if before.keys() == now.keys() and list(before) != list(now):
            yield f"{name}: reordered"
    if isinstance(before, dict) and isinstance(now, dict):
        for verb, these, others in (("added", now, before), ("removed", before, now)):
            if only := [key for key in these if key not in others]:
                more = f" and {len(only) - 5} more" if len(only) > 5 else ""
                yield f"{name}: {', '.join(only[:5])}{more} {verb}"
        for key in now:
            yield from changed_settings(before.get(key, now[key]), now[key], key)
    elif isinstance(now, str) and (_DIGEST.fullmatch(now) or len(now) > 60):
        yield f"{name} changed"
    else:
        yield f"{name} {_spelt(before)} → {_spelt(now)}"
