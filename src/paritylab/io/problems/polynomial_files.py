"""Objectives of any order, and the format ``terms``: on each line, variables and a coefficient."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from paritylab.io.problems.listings import is_name, stated_vartype
from paritylab.io.problems.source import Source
from paritylab.io.text.cells import Numbers, Row, comment_in, fault, is_numeric, split
from paritylab.io.text.files import filled_lines
from paritylab.problems.problem import Problem
from paritylab.problems.terms import in_order
from paritylab.support.errors import InputError


@dataclass
class Polynomial:
    """Terms over a user's own variables, which are those that occur."""

    path: str | Path
    terms: Sequence[tuple[tuple[Hashable, ...], float]]
    binary: bool
    maximize: bool = False

    def size(self) -> float:
        return sum(abs(value) for _, value in self.terms)

    def problem(self) -> Problem:
        summed: dict[tuple[Hashable, ...], float] = defaultdict(float)
        for term, value in self.terms:
            summed[term] += value
        labels = in_order(variable for term in summed for variable in term)
        vartype = "binary" if self.binary else "spin"
        try:
            return Problem.from_terms(
                summed, labels=labels, vartype=vartype, maximize=self.maximize
            )
        except ValueError as error:
            raise InputError(f"{self.path}: {str(error)[:300]}") from None


def _without_titles(rows: list[Row]) -> Iterable[Row]:
    """A first line that does not end in a number is a title, unless it holds variables."""
    variables = {cell for row in rows if is_numeric(row.cells[-1]) for cell in row.cells[:-1]}
    for start, (_, cells) in enumerate(rows):
        if is_numeric(cells[-1]) or (cells[0] in variables and len(cells) > 1):
            return rows[start:]
    return []


def read_terms(source: Source) -> Polynomial:
    path, rows, comments = source.path, [], []
    for number, text in filled_lines(path, source.text):
        if (comment := comment_in(text)) is not None:
            comments.append((number, comment))
        elif cells := [cell for cell in split(text.partition(" #")[0]) if cell]:
            rows.append(Row(number, cells))
    rows = list(_without_titles(rows))
    numbers, terms = Numbers(path, rows), []
    is_named = next((is_name(row.cells[0]) for row in rows if len(row.cells) > 1), False)
    for line, (*cells, value) in rows:
        if is_named and not all(map(is_name, cells)):
            message = "the variables are partly numbers and partly names; use one or the other"
            raise fault(path, line, message)
        term = tuple(c if is_named else numbers.whole(line, c, "a variable") for c in cells)
        if len(set(term)) < len(term):
            message = "a variable occurs twice; write a linear term as `i value`"
            raise fault(path, line, message)
        terms.append((term, numbers.real(line, value)))
    return Polynomial(path, terms, stated_vartype(path, comments, source.vartype) == "binary")
