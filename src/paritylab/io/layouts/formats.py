"""Read a layout from a file. docs/formats.md describes the formats."""

import re
from collections import Counter
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from paritylab.encodings.fitting import GRID, NAMED_LAYOUTS, given_layout
from paritylab.encodings.layout import MAX_SPINS, Layout
from paritylab.io.conditions import Conditions
from paritylab.io.labels import as_label
from paritylab.io.layouts.descriptions import described
from paritylab.io.layouts.parityos import is_parityos, read_parityos
from paritylab.io.layouts.writing import LISTS, are_words
from paritylab.io.text.cells import Row, comment_in, doubt, fault
from paritylab.io.text.files import filled_lines, read_document
from paritylab.io.text.literals import PREAMBLE, parse_literal
from paritylab.io.text.names import check_names, factors
from paritylab.problems.problem import Problem
from paritylab.problems.terms import in_order
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import collected_warnings

_SIGNS = {"+": 1, "-": -1}
_LIST = re.compile(rf"\s*+({'|'.join(LISTS)})\s++(?=\[)", re.IGNORECASE)
_POSITION = re.compile(r"\bat ?\( ?(-?\d{1,9}) ?[,;] ?(-?\d{1,9}) ?\)[\s,;]*+$", re.IGNORECASE)


def _name(cell: str) -> Hashable:
    return int(cell) if re.fullmatch(r"\d{1,18}", cell, re.ASCII) else cell


def _words(text: str) -> list[str]:
    """Split a term into its words. Brackets around the whole term are ignored."""
    inner = re.fullmatch(r"\s*+(- )?[({]([^(){}]*+)[)}][\s,;]*+", text)
    text = f"{inner[1] or ''}{inner[2].replace(',', ' ')}" if inner else text
    return [word.strip("\"'") for cell in factors(text) for word in cell.split()]


class _Lines:
    """A layout in text.

    Lines are `[label:] [-] variables… [at (row, column)]`, `check spins…` or `key [list]`.
    """

    def __init__(self, path: str | Path, text: str) -> None:
        self.path = path
        self.signs: list[int] = []
        self.terms: list[tuple[int, list[Hashable]]] = []
        self.checks: list[tuple[int, list[Hashable]]] = []
        self.labels: dict[Hashable, int] = {}
        self._has_labels = False
        self._lists = dict[str, Any]()
        self._positions: list[list[int] | None] = []
        for number, line in filled_lines(path, text):
            if found := _LIST.match(line):
                self._lists[found[1].lower()] = parse_literal(path, line[found.end() :], number)
            elif comment_in(line) is None:
                self._add(number, line.partition(" #")[0])

    def _add(self, number: int, line: str) -> None:
        if found := re.match(r"""\s*["']?check\b["']?:?""", line, re.IGNORECASE):
            self.checks.append((number, list(map(_name, factors(line[found.end() :])))))
            return
        place = _POSITION.search(line)
        label, colon, rest = re.sub("=|->", ":", line[: place and place.start()]).rpartition(":")
        cells = _words(rest)
        if not cells and not colon:
            return
        name = _name(label.strip(" \t\"'")) if colon else len(self.terms)
        self._has_labels |= bool(colon)
        if self.labels.setdefault(name, len(self.terms)) != len(self.terms):
            raise fault(self.path, number, f"the label {str(name)[:40]} is taken; give another")
        if len(self.terms) == MAX_SPINS:
            raise fault(self.path, number, f"this spin is past the limit of {MAX_SPINS:,}")
        self._positions.append([int(place[1]), int(place[2])] if place else None)
        if (self._positions[0] is None) != (place is None):
            raise fault(self.path, number, "give every spin its `at (row, column)`, or none")
        self.signs.append(_SIGNS[cells.pop(0)] if cells and cells[0] in _SIGNS else 1)
        self.terms.append((number, list(map(_name, cells))))

    def mention_no_checks(self) -> None:
        counts = Counter(v for _, term in self.terms for v in term)
        message = "the layout has no checks, so no error in a readout can be noticed"
        if not self._has_labels and all(len(t) > 1 and counts[t[0]] == 1 for _, t in self.terms):
            message += (
                f"; each line's first word, such as {str(self.terms[0][1][0])[:40]}, occurs once, "
                "and if it is the spin's label it needs a colon after it"
            )
        doubt(self.path, message, self.terms[0][0])

    def check_variables(self) -> None:
        first = next((v for _, term in self.terms for v in term), 0)
        for line, term in self.terms:
            for variable in term:
                if type(variable) is not type(first) or (
                    re.match(r"[-+.\d]", str(variable)) and not isinstance(variable, int)
                ):
                    message = (
                        "give logical spins all whole numbers or all names, and a sign its own cell"
                    )
                    raise fault(self.path, line, f"{str(variable)[:40]!r} does not fit; {message}")
        if isinstance(first, str) and not any(self._positions) and not self._lists:
            check_names(self.path, (Row(line, list(map(str, term))) for line, term in self.terms))

    def _description(self) -> dict[str, Any]:
        """Gather the lines. Variables whose names are not plain words appear as positions."""
        variables = self._lists.get("variables") or in_order(
            v for _, own in self.terms for v in own
        )
        is_listed = "variables" in self._lists and not are_words(variables)
        names = range(len(variables)) if is_listed else map(as_label, variables)
        place = {name: n for n, name in enumerate(names)}
        for line, term in self.terms:
            if unknown := [variable for variable in term if variable not in place]:
                message = f"{str(unknown[0])[:40]} is not in the line `variables`; add it"
                raise fault(self.path, line, message)
        return {
            "terms": [[place[variable] for variable in term] for _, term in self.terms],
            "signs": self.signs,
            "labels": list(self.labels),
            "checks": [[self.labels[name] for name in names] for _, names in self.checks] or None,
            "positions": self._positions if any(self._positions) else None,
            **self._lists,
            "variables": variables,
        }

    def layout(self) -> Layout:
        for line, names in self.checks:
            if unknown := [name for name in names if name not in self.labels]:
                message = f"no spin is called {str(unknown[0])[:40]}; correct the check"
                raise fault(self.path, line, message)
        data = self._description()
        try:
            return described(data)
        except ValueError as error:
            if found := re.match(r"(spin|check) (\d+)", str(error)):
                line = (self.terms if found[1] == "spin" else self.checks)[int(found[2])][0]
                raise fault(self.path, line, str(error)) from None
            raise InputError(f"{self.path}: {error}") from None


