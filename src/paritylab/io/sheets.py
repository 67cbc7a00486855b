"""Read a table of text with a header, as spreadsheets save it."""

import csv
import io
import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from paritylab.io.text.cells import tidy
from paritylab.io.text.files import read_document
from paritylab.support.errors import InputError

_SEPARATORS = ",;\t|"
_MOST_TITLE_ROWS = 20
_END = "\uffff"  # A last line, which ends up inside a cell if a quotation is never closed.


class Sheet(NamedTuple):
    """A table whose ``rows`` are numbered as a spreadsheet does. Empty cells are left out."""

    separator: str
    columns: list[str]
    rows: dict[int, dict[str, str]]


def as_key(name: str) -> str:
    """Spell the name of a column as a config key, so that "Error rate" is error_rate."""
    return re.sub(r"[\s_-]+", "_", name.strip().lower().removeprefix("--"))


def _stripped(cell: str) -> str:
    """Remove the spaces and the invisible characters around a cell."""
    return cell.strip().strip("\ufeff\u200b\x1a").strip()


def _header_in(text: str, known: Collection[str]) -> tuple[int, str, int]:
    """Find the line and the separator that give the most known columns, and count those."""
    filled = [(n, line) for n, line in enumerate(text.split("\n")) if line.strip(" \t,;|")]
    best = (0, ",", 0)
    best_rank = (0, False)
    for number, line in filled[:_MOST_TITLE_ROWS]:
        for separator in _SEPARATORS:
            cells = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))
            count = sum(as_key(tidy(cell)) in known for cell in cells)
            rank = (count, sum(map(bool, cells)) > 1)  # A title of one word loses to a header.
            if count and rank > best_rank:
                best, best_rank = (number, separator, count), rank
    return best


def _column_names(place: str, cells: list[str], known: Collection[str]) -> list[str]:
    names = [as_key(tidy(cell)) if as_key(tidy(cell)) in known else cell for cell in cells]
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"{place}: the column {repeated[0]} occurs twice; rename or delete one")
    return names


def read_sheet(path: str | Path, known: Collection[str], wanted: str, item: str = "run") -> Sheet:
    """Read the table below any title. Its header is the row with the most ``known`` names.

    Known names are spelt as keys, and the others stay as they are. ``wanted`` describes a header,
    and ``item`` is what a row stands for.
    """
    text = read_document(path)
    line, separator, count = _header_in(text, known)
    if not count:
        raise InputError(f"{path} has no header; begin it with a row that names {wanted}")
    table = io.StringIO(text.split("\n", line)[-1] + f"\n{_END}")
    reader = csv.reader(table, delimiter=separator, skipinitialspace=True)
    names: list[str] = []
    rows = {}
    number = line
    try:
        for number, raw in enumerate(reader, line + 1):
            if raw == [_END]:
                break
            if raw and raw[-1].endswith(_END):
                raise InputError(
                    f"{path}, row {number}: a cell is left open; check its quotation marks"
                )
            cells = list(map(_stripped, raw))
            if not names:
                names = _column_names(f"{path}, row {number}", cells, known)
                continue
            is_comment = bool(cells) and cells[0].startswith("#") and not any(cells[1:])
            if any(cells) and not is_comment:
                rows[number] = _named_cells(f"{path}, row {number}", names, cells)
    except csv.Error as error:
        raise InputError(f"{path}, row {number + 1}: {error}; check its quotation marks") from None
    if not rows:
        raise InputError(f"{path} has a header but no rows; add one row for each {item}")
    return Sheet(separator, list(filter(None, names)), rows)


def _named_cells(place: str, names: list[str], cells: list[str]) -> dict[str, str]:
    """Name a row's cells. A first column with no name is an index, as pandas and R write it."""
    named = {}
    for column, cell in enumerate(cells):
        name = names[column] if column < len(names) else ""
        if cell and name:
            named[name] = cell
        elif cell and column:
            raise InputError(
                f"{place}, column {column + 1}: {cell[:40]!r} stands under no name; name the "
                "column, or put quotation marks around a cell that holds the separator"
            )
    return named
