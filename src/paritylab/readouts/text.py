"""Readouts as text: a spin a cell, or a bit string a line, with or without a header."""

import math
import re
import warnings
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import IO

import numpy as np

from paritylab.parsing.cells import (
    Row,
    comment_in,
    counts_up,
    fault,
    is_numeric,
    is_text,
    separator_of,
    split,
    to_float,
)
from paritylab.parsing.text import open_text
from paritylab.problems.problem import Problem
from paritylab.readouts.block import CELLS_AT_ONCE, Block
from paritylab.readouts.columns import COUNT_NAMES, Columns, by_names

_LONGEST_LINE = 1 << 23
_BITS = re.compile(r"[01]{3,}")
_TRUTHS = {"true": "1", "false": "0"}


def _line_blocks(path: str | Path, file: IO[str]) -> Iterator[tuple[int, list[str]]]:
    first = 1
    while text := file.read(2 * CELLS_AT_ONCE):
        rest = "" if text.endswith("\n") else file.readline(_LONGEST_LINE)
        lines = (text + rest).removesuffix("\n").split("\n")
        if len(rest) == _LONGEST_LINE:
            raise fault(
                path, first + len(lines) - 1, "this line is too long; write one shot a line"
            )
        yield first, lines
        first += len(lines)


def _cells(line: str) -> list[str]:
    if comment_in(line) is not None:
        return []
    return [_TRUTHS.get(cell.lower(), cell) for cell in split(line)]


def _is_heading(cells: list[str]) -> bool:
    """Titles and names, also the column numbers that pandas writes."""
    numbers = [cell for cell in cells if cell.isdecimal()]
    rest = [cell for cell in cells if not cell.isdecimal()]
    numbered = (
        len(numbers) >= 3 and not any(map(is_numeric, rest)) and len(set(numbers)) == len(numbers)
    )
    return is_text(cells) or (numbered and counts_up(sorted(numbers, key=int)))


def _headings(path: str | Path, lines: list[str]) -> tuple[int, list[Row]]:
    """The index of the first line of data, and the rows of text above it."""
    headings: list[Row] = []
    for index, line in enumerate(lines):
        cells = _cells(line)
        if cells and not _is_heading(cells):
            return index, headings
        # numpy.savetxt writes its header as a comment.
        cells = cells or split(comment_in(line) or "")
        if cells and (comment_in(line) is None or all(map(_names_a_column, cells))):
            headings.append(Row(index + 1, cells))
    raise ValueError(f"{path} holds no readouts; check the file")


def _names_a_column(cell: str) -> bool:
    return any(map(str.isdigit, cell)) or cell.lower() in (*COUNT_NAMES, "energy")


def _find_columns(
    path: str | Path, lines: list[str], problem: Problem | None
) -> tuple[int, int, Columns]:
    """The index of the first line of data, its number of cells, and what they are."""
    start, headings = _headings(path, lines)
    cells = _cells(lines[start])
    width = len(cells)
    # Of titles, names and units, the names are the row with the most to say about the columns.
    heading = max(
        reversed(headings), key=lambda row: sum(map(_names_a_column, row.cells)), default=None
    )
    if (
        heading
        and len(heading.cells) in (width, width - 1)
        and (len(heading.cells) > 1 or width == 1)
    ):
        names = [""] * (width - len(heading.cells)) + heading.cells
        remarks = [
            not (is_numeric(c) or _names_a_column(n)) for n, c in zip(names, cells, strict=True)
        ]
        try:
            names = ["" if remark else name for name, remark in zip(names, remarks, strict=True)]
            return start, width, by_names(names, problem)
        except ValueError as error:
            raise fault(path, heading.line, str(error)) from None
    if heading and len(heading.cells) > 2 and all(map(_names_a_column, heading.cells[1:])):
        message = f"{width} cells, under a header of {len(heading.cells)} names; make them agree"
        raise fault(path, start + 1, message)
    if width == 2 and any(map(_BITS.fullmatch, cells)):
        string = int(len(cells[1]) > len(cells[0]) or not _BITS.fullmatch(cells[0]))
        return start, width, Columns([string], 1 - string)
    firsts = [row[0] for row in map(_cells, lines[start : start + 20]) if row]
    return start, width, Columns(list(range(len(firsts) >= 3 and counts_up(firsts), width)))