def _read_data(path: str | Path, text: str) -> Layout:
    data = parse_literal(path, text)
    try:
        if is_parityos(data):
            return read_parityos(data)
        return described(data if isinstance(data, dict) else {"terms": data})
    except ValueError as error:
        raise InputError(f"{path}: {str(error)[:500]}") from None


def read_layout(path: str | Path) -> Layout:
    r"""Read a layout from paritylab's own text or JSON format, or as ParityOS 2 or 3 saves it.

    In the text format, each line is one physical spin. It has an optional `label:`, an optional `-`
    for a negative sign, and then the logical spins. A line such as `check a b c` gives one of the
    chip's checks. ``Layout.save`` writes this format.

    Parameters
    ----------
    path
        The file to read. Its format is recognised from its content.

    Returns
    -------
    Layout
        The layout that the file describes.

    Raises
    ------
    InputError
        If the file is not a valid layout. The message gives the line.

    Examples
    --------
    >>> _ = Path("chip.txt").write_text("a: 0 1\nb: 0 2\nc: - 1 2\ncheck a b c\n")
    >>> pl.read_layout("chip.txt").encode([1, 1, 1]).tolist()
    [1, 1, -1]
    """
    text = read_document(path)
    is_data = re.match(rf"{PREAMBLE}(\{{|\[\s*+[\[(])", text)
    lines = None if is_data else _Lines(path, text)
    if lines:
        lines.check_variables()
    with collected_warnings() as messages:
        layout = lines.layout() if lines else _read_data(path, text)
    for message in messages:
        doubt(path, message)
    if lines and layout.size == layout.structure.rank and layout.positions is None:
        lines.mention_no_checks()
    return layout


def named_layout(
    name: str | None, problem: Problem | None, conditions: Conditions | None = None
) -> Layout | None:
    """Load and fit the layout that a command or a config names: a file, derived or grid.

    With ``conditions``, the default is the derived layout.
    """
    if conditions:
        if problem is None or (name or "derived").lower() not in NAMED_LAYOUTS:
            raise InputError(
                "conditions go into a derived or a grid layout of the problem, and a layout's file "
                "holds its own; leave them out, or give the problem and such a layout"
            )
        make = Layout.on_grid if (name or "").lower() == GRID else Layout.for_problem
        return make(problem, conditions=conditions)
    if name is None:
        return None
    if name.lower() in NAMED_LAYOUTS:
        return given_layout(name, problem)
    layout = read_layout(name)
    try:
        return given_layout(layout, problem)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
