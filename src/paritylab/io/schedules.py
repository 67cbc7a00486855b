"""Read a schedule from a table, such as the sheet that a vendor publishes."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Self

import numpy as np

from paritylab.annealing.schedules import Curves
from paritylab.io.text.cells import (
    Numbers,
    Row,
    comment_in,
    doubt,
    fault,
    is_numeric,
    is_text,
    split,
)
from paritylab.io.text.files import filled_lines, read_document
from paritylab.support.errors import InputError

_NAME = re.compile(r"([sabc])(?:\(s\))?+(?:[\s_/]*+[(\[]?+([\w/ ]++)[)\]]?+)?+", re.IGNORECASE)
_WORDS = {
    "s": r"t|time|(anneal\w*+ )?fraction",
    "a": r"driver|mixer|transverse( field)?|tunnell?ing",
    "b": r"problem|cost|ising",
    "c": r"constraints?|penalty",
}
_WANTED = (
    "name them s, A(s) and B(s), and C(s) if the constraints have their own, or give their order "
    "as in --schedule-columns s,A,B,-"
)
_ROUNDING = 1e-4  # A negative A within this share of A's largest value is read as 0.


def _letter(name: str) -> str | None:
    """Find the curve that a column's name stands for.

    D-Wave's sheets have a column "C (normalized)". That is a control current, and not the penalty
    C.
    """
    word = re.sub(r"\s*+[(\[].*", "", name.lower()).replace("_", " ")
    for letter in (letter for letter, words in _WORDS.items() if re.fullmatch(words, word)):
        return letter
    found = _NAME.fullmatch(name)
    if (
        not found
        or name[1:2].isalnum()
        or ((found[2] or "").lower().startswith("norm") and found[1] in "cC")
    ):
        return None
    return found[1].lower()


def _is_letter(name: str) -> bool:
    return not name[1:2].isalnum() and name[:1].lower() != "t"


class _Table:
    """A file's rows of numbers, and the ``headings`` above them."""

    def __init__(self, path: str | Path) -> None:
        self.path = path
        self.headings = list[Row]()
        self.rows = list[Row]()
        for number, text in filled_lines(path, read_document(path)):
            comment = comment_in(text)
            cells = split(text if comment is None else comment)
            if (
                cells
                and not self.rows
                and (comment is not None or (is_text(cells) and not is_numeric(cells[0])))
            ):
                self.headings.append(Row(number, cells))
            elif cells and comment is None:
                self.rows.append(Row(number, cells))
        if len(self.rows) < 2:
            raise InputError(
                f"{path} has fewer than two rows of numbers; a schedule runs from s = 0 to 1"
            )
        self.width = len(self.rows[0].cells)

    def given_places(self, columns: str | Sequence[str]) -> dict[str, int]:
        words = columns.split(",") if isinstance(columns, str) else list(map(str, columns))
        letters = [word.strip().lower() for word in words]
        used = sorted(letter for letter in letters if letter not in ("-", "_", ""))
        if "".join(used) not in ("abs", "abcs") or len(letters) != self.width:
            raise InputError(
                f"{self.path} has {self.width} columns; give each a word in --schedule-columns, of "
                "s, A, B and perhaps C once each, and - for one to leave out"
            )
        return {letter: letters.index(letter) for letter in used}

    def named_places(self) -> dict[str, int] | None:
        for line, cells in reversed(self.headings):
            if len(cells) > self.width:  # Spaces separate the cells, and also each from its unit.
                cells = re.findall(r"\S++(?: [(\[][^)\]]*+[)\]])?+", " ".join(cells))
            letters = list(map(_letter, cells))
            # A letter says more than a word, as where a column `time` stands beside `s`.
            plain = {own for own, cell in zip(letters, cells, strict=True) if _is_letter(cell)}
            letters = [
                None if own in plain and not _is_letter(cell) else own
                for own, cell in zip(letters, cells, strict=True)
            ]
            places = {letter: n for n, letter in enumerate(letters) if letter}
            if {"s", "a", "b"} <= places.keys():
                if len(places) < sum(map(bool, letters)):
                    raise fault(self.path, line, "two columns have the same name; remove one")
                return places
            is_moved = any(places.get(letter, n) != n for n, letter in enumerate("sab"))
            if len(cells) == self.width and places and (plain - {None} or is_moved):
                names = ", ".join(cells)[:80]
                raise fault(self.path, line, f"a column is missing among {names}; {_WANTED}")
        return None

    def columns(self, places: dict[str, int]) -> dict[str, np.ndarray]:
        """Read the columns at these places, sorted by s."""
        path = self.path
        numbers = Numbers(self.path, self.rows)
        points = []
        for line, cells in self.rows:
            if len(cells) <= max(places.values()):
                raise fault(path, line, "a value is missing; give every column one")
            points.append({letter: numbers.real(line, cells[n]) for letter, n in places.items()})
        least = -_ROUNDING * max(0, *(point["a"] for point in points))
        at: dict[float, dict[str, float]] = {}
        for (line, _), point in zip(self.rows, points, strict=True):
            if point["a"] < least or not -1e-9 <= point["s"] <= 1 + 1e-9:
                message = "s must be from 0 to 1, and A must not be negative; correct it"
                raise fault(path, line, message)
            if at.setdefault(point["s"], point) != point:
                raise fault(path, line, "this s came earlier with other values; keep one")
        columns = {letter: np.array([at[s][letter] for s in sorted(at)]) for letter in places}
        return columns | {"a": columns["a"].clip(0)}

    def unnamed_columns(self) -> dict[str, np.ndarray]:
        """Take three columns as s, A and B, unless both the header and the values disagree."""
        header = next((row for row in self.headings[::-1] if len(row.cells) == self.width), None)
        line, cells = header or self.rows[0]
        what = f"the columns {', '.join(cells)[:80]}" if header else "these columns"
        if self.width != 3:
            raise fault(self.path, line, f"it is not clear what {what} are; {_WANTED}")
        columns = self.columns({"s": 0, "a": 1, "b": 2})
        A, B = columns["a"], columns["b"]
        cure = "say which they are with --schedule-columns s,A,B or --schedule-columns s,B,A"
        if header and not (A[-1] < A[0] and B[-1] > B[0]):
            raise fault(self.path, line, f"it is not clear what {what} are; {cure}")
        if A[-1] > A[0] and B[-1] < B[0]:
            doubt(self.path, f"read as s, A and B, the driver rises and the problem falls; {cure}")
        elif header:
            doubt(self.path, f"{what} are read as s, A and B; {cure}", line)
        return columns

    def mention_current(self, places: dict[str, int], columns: dict[str, np.ndarray]) -> None:
        C = columns.get("c", np.zeros(1))
        B = columns["b"]
        if C[0] == 0 and C[-1] == 1 and (np.diff(C) >= 0).all() and B.max() > 2:
            letters = {n: letter.upper().replace("S", "s") for letter, n in places.items()}
            kept = ",".join(letters.get(n, "-") for n in range(self.width))
            doubt(
                self.path,
                f"C is read as the penalty, but runs from 0 to 1 beside a B of {B.max():.2g}, like "
                f"a control current; leave it out with --schedule-columns {kept.replace('C', '-')}"
                f", or confirm it with --schedule-columns {kept}",
            )


