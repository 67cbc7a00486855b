"""Split lines of text into cells, and read cells as numbers, whatever the separator."""

import csv
import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from paritylab.support.errors import InputError
from paritylab.support.warning_lists import warn

_NUMBER = re.compile(r"[+-]?(\d++[.,]?+\d*+|[.,]\d++)([ed][+-]?\d++)?", re.IGNORECASE | re.ASCII)
_SHEET_ERROR = r"#(n/a|div/0!|value!|ref!|num!|null!|name\?)"
_NOT_FINITE = re.compile(rf"[+-]?(nan|inf|infinity|na|n/a|{_SHEET_ERROR})", re.IGNORECASE)
MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_TIDY = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\ufeff": "", "\u200b": "", "\x1a": ""}
)
INDEX_NAMES = ("", "index", "unnamed: 0")


class Row(NamedTuple):
    line: int
    cells: list[str]


def fault(path: str | Path, line: int, message: str) -> InputError:
    return InputError(f"{path}, line {line}: {message}")


def doubt(path: str | Path, message: str, line: int | None = None) -> None:
    """Warn that a file, which could be read, may not mean what it was taken for."""
    warn(f"{path}{f', line {line}' if line else ''}: {message}", stacklevel=2)


def tidy(text: str) -> str:
    """Replace unusual minus signs and spaces by plain ones, and drop invisible characters."""
    return text.translate(_TIDY)


def is_numeric(cell: str) -> bool:
    """Tell whether the cell is meant as a number, even a bad one."""
    return bool(_NUMBER.fullmatch(cell) or _NOT_FINITE.fullmatch(cell))


def is_text(cells: list[str]) -> bool:
    """Tell whether a row is a title or a header, and not a row of numbers with a slip in it."""
    filled = [cell for cell in cells if cell]
    numbers = sum(map(is_numeric, filled))
    return 2 * numbers < len(filled) or (2 * numbers == len(filled) and not is_numeric(cells[0]))


def counts_up(cells: list[str]) -> bool:
    """Tell whether the cells are 0, 1, 2, … or 1, 2, 3, …, as in an index."""
    return any(cells == [str(n + start) for n in range(len(cells))] for start in (0, 1))


def separator_of(line: str) -> str | None:
    """Find the separator of a line. None stands for runs of white space."""
    words = line.split()
    plain = len(words) > 1 and all(map(is_numeric, words))
    if "\t" in line and not (plain and any(" " in cell.strip() for cell in line.split("\t"))):
        # Tabs that only align numbers come in runs, and tabs that separate cells do not.
        aligned = plain and "\t\t" in line.strip()
        if not aligned and ("\t" in line.strip() or not set(line) & set(",;")):
            return "\t"
    if plain and not any(word.endswith(",") for word in words):
        return None
    unquoted = re.sub(r'"[^"]*"', "", line)
    return next((mark for mark in ";|," if mark in unquoted), None)


def split(line: str) -> list[str]:
    """Split a line into cells, without trailing empty ones. A blank line has no cells."""
    line = tidy(line).rstrip("\r\n")
    if line.lstrip().startswith("[") and "]" in line:
        line = line.strip().rstrip(",").strip("[]")
    if line.lower().startswith("sep=") and len(line) == 5:  # Excel's hint
        return []
    separator = separator_of(line) or (" " if re.search(r'"[^" ]++ [^"]++"', line[:9999]) else None)
    try:
        cells = (
            next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            if separator
            else line.split()
        )
    except csv.Error:
        cells = [line]
    # Where no quotation opens, an apostrophe is part of a name such as a'.
    quotes = "\"'" if "'" in line and re.search(r"(?<![\w'])'", line) else '"'
    cells = [cell.strip().strip(quotes).strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def comment_in(line: str) -> str | None:
    """Return the text of a line that is a comment, or None for any other line."""
    text = tidy(line).lstrip().lstrip('"')
    return (
        text[1:]
        if text.startswith(("#", "%")) and not re.match(_SHEET_ERROR, text.lower())
        else None
    )


def rows_of(lines: Iterable[tuple[int, str]]) -> list[Row]:
    """Split numbered lines into cells, and leave out comments and lines that have no cells."""
    return [
        Row(n, cells) for n, line in lines if comment_in(line) is None and (cells := split(line))
    ]


def to_float(cell: str) -> float:
    """Read a cell as a number, allowing a decimal comma. Return NaN if it is not a number."""
    return (
        float(cell.lower().replace(",", ".").replace("d", "e"))
        if _NUMBER.fullmatch(cell)
        else math.nan
    )


class Numbers:
    """A reader for the numbers of one file. Its commas are checked to be only decimal marks."""

    def __init__(self, path: str | Path, rows: Iterable[Row]) -> None:
        self.path = path
        cells = [(row.line, cell) for row in rows for cell in row.cells if _NUMBER.fullmatch(cell)]
        commas = [(line, cell) for line, cell in cells if "," in cell]
        if commas and all(MAYBE_THOUSANDS.fullmatch(cell) for _, cell in commas):
            line, cell = commas[0]
            cure = f"write {cell.replace(',', '.')} or {cell.replace(',', '')}"
            raise fault(path, line, f"{cell} may have a decimal comma or a thousands mark; {cure}")
        for line, cell in cells if commas else ():
            if "." in cell:
                message = f"{cell[:40]} has a point, but line {commas[0][0]} has a decimal comma"
                raise fault(path, line, f"{message}; use one decimal mark and no thousands marks")

    def real(self, line: int, cell: str) -> float:
        value = to_float(cell)
        if not math.isfinite(value):
            raise fault(self.path, line, f"{cell[:40]!r} is not a finite number; correct it")
        return value

    def whole(self, line: int, cell: str, what: str) -> int:
        value = to_float(cell)
        if not (value.is_integer() and value >= 0):
            message = f"{what} must be a whole number that is not negative, not {cell[:40]!r}"
            raise fault(self.path, line, message)
        return int(value)
