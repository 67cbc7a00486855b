"""Find where the shots of a text file begin, and what its columns are called."""

import re
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from paritylab.io.shots.columns import WEIGHT_NAMES, name_of, plain_name
from paritylab.io.shots.keys import is_key
from paritylab.io.shots.samplesets import energy_column
from paritylab.io.text.cells import (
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
from paritylab.support.errors import InputError

_TRUTHS = {"true": "1", "false": "0"}
# Neutral atoms are in their ground state or in a Rydberg state.
_ATOM_KEY = re.compile("[grGR]{3,}+")
_ATOM_BITS = str.maketrans("grGR", "0101")
# Registers, whose spaces would otherwise make a decimal comma of the comma before the count.
_SPACED_KEY = re.compile(r"(\d++,)?[01]++( [01]++)++(,[\d.e+-]++)*+")
_TABBED_KEY = re.compile(r"(^|\t)([01]{2,}+ [01]|[01] [01]{2})[01 ]*+(\t|$)")
_KEY_AND_COLON = re.compile(
    r"""\s*+["']?(0x[0-9a-f]++|[01][01 ]*+)["']?\s*+:\s*+([^\s,]++),?\s*+"""
)
KEY_PART = "key"  # The name of each cell under the one name of a key with spaces.
_MOST_HEADINGS = 10_000


def cells_of(line: str) -> list[str]:
    if comment_in(line) is not None:
        return []
    if "," in line and _SPACED_KEY.fullmatch(line.strip()) and not re.match(r"\d,0 \d,0", line):
        return line.strip().split(",")
    if "\t" in line and _TABBED_KEY.search(line):
        return line.strip().split("\t")
    if found := _KEY_AND_COLON.fullmatch(line):
        return [found[1].strip(), found[2]]
    cells = [_TRUTHS.get(cell.lower(), cell) for cell in split(line)]
    return [cell.translate(_ATOM_BITS) if _ATOM_KEY.fullmatch(cell) else cell for cell in cells]


def with_gaps(line: str) -> str:
    """Put `nan` in the empty cells of a line."""
    separator = "\t" if "\t" in line else separator_of(line)
    if separator is None or comment_in(line) is not None:
        return line
    if not line.replace(separator, "").strip(' "'):  # A spreadsheet's blank row.
        return ""
    return separator.join(cell if cell.strip(' "') else "nan" for cell in line.split(separator))


def is_value(cell: str) -> bool:
    return is_numeric(cell) or is_key(cell)


def is_spin(cell: str) -> bool:
    """Tell whether a cell is +1, −1, 0 or 1, and not a string of several bits."""
    return to_float(cell) in (-1, 0, 1) and not (len(cell) > 1 and cell.isdecimal())


def _is_known(cell: str) -> bool:
    return plain_name(cell) in (*WEIGHT_NAMES, "energy")


def ends_in_remarks(names: list[str]) -> bool:
    """Tell whether a SampleSet's last column is a sampler's own, and so may have empty cells."""
    return energy_column(names) is not None and not _is_known(names[-1])


def _names_a_column(cell: str) -> bool:
    return any(map(str.isdigit, cell)) or _is_known(cell)


def _is_heading(cells: list[str], below: list[str]) -> bool:
    """Tell whether a row is a title or a header. Column numbers and qubit numbers count too."""
    if is_text(["0" if is_key(cell) else cell for cell in cells]) or any(map(_is_known, cells)):
        return True
    numbers = [cell for cell in cells if cell.isdecimal() and len(cell) < 19]
    if any(map(is_value, set(cells) - set(numbers))) or len(set(numbers)) < len(numbers):
        return False
    if len(numbers) < 3:
        key = "".join(below[: len(below) - len(cells) + 1])
        above_keys = len(key) > 2 and is_key(key)
        return counts_up(numbers) and (not cells[0] or (above_keys and cells[0] == "0"))
    above_spins = sum(map(is_spin, below)) >= len(numbers) and not all(map(is_key, numbers))
    return (above_spins and sum(int(number) > 1 for number in numbers) > 1) or counts_up(
        sorted(numbers, key=int)
    )


def _continues(top: list[str], cells: list[str]) -> bool:
    """Tell whether ``cells`` are a further level of names, as pandas writes for tuples."""
    known = [n for n, name in enumerate(top) if _is_known(name)]
    pairs = [(a, b) for a, b in zip(top, cells, strict=False) if a and b and not _is_known(a)]
    if len(pairs) < 3 or len(cells) > len(top) or any(is_key(a) and len(a) > 3 for a, _ in pairs):
        return False
    if known:
        are_labels = len({a for a, _ in pairs}) < len(pairs) or all(
            a.isdecimal() and b.isdecimal() and not is_spin(b) for a, b in pairs[1:]
        )
        return are_labels and not any(cells[n] for n in known if n < len(cells))
    nodes = {node for pair in pairs for node in pair}
    different = {frozenset(pair) for pair in pairs if pair[0] != pair[1]}
    is_whole = len(different) == len(pairs) == len(nodes) * (len(nodes) - 1) // 2
    return is_whole and not all(map(is_spin, nodes))


@dataclass(frozen=True)
class Header:
    """The index ``start`` of the first line of data, and the columns' ``names``, if any."""

    start: int
    line: int
    names: list[str]


def _headings(path: str | Path, lines: list[str]) -> tuple[Row, list[Row]]:
    """Return the first row of data, and the rows of text above it."""
    rows = (
        (Row(n, cells_of(line) or split(comment_in(line) or "")), comment_in(line) is not None)
        for n, line in enumerate(lines, 1)
        if line.strip()
    )
    headings: list[Row] = []
    nothing = Row(0, []), False
    row, is_comment = next(rows, nothing)
    while row.line and len(headings) < _MOST_HEADINGS:
        levels = [row.cells]
        below, comment_below = next(rows, nothing)
        while not comment_below and len(levels) < 16 and _continues(row.cells, below.cells):
            levels.append(below.cells)
            below, comment_below = next(rows, nothing)
        if len(levels) > 1:
            names = [name_of(parts) for parts in zip_longest(*levels, fillvalue="")]
            headings.append(Row(row.line, names))
        elif is_comment:  # numpy.savetxt writes its header as a comment.
            if row.cells and all(map(_names_a_column, row.cells)):
                headings.append(row)
        elif row.cells and not _is_heading(row.cells, below.cells):
            return row, headings
        elif row.cells:
            headings.append(row)
        row, is_comment = below, comment_below
    raise InputError(f"{path} holds no readouts; check the file")


def _refuse_other_tables(path: str | Path, lines: list[str]) -> None:
    for number, line in enumerate(lines[:3], 1):
        if re.search(r"energy +num_oc\.", line):
            message = "this is a SampleSet as it is printed, which leaves data out"
            raise fault(path, number, f"{message}; save the JSON of its to_serializable()")
        if re.search(r'^(\d++[,;\t])?"?\{.*\}"?[,;\t]', line[:100_000]):
            message = "each sample is a dictionary in one cell"
            raise fault(path, number, f"{message}; save to_pandas_dataframe(sample_column=False)")
        if re.fullmatch(r"(,[01][01 ]{2,}+){2,}+", line) and number == 1:
            message = "the outcomes are the names of the columns"
            raise fault(path, number, f"{message}; transpose the table, to one outcome a line")


def find_header(path: str | Path, lines: list[str], has_gaps: bool) -> Header:
    _refuse_other_tables(path, lines)
    first, headings = _headings(path, lines)
    if has_gaps and headings and all(is_spin(cell) or not cell for cell in headings[-1].cells):
        first = headings.pop()  # `,0,1` is a shot whose first spin is lost.
    start = first.line - 1
    filled = cells_of(with_gaps(lines[start]))
    width = len(filled if has_gaps else first.cells)
    # There may be rows of titles, names and units. The names say the most about the columns.
    heading = max(
        reversed(headings), key=lambda row: sum(map(_names_a_column, row.cells)), default=None
    )
    if heading is None:
        return Header(start, 0, [])
    count = len(heading.cells)
    if has_gaps and count < width and set(filled[count:]) == {"nan"}:  # Lines end in a separator.
        return Header(start, heading.line, heading.cells + [""] * (width - count))
    if width < count == len(filled) and ends_in_remarks(heading.cells):
        return Header(start, heading.line, heading.cells)
    if width < count == len(filled) and _is_known(heading.cells[-1]):
        raise fault(path, first.line, f"the cell under {heading.cells[-1]!r} is empty; fill it in")
    # With spaces between its registers, a row of bits has more cells than names.
    is_spaced = count == 2 < width and all(map(is_key, first.cells[:-1]))
    if is_spaced and _is_known(heading.cells[1]):
        return Header(start, heading.line, [KEY_PART] * (width - 1) + heading.cells[1:])
    if count in (width, width - 1) and (count > 1 or width == 1):
        return Header(start, heading.line, [""] * (width - count) + heading.cells)
    if count > 2 and all(map(_names_a_column, heading.cells[1:])):
        message = f"{width} cells, under a header of {count} names; make them agree"
        raise fault(path, first.line, message)
    return Header(start, 0, [])
