"""Read shots from a table of text, with or without a header."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import IO

import numpy as np

from paritylab.encodings.packed_shots import CELLS_AT_ONCE
from paritylab.io.shots.block import Block
from paritylab.io.shots.headers import cells_of, ends_in_remarks, find_header, with_gaps
from paritylab.io.shots.keys import OutcomeKeys
from paritylab.io.shots.reading import IF_LOST, Reading
from paritylab.io.shots.table_plans import plan_table
from paritylab.io.shots.tables import SAMPLE_ROWS, Table
from paritylab.io.text.cells import Row, fault, separator_of, to_float
from paritylab.io.text.files import open_text

_LONGEST_LINE = 1 << 23
_SAMPLE_CELLS = 50_000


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


class _BlockParser:
    """A parser that tries to read a whole block at once, and otherwise goes line by line."""

    def __init__(self, reading: Reading, first_line: str, table: Table) -> None:
        self.path = reading.path
        self.table = table
        self.columns = table.columns
        self.gaps = ("nan", "na", "n/a", "#n/a", "<na>") if reading.empty_is_lost else ()
        is_spaced_key = table.keys and first_line.count(",") == table.width - 1
        self.separator = "," if is_spaced_key else separator_of(first_line)

    def parse(self, first: int, lines: list[str]) -> Block | None:
        places = first + np.flatnonzero([bool(line.strip()) for line in lines])
        filled = lines if len(places) == len(lines) else [lines[n - first] for n in places]
        if not filled:
            return None
        keys = self.table.keys
        block = self._keys_at_once(keys, places, filled) if keys else self._at_once(places, filled)
        return block or self._slowly(places, filled)

    def _at_once(self, places: np.ndarray, lines: list[str]) -> Block | None:
        text = "".join(lines)
        # Whole numbers are read faster, but some versions of NumPy would cut a fraction off.
        dtype = np.float64 if any(mark in text for mark in ".eEnN") else np.int64
        try:
            table = np.loadtxt(lines, dtype, None, self.separator, ndmin=2, quotechar='"')
        except (ValueError, Warning):
            return None
        if table.shape != (len(lines), self.table.width):
            return None
        counts = None if self.columns.count is None else table[:, self.columns.count]
        return Block(table[:, self.columns.spins], places, self.table.form, counts=counts)

    def _keys_at_once(
        self, keys: OutcomeKeys, places: np.ndarray, lines: list[str]
    ) -> Block | None:
        table = self.table
        words = lines
        counts = None
        if table.width > 1:
            rows = [line.split(self.separator) for line in lines]
            if set(map(len, rows)) != {table.width}:
                return None
            words = list(map(table.key, rows))
            if self.columns.count is not None:
                cells = [row[self.columns.count] for row in rows]
                if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
                    return None
                counts = np.array(list(map(float, cells)))
        bits = keys.try_bits(words)
        return None if bits is None else Block(bits, places, table.form, counts=counts)

    def _slowly(self, places: np.ndarray, lines: list[str]) -> Block | None:
        rows = [
            Row(int(n), cells)
            for n, line in zip(places, lines, strict=True)
            if (cells := cells_of(line))
        ]
        if not rows:
            return None
        table = self.table
        numbers = [row.line for row in rows]
        for line, cells in rows:
            if len(cells) != table.width:
                message = f"{len(cells)} cells, where the first shot has {table.width}"
                has_gap = (
                    not table.keys and lines[places.searchsorted(line)].rstrip(" ")[-1] in ",;\t"
                )
                raise fault(self.path, line, f"{message}; {IF_LOST if has_gap else 'mend it'}")
        if table.keys:
            values = table.keys.bits([table.key(row.cells) for row in rows], numbers)
        else:
            values = np.array([self._spins(*row) for row in rows])
        count = self.columns.count
        counts = None if count is None else np.array([self._count(n, c[count]) for n, c in rows])
        return Block(values, np.array(numbers), table.form, counts=counts)

    def _spins(self, line: int, row: Sequence[str]) -> list[float]:
        cells = [row[n] for n in self.columns.spins]
        known = {cell: to_float(cell) for cell in set(cells)}
        for cell in cells if any(map(math.isnan, known.values())) else ():
            if math.isnan(known[cell]) and cell.lower() not in self.gaps:
                cure = IF_LOST if cell in ("", "nan") else "use +1 and -1, or 0 and 1"
                raise fault(self.path, line, f"{cell[:40]!r} is no spin; {cure}")
        return [known[cell] for cell in cells]

    def _count(self, line: int, cell: str) -> float:
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell) and not self.table.form.has_probabilities:
            raise fault(
                self.path, line, f"the count {cell} may have a thousands mark; write plain digits"
            )
        return to_float(cell)


def text_blocks(reading: Reading) -> Iterator[Block]:
    path = reading.path
    with open_text(path) as file:
        blocks = _line_blocks(path, file)
        _, lines = next(blocks, (1, []))
        header = find_header(path, lines, reading.empty_is_lost)
        lines = lines[header.start :]
        if reading.empty_is_lost or ends_in_remarks(header.names):
            lines = list(map(with_gaps, lines))
            blocks = ((first, list(map(with_gaps, block))) for first, block in blocks)
        size = min(SAMPLE_ROWS, max(20, _SAMPLE_CELLS // len(cells_of(lines[0]))))
        sample = list(islice(filter(None, map(cells_of, filter(str.strip, lines))), size))
        try:
            table = plan_table(reading, header.names, sample)
        except ValueError as error:
            raise fault(path, header.line or header.start + 1, str(error)) from None
        parser = _BlockParser(reading, lines[0], table)
        for first, block in chain([(header.start + 1, lines)], blocks):
            if parsed := parser.parse(first, block):
                yield parsed
