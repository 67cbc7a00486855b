"""Short forms of results, for a notebook or a prompt."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import islice


def signs(spins: Iterable[int], most: int = 64) -> str:
    """Spins as a word such as +--+."""
    word = "".join("+" if spin > 0 else "-" for spin in islice(spins, most + 1))
    return word if len(word) <= most else f"{word[:most]}…"


def percent(share: float) -> str:
    """Three digits, and as many more as it takes not to round to 100%."""
    digits = next((n for n in range(3, 12) if float(f"{100 * share:.{n}g}") != 100), 3)
    return f"{100 * share:.{digits}g}%"


def share_with_interval(share: float, low: float, high: float) -> str:
    return f"{percent(share)} (95% interval {percent(low)} to {percent(high)})"


def tidy(value: float, tolerance: float) -> float:
    """The shortest number within the ``tolerance``, which drops what rounding has left."""
    candidates = (0.0, *(float(f"{value:.{digits}g}") for digits in range(1, 17)))
    return next((short for short in candidates if abs(short - value) <= tolerance), value)


def assignment_text(assignment: Mapping[Hashable, int], most: int = 200) -> str:
    words = [f"{name}={value}" for name, value in islice(assignment.items(), most)]
    return " ".join(words) + f" … and {len(assignment) - most:,} more" * (len(assignment) > most)


def counted(count: float, thing: str) -> str:
    return f"{count:,.0f} {thing}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    """As roughly as a forecast deserves."""
    if seconds < 90:
        return f"{5 * round(seconds / 5) or 5} s"
    if seconds < 5400:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:.1f} h" if seconds < 2 * 86_400 else counted(seconds / 86_400, "day")
