"""Expand the config's sheet and mapping into rows, which still hold what the user typed."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import product
from typing import Any

from paritylab.io.sheets import Sheet, as_key, read_sheet
from paritylab.io.text.cells import MAYBE_THOUSANDS, is_numeric, tidy
from paritylab.studies.experiment.keys import NUMBERS, QUBITS, READERS
from paritylab.support.errors import InputError

MAX_RUNS = 20_000
_KEY = "config key experiment"
_UNSWEPT = ("sheet", "decoders", "group_by")
_RESERVED = {
    "decoder": "all decoders see the same shots; name this column decoders",
}


@dataclass(frozen=True)
class TypedRow:
    """A row of the sheet, with one combination of the mapping's values as its defaults.

    Paths in ``cells`` start from the sheet's ``folder``, and those in ``shared`` from the current
    folder.
    """

    shared: dict[str, str]
    cells: dict[str, str] = field(default_factory=dict)
    place: str = ""
    folder: str = ""

    def fault(self, key: str, message: object) -> InputError:
        """Make the error for a value, which names the place where the user wrote it."""
        if key in self.cells or (self.place and key not in self.shared):
            return InputError(f"{self.place}, column {key}: {message}")
        return InputError(f"{_KEY}.{key}: {message}")


def check_count(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(
            f"{_KEY}: {runs:,} runs or more are past the limit of {MAX_RUNS:,}; split the "
            "experiment over several results folders"
        )


def _as_text(key: str, value: Any) -> str:
    """Write a value of the mapping as a cell. An empty cell leaves the key at its default."""
    if isinstance(value, Mapping):
        return ",".join(f"{name}={own}" for name, own in value.items())
    if isinstance(value, list):
        return ",".join(_as_text(key, part) for part in value)
    text = "" if value is None else str(value).strip()
    is_null = text.lower() in ("null", "~") or (text == "None" and key != "encoding")
    return "" if is_null else text


def _swept(key: str, value: Any, takes_a_list: bool) -> list[str]:
    """List a key's values. A flat list of numbers is one value for a key that takes a list."""
    is_list = isinstance(value, list)
    if is_list and not value:
        raise InputError(f"{_KEY}.{key}: the list is empty; give a value, or leave the key out")
    if is_list and takes_a_list and all(is_numeric(str(v)) for v in value):
        is_list = False
    return list(dict.fromkeys(_as_text(key, own) for own in (value if is_list else [value])))


def _has_decimal_comma(cell: str) -> bool:
    return "," in cell and is_numeric(tidy(cell))


def _with_decimal_points(path: str, sheet: Sheet) -> dict[int, dict[str, str]]:
    """Replace decimal commas, also in a column of labels that holds nothing but numbers."""
    columns = {
        name: {number: row[name] for number, row in sheet.rows.items() if name in row}
        for name in sheet.columns
    }
    numeric = {
        name: cells
        for name, cells in columns.items()
        if name in NUMBERS or (name not in READERS and all(map(is_numeric, cells.values())))
    }
    # Where commas also separate the cells, a label such as "1,2" is likelier to be a list.
    telling = [name for name in numeric if name in NUMBERS or sheet.separator != ","]
    are_decimal = any(
        _has_decimal_comma(cell) and not MAYBE_THOUSANDS.fullmatch(cell)
        for name in telling
        for cell in numeric[name].values()
    )
    rows = {number: dict(row) for number, row in sheet.rows.items()}
    for name, cells in numeric.items():
        for number, cell in cells.items():
            # Beside decimal commas, it is a point that may mark the thousands.
            as_comma = cell.replace(".", ",") if "," not in cell else ""
            if name in NUMBERS and MAYBE_THOUSANDS.fullmatch(as_comma if are_decimal else cell):
                whole = cell.replace(",", "").replace(".", "")
                raise InputError(
                    f"{path}, row {number}, column {name}: the mark in {cell} may be for decimals "
                    f"or for thousands; write {whole}, or another number of decimals"
                )
            if are_decimal and _has_decimal_comma(cell):
                rows[number][name] = cell.replace(",", ".")
    return rows


class Request:
    """What the config key ``experiment`` asks for. ``notes`` holds doubts about the sheet."""

    def __init__(self, given: str | Mapping[str, Any]) -> None:
        mapping = {"sheet": given} if isinstance(given, str) else given
        self.mapping: dict[str, Any] = {}
        for name, value in mapping.items():
            key = as_key(name) if as_key(name) in (*READERS, *_UNSWEPT) else name
            if key in self.mapping:
                raise InputError(f"{_KEY}.{key} is set twice; delete one")
            self.mapping[key] = value
        self.columns: list[str] = []
        self.notes: list[str] = []
        self._rows = self._read(_as_text("sheet", self.mapping.get("sheet")))
        of_lists = {"constraints", "pause", "final_layout"}
        named = {*self.mapping, *self.columns}
        if {"noise", "shots"} <= named:
            of_lists.add(QUBITS)
        self.swept = {
            key: _swept(key, value, key in of_lists)
            for key, value in self.mapping.items()
            if key not in _UNSWEPT
        }
        check_count(len(self._rows) * math.prod(map(len, self.swept.values())))

    def _read(self, name: str) -> list[TypedRow]:
        if not name:
            return [TypedRow({})]
        path = os.path.expanduser(name)
        if not os.path.exists(path):
            raise InputError(
                f"{_KEY}: there is no sheet {name}; give a path from the folder in which the "
                "workflow runs"
            )
        known = {*READERS, *_RESERVED}
        sheet = read_sheet(path, known, "its columns, such as shots,problem or method,spins")
        self.columns = [column for column in sheet.columns if column not in _RESERVED]
        for column in self.columns:
            close = get_close_matches(as_key(column), READERS, n=1, cutoff=0.85)
            if close and column not in READERS:
                doubt = f"the column {column} is taken as a label; did you mean {close[0]}?"
                self.notes.append(f"{name}: {doubt}")
        rows = [
            TypedRow({}, cells, f"{name}, row {number}", os.path.dirname(path))
            for number, cells in _with_decimal_points(name, sheet).items()
        ]
        for row, (column, cure) in product(rows, _RESERVED.items()):
            if column in row.cells:
                raise row.fault(column, cure)
        return rows

    def rows(self) -> Iterator[TypedRow]:
        """Yield each row of the sheet with every combination of the keys that it leaves open."""
        for row in self._rows:
            lists = {key: values for key, values in self.swept.items() if key not in row.cells}
            for combination in product(*lists.values()):
                shared = {key: text for key, text in zip(lists, combination, strict=True) if text}
                yield TypedRow(shared, row.cells, row.place, row.folder)
