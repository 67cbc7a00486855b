"""Format results as short texts, for a notebook or a terminal."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import islice


def signs(spins: Iterable[int], most: int = 64) -> str:
    """Write spins as a word such as +--+."""
    word = "".join("+" if spin > 0 else "-" for spin in islice(spins, most + 1))
    return word if len(word) <= most else f"{word[:most]}…"


def percent(share: float) -> str:
    """Write a share as a percentage with three digits, or more if it would round to 100%."""
    digits = next((n for n in range(3, 12) if float(f"{100 * share:.{n}g}") != 100), 3)
    return f"{100 * share:.{digits}g}%"


def share_with_interval(share: float, low: float, high: float) -> str:
    return f"{percent(share)} (95% interval {percent(low)} to {percent(high)})"


def tidy(value: float, tolerance: float) -> float:
    """Return the shortest decimal within ``tolerance`` of the value, to hide rounding errors."""
    candidates = (0.0, *(float(f"{value:.{digits}g}") for digits in range(1, 17)))
    return next((short for short in candidates if abs(short - value) <= tolerance), value)


def assignment_text(assignment: Mapping[Hashable, int], most: int = 200) -> str:
    words = [f"{name}={value}" for name, value in islice(assignment.items(), most)]
    if len(assignment) > most:
        words.append(f"… and {len(assignment) - most:,} more")
    return " ".join(words)


def first_of(words: Sequence[str], most: int, separator: str = ", ") -> str:
    """Join the first words of a list, with an ellipsis if there are more."""
    return separator.join([*words[:most], "…"] if len(words) > most else words)


def as_cell(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would take for a formula."""
    is_number = re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", text)
    return f"'{text}" if text.startswith(tuple("=+-@\t\r")) and not is_number else text


def counted(count: float, thing: str) -> str:
    """Write a count with its noun, such as "1 shot" or "2,000 shots"."""
    return f"{count:,.0f} {thing}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    """Write a forecast of time, rounded coarsely."""
    if seconds < 90:
        return f"{5 * round(seconds / 5) or 5} s"
    if seconds < 5400:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:.1f} h" if seconds < 2 * 86_400 else counted(seconds / 86_400, "day")