def _read_columns(path: str | Path, given: str | Sequence[str] | None) -> dict[str, np.ndarray]:
    """Read the columns s, a and b, and c if there is one."""
    table = _Table(path)
    if given is not None:
        return table.columns(table.given_places(given))
    if not (places := table.named_places()):
        return table.unnamed_columns()
    columns = table.columns(places)
    table.mention_current(places, columns)
    return columns


class Schedule(Curves):
    """An annealing schedule: the curves in H(s) = −A(s) Σ σˣ + B(s) H_loc + C(s) H_pen.

    The curves are linear between their points. Their unit is that of energy, with ħ = 1, and must
    match the ``beta`` or the ``time`` of the anneal.

    Parameters
    ----------
    A
        The transverse field at each point. It must not be negative.
    B
        The weight of the problem at each point.
    C
        The weight of the violated checks at each point. By default it equals B.
    s
        The points, which must rise from 0 to 1. By default they are evenly spaced.

    Attributes
    ----------
    s, A, B, C : numpy.ndarray
        The points and the three curves, as read-only arrays of the same length.

    Raises
    ------
    InputError
        If the lengths differ, A is negative, or s does not rise from 0 to 1.

    Examples
    --------
    >>> pl.Schedule([1, 0], [0, 1], [0, 4])
    <Schedule of 2 points: A from 1 to 0, B from 0 to 1, C from 0 to 4>
    """

    @classmethod
    def read(cls, path: str | Path, *, columns: str | Sequence[str] | None = None) -> Self:
        r"""Read a schedule from a table with the columns s, A(s) and B(s), and perhaps C(s).

        The values are taken as they are written. Use ``scaled`` to change their unit.

        Parameters
        ----------
        path
            The file, such as a vendor's sheet saved as CSV.
        columns
            The names of the columns in order, with - for one to leave out, as in "s,A,B,-". By
            default the file's header names them.

        Returns
        -------
        Schedule
            The schedule in the file.

        Raises
        ------
        InputError
            If the columns cannot be identified, or do not form a valid schedule.

        Examples
        --------
        >>> _ = Path("sheet.csv").write_text("s,A,B\n0,5,0\n1,0,7\n")
        >>> pl.Schedule.read("sheet.csv")
        <Schedule of 2 points: A from 5 to 0, B from 0 to 7, C from 0 to 7>
        """
        read = _read_columns(path, columns)
        try:
            return cls(read["a"], read["b"], read.get("c"), s=read["s"])
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
