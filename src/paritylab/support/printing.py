"""Short forms of results, for a notebook or a prompt."""

from collections.abc import Iterable
from itertools import islice


def signs(spins: Iterable[int], most: int = 64) -> str:
    """Spins as a word such as +--+."""
    word = "".join("+" if spin > 0 else "-" for spin in islice(spins, most + 1))
    return word if len(word) <= most else f"{word[:most]}…"


def counted(count: float, thing: str) -> str:
    return f"{count:,.0f} {thing}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    """As roughly as a forecast deserves."""
    if seconds < 90:
        return f"{5 * round(seconds / 5) or 5} s"
    if seconds < 5400:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:.1f} h" if seconds < 2 * 86_400 else counted(seconds / 86_400, "day")
