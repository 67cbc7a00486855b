"""Read the shape of a square chip, and a file of its dead sites."""

import re
from pathlib import Path
from typing import Any

from paritylab.io.text.cells import Numbers, Row, fault, is_text, rows_of
from paritylab.io.text.files import filled_lines, read_document
from paritylab.io.text.literals import PREAMBLE, parse_literal
from paritylab.support.errors import InputError

_ROW_NAMES, _COLUMN_NAMES = ("row", "r", "y"), ("column", "col", "c", "x")
_CURE = "give each dead site as its row and its column, counted from 0"


def shape_of(given: Any) -> tuple[int, int]:
    """Read a shape such as 8x8 or [8, 8]."""
    if not (found := re.fullmatch(r"\W*+(\d{1,9})\s*+[xX×,*]\s*+(\d{1,9})\W*+", str(given))):
        raise InputError(f"--shape takes the chip's rows and columns, such as 8x8; not {given!r}")
    return int(found[1]), int(found[2])


def _places_in(path: str | Path, header: Row) -> list[int]:
    """Find the columns of the file that hold a site's row and its column."""
    names = [cell.lower() for cell in header.cells]
    places = [
        n for own in (_ROW_NAMES, _COLUMN_NAMES) for n, name in enumerate(names) if name in own
    ]
    if len(places) != 2:
        raise fault(path, header.line, "name the two columns row and column")
    return places


def read_sites(path: str | Path) -> list[tuple[int, int]]:
    """Read a table with a site in each line, or a list of pairs as JSON or Python writes it."""
    text = read_document(path)
    if re.match(rf"{PREAMBLE}[\[{{]\s*+[\[(\]]", text):
        pairs = parse_literal(path, text)
        if not all(isinstance(p, list | tuple) and list(map(type, p)) == [int, int] for p in pairs):
            raise InputError(f"{path} holds something other than pairs of whole numbers; {_CURE}")
        return [(row, column) for row, column in pairs]
    lines = ((n, re.sub(r"[()]", "", line)) for n, line in filled_lines(path, text))
    rows = rows_of(lines)
    titles = []
    while rows and is_text(rows[0].cells):
        titles.append(rows.pop(0))
    has_header = bool(titles) and len(titles[-1].cells) > 1
    places = _places_in(path, titles[-1]) if has_header else [0, 1]
    numbers = Numbers(path, [])
    sites = []
    for line, cells in rows:
        if len(cells) <= max(places) or (len(cells) > 2 and not has_header):
            raise fault(path, line, _CURE)
        row, column = (numbers.whole(line, cells[n], "a row or a column") for n in places)
        sites.append((row, column))
    return sites
