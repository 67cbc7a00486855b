"""Notice a name that was probably meant as something else, such as `a*b`, `c:`, `=` or `ZZI`."""

import re
from collections.abc import Iterable, Set
from pathlib import Path

from paritylab.io.text.cells import Row, doubt, fault, split

# What people put between the factors of a product.
TIMES = re.compile(r"(?<!\*)[*·×⋅@](?!\*)")
_INDEX = re.compile(r"(?<=\w)[\[(]\w++(, ?\w++)++[\])]")
_OPERATORS = re.compile(r"[-+*/^=:<>|&·×⋅@]++")
_WITHIN = re.compile(r"[*^=·×⋅]|\S&\S|^[-+~!¬]\D|:$|->")
_RUN_TOGETHER = re.compile(r"([^\W\d_])_?\d++(\1_?\d++)++")


def factors(text: str) -> list[str]:
    """Split a product such as `a b`, `a*b` or `x[0,1], x[1,2]` into its names."""
    hidden = _INDEX.sub(lambda index: index[0].replace(",", "\0").replace(" ", ""), text)
    cells = (
        TIMES.sub(" ", cell).split() if TIMES.search(cell) else [cell] for cell in split(hidden)
    )
    return [name.replace("\0", ",") for cell in cells for name in cell if name]


def _suspicion(name: str, names: Set[str]) -> str:
    if re.fullmatch(r"[IXY]*+Z[IXYZ]*+", name) and len(name) > 1:
        return "a Pauli string; a file of those needs --format pauli"
    if re.fullmatch(r"[XY]_?\d++", name) and f"Z{name[1:]}" in names:
        return "a Pauli operator; a classical problem has only Z"
    if name.lower() in ("const", "constant", "offset"):
        return "the constant; write that as a number alone"
    has_factor = name[0].isdecimal() and name.lstrip("0123456789.") in names
    if _WITHIN.search(name) or _RUN_TOGETHER.fullmatch(name) or has_factor:
        return "more than a name; put a space between variables, and nothing else"
    parts = re.split(r"[-+/.]", name) if re.search(r"[-+/.]", name) else list(name)
    are_short = all(map(str.isdecimal, parts)) or all(p.isalpha() and len(p) == 1 for p in parts)
    if len(parts) > 1 and (names >= set(parts) or (are_short and re.search(r"[-+/]", name))):
        return "several variables; put a space between them"
    return ""


def check_names(path: str | Path, rows: Iterable[Row]) -> None:
    """Check rows of names. Refuse a bare operator, and warn about the first doubtful name."""
    lines: dict[str, int] = {}
    for line, cells in rows:
        for name in cells:
            lines.setdefault(name, line)
    for name, line in lines.items():
        if _OPERATORS.fullmatch(name):
            raise fault(path, line, f"{name[:40]!r} stands where a variable belongs; remove it")
    for name, line in lines.items():
        if suspicion := name and _suspicion(name, lines.keys()):
            doubt(path, f"{name[:40]!r} is read as one variable, but looks like {suspicion}", line)
            return
