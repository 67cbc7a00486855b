"""Read calibration data from a table of text, such as the CSV file of an IBM device."""

import math
from pathlib import Path
from typing import Any

from paritylab.io.noise.calibrations import (
    COMMON_NAMES,
    DEAD_RATES,
    DOWN_NAMES,
    UP_NAMES,
    Calibration,
    Pair,
    checked_pair,
    of_array,
    pair_by_names,
    pairs_of_matrices,
)
from paritylab.io.qubit_lists import qubit_named
from paritylab.io.sheets import Sheet, read_sheet
from paritylab.io.text.cells import Numbers, Row, is_text, rows_of, tidy, to_float
from paritylab.io.text.files import filled_lines
from paritylab.support.errors import InputError

_QUBIT_NAMES = ("qubit", "qubits", "qubit_index", "device_qubit", "physical_qubit")
_MATRIX_NAMES = ("p00", "p01", "p10", "p11")
_RATE_NAMES = (*UP_NAMES, *DOWN_NAMES, *COMMON_NAMES)
_KNOWN = (*_QUBIT_NAMES, *_MATRIX_NAMES, *_RATE_NAMES, "operational")
_WANTED = "flip_0_to_1 and flip_1_to_0"


def _number(cell: str) -> Any:
    """Read a number or a percentage. Any other cell stays text, so that an error can show it."""
    text = tidy(cell).strip()
    value = to_float(text.removesuffix("%").strip()) / (100 if text.endswith("%") else 1)
    return cell if math.isnan(value) else value


def _of_row(place: str, cells: dict[str, str]) -> Pair | str:
    if cells.get("operational", "").lower() in ("no", "false", "0"):
        return DEAD_RATES
    return pair_by_names(place, {name: _number(cell) for name, cell in cells.items()})


def _pairs(path: str | Path, sheet: Sheet) -> list[Pair | str]:
    columns = set(sheet.columns)
    if columns & set(_RATE_NAMES):
        return [_of_row(f"{path}, row {number}", cells) for number, cells in sheet.rows.items()]
    if columns >= set(_MATRIX_NAMES):
        entries = [[_number(row.get(n, "")) for n in _MATRIX_NAMES] for row in sheet.rows.values()]
        return list(pairs_of_matrices(str(path), [[own[:2], own[2:]] for own in entries]))
    cause = "has no column of rates"
    if columns & set(_MATRIX_NAMES):
        cause = "is ambiguous, since p01 can mean that a 0 is read as 1 or that a 1 is read as 0"
    raise InputError(f"{path} {cause}; name the columns {_WANTED}")


def _with_header(path: str | Path) -> Calibration:
    sheet = read_sheet(path, _KNOWN, _WANTED, "qubit")
    pairs = _pairs(path, sheet)
    column = next((name for name in _QUBIT_NAMES if name in sheet.columns), None)
    if column is None:
        is_for_all = len(pairs) == 1 and not isinstance(pairs[0], str)
        return pairs[0] if is_for_all else dict(enumerate(pairs))  # type: ignore[return-value]
    found: dict[int | str, Pair | str] = {}
    for (number, cells), pair in zip(sheet.rows.items(), pairs, strict=True):
        qubit = qubit_named(cells.get(column, ""))
        if qubit == "" or qubit in found:
            fault = "names no qubit" if qubit == "" else f"repeats qubit {qubit}"
            raise InputError(f"{path}, row {number} {fault}; give each qubit one row")
        found[qubit] = pair
    return found


def _without_header(path: str | Path, rows: list[Row]) -> Calibration:
    """Read one rate in each row, one matrix in each row, or one matrix in each two rows."""
    numbers = Numbers(path, rows)
    table = [[numbers.real(line, cell) for cell in cells] for line, cells in rows]
    widths = set(map(len, table))
    if widths == {1}:
        places = (f"{path}, line {row.line}" for row in rows)
        return dict(
            enumerate(checked_pair(p, *own * 2) for p, own in zip(places, table, strict=True))
        )
    if widths == {4}:
        return of_array(str(path), [[own[:2], own[2:]] for own in table])
    if widths == {2} and len(table) % 2 == 0:
        matrices = [table[n : n + 2] for n in range(0, len(table), 2)]
        try:
            return of_array(str(path), matrices if len(matrices) > 1 else table)
        except InputError:
            pass
    raise InputError(
        f"{path} has no header, and its numbers are no confusion matrices, so their meaning is "
        f"ambiguous; begin it with a row that names {_WANTED}"
    )


def of_table(path: str | Path, text: str) -> Calibration:
    rows = rows_of(filled_lines(path, text))
    if not rows:
        raise InputError(f"{path} holds no rates; check the file")
    has_header = any(is_text(row.cells) for row in rows) or "flip_" in text.lower()
    return _with_header(path) if has_header else _without_header(path, rows)
