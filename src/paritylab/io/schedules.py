"""A schedule as a table, such as the sheet that a vendor publishes."""

import re
from pathlib import Path
from typing import Self

from paritylab.annealing.schedules import Curves
from paritylab.io.text.cells import Numbers, Row, comment_in, fault, is_numeric, is_text, split
from paritylab.io.text.files import filled_lines, read_document
from paritylab.support.errors import InputError

_NAME = re.compile(r"([sabc])(?:\(s\))?+(?:[\s_/]*+[(\[]?+([\w/ ]++)[)\]]?+)?+", re.IGNORECASE)
_WANTED = "name the columns s, A(s) and B(s), and C(s) if the constraints have their own"


def _letter(name: str) -> str | None:
    """D-Wave's sheets have a column "C (normalized)". It is a control current, and not our C."""
    found = _NAME.fullmatch(name)
    if (
        not found
        or name[1:2].isalnum()
        or ((found[2] or "").lower().startswith("norm") and found[1] in "cC")
    ):
        return None
    return found[1].lower()


def _places(path: str | Path, headings: list[Row], first: Row) -> dict[str, int]:
    for line, cells in reversed(headings):
        if len(cells) > len(first.cells):  # Spaces separate the cells, and also each from its unit.
            cells = re.findall(r"\S++(?: [(\[][^)\]]*+[)\]])?+", " ".join(cells))
        letters = list(map(_letter, cells))
        places = {letter: n for n, letter in enumerate(letters) if letter}
        if {"s", "a", "b"} <= places.keys():
            if len(places) < sum(map(bool, letters)):
                raise fault(path, line, "two columns have the same name; remove one")
            return places
        if len(cells) == len(first.cells) and places:
            raise fault(path, line, f"a column is missing; {_WANTED}")
    if len(first.cells) != 3:
        raise fault(path, first.line, f"it is not clear what these columns are; {_WANTED}")
    return {"s": 0, "a": 1, "b": 2}


def _read_columns(path: str | Path) -> dict[str, list[float]]:
    """The columns s, a, b and perhaps c, in order of s."""
    headings: list[Row] = []
    rows: list[Row] = []
    for number, text in filled_lines(path, read_document(path)):
        comment = comment_in(text)
        cells = split(text if comment is None else comment)
        if (
            cells
            and not rows
            and (comment is not None or (is_text(cells) and not is_numeric(cells[0])))
        ):
            headings.append(Row(number, cells))
        elif cells and comment is None:
            rows.append(Row(number, cells))
    if len(rows) < 2:
        raise InputError(
            f"{path} has fewer than two rows of numbers; a schedule runs from s = 0 to 1"
        )
    places, numbers = _places(path, headings, rows[0]), Numbers(path, rows)
    points: dict[float, dict[str, float]] = {}
    for line, cells in rows:
        if len(cells) <= max(places.values()):
            raise fault(path, line, "a value is missing; give every column one")
        point = {letter: numbers.real(line, cells[n]) for letter, n in places.items()}
        if point["a"] < 0 or not -1e-9 <= point["s"] <= 1 + 1e-9:
            raise fault(path, line, "s must be from 0 to 1, and A must not be negative; correct it")
        if points.setdefault(point["s"], point) != point:
            raise fault(path, line, "this s came earlier with other values; keep one")
    return {letter: [points[s][letter] for s in sorted(points)] for letter in places}


class Schedule(Curves):
    """A, B and C at points ``s`` from 0 to 1, and linear between them.

    The points are evenly spaced unless they are given, and C is B unless it is given. The values
    are energies with ħ = 1: ``beta`` and ``time`` are in their inverse unit.

    >>> schedule = pl.Schedule([2, 0], [0, 1], [0, 4])
    >>> [float(value) for value in schedule.at(0.25)]
    [1.5, 0.25, 1.0]
    >>> pl.Schedule.named("dwave").with_penalty(2).with_pause(0.4, 0.5)
    <Schedule of 202 points: A from 20 to 0, B from 0 to 45.7, C from 0 to 91.5>
    """

    @classmethod
    def read(cls, path: str | Path) -> Self:
        """A table with the columns s, A(s) and B(s), and perhaps C(s), as they are written."""
        columns = _read_columns(path)
        try:
            return cls(columns["a"], columns["b"], columns.get("c"), s=columns["s"])
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
