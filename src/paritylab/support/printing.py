"""Short forms of results, for a notebook or a prompt."""

from collections.abc import Iterable
from itertools import islice


def signs(spins: Iterable[int], most: int = 64) -> str:
    """Spins as a word such as +--+."""
    word = "".join("+" if spin > 0 else "-" for spin in islice(spins, most + 1))
    return word if len(word) <= most else f"{word[:most]}…"


def counted(count: float, thing: str) -> str:
    return f"{count:,.0f} {thing}{'' if count == 1 else 's'}"