def bit_rows(strings: list[str], width: int) -> np.ndarray | None:
    """Bit strings as an array, or None unless all are ``width`` characters of 0 and 1."""
    if set(map(len, strings)) != {width}:
        return None
    bits = np.frombuffer("".join(strings).encode("ascii", "replace"), np.uint8) - ord("0")
    return bits.reshape(-1, width) if bits.max() <= 1 else None


class _Parser:
    """Tries NumPy's reader on a whole block, and goes line by line where that cannot read it."""

    def __init__(self, path: str | Path, first_line: str, width: int, columns: Columns) -> None:
        self.path, self.width, self.columns = path, width, columns
        self.separator = separator_of(first_line)
        self.string_length = (
            len(_cells(first_line)[columns.spins[0]]) if len(columns.spins) == 1 else 0
        )

    def parse(self, first: int, lines: list[str]) -> Block | None:
        places = first + np.flatnonzero([bool(line.strip()) for line in lines])
        filled = lines if len(places) == len(lines) else [lines[n - first] for n in places]
        if not filled:
            return None
        if self.string_length:
            bits = bit_rows(filled, self.string_length) if self.width == 1 else None
            return self._slowly(places, filled) if bits is None else Block(bits, places)
        for dtype in (np.int64, np.float64):
            try:
                with warnings.catch_warnings(action="error"):
                    table = np.loadtxt(filled, dtype, None, self.separator, ndmin=2, quotechar='"')
            except (ValueError, Warning):
                continue
            if table.shape == (len(filled), self.width):
                counts = None if self.columns.count is None else table[:, self.columns.count]
                return Block(
                    table[:, self.columns.spins], places, counts=counts, named=self.columns.named
                )
        return self._slowly(places, filled)

    def _slowly(self, places: np.ndarray, lines: list[str]) -> Block | None:
        rows = [
            Row(int(n), cells)
            for n, line in zip(places, lines, strict=True)
            if (cells := _cells(line))
        ]
        if not rows:
            return None
        values, counts = [], []
        for line, cells in rows:
            if len(cells) != self.width:
                message = f"{len(cells)} cells, where the first shot has {self.width}; mend it"
                raise fault(self.path, line, message)
            spins = [cells[n] for n in self.columns.spins]
            values.append(
                self._string(line, spins[0]) if self.string_length else self._numbers(line, spins)
            )
            if self.columns.count is not None:
                counts.append(self._count(line, cells[self.columns.count]))
        places = np.array([row.line for row in rows])
        return Block(
            np.array(values),
            places,
            counts=np.array(counts) if counts else None,
            named=self.columns.named,
        )

    def _string(self, line: int, cell: str) -> np.ndarray:
        bits = bit_rows([cell], self.string_length)
        if bits is None:
            message = (
                f"{cell[:40]!r} is not a string of {self.string_length} bits, as the first shot is"
            )
            raise fault(self.path, line, f"{message}; has a spreadsheet dropped leading zeros?")
        return bits[0]

    def _numbers(self, line: int, cells: list[str]) -> list[float]:
        known = {cell: to_float(cell) for cell in set(cells)}
        for cell in cells if any(map(math.isnan, known.values())) else ():
            if math.isnan(known[cell]):
                raise fault(self.path, line, f"{cell[:40]!r} is no spin; use +1 and -1, or 0 and 1")
        return [known[cell] for cell in cells]

    def _count(self, line: int, cell: str) -> float:
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell):
            raise fault(
                self.path, line, f"the count {cell} may have a thousands mark; write plain digits"
            )
        return to_float(cell)


def text_blocks(path: str | Path, problem: Problem | None) -> Iterator[Block]:
    with open_text(path) as file:
        blocks = _line_blocks(path, file)
        _, lines = next(blocks, (1, []))
        start, width, columns = _find_columns(path, lines, problem)
        if not columns.spins:
            raise fault(path, start + 1, "no column holds spins; check the header")
        parser = _Parser(path, lines[start], width, columns)
        for first, block in chain([(start + 1, lines[start:])], blocks):
            if parsed := parser.parse(first, block):
                yield parsed
