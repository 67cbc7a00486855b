"""Objectives of any order, and the format ``terms``."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path

from paritylab.io.problems.listings import is_name, stated_vartype
from paritylab.io.problems.source import Source
from paritylab.io.problems.typed_terms import TypedTerm, typed_terms
from paritylab.io.text.cells import Numbers, Row, doubt, fault
from paritylab.io.text.names import check_names
from paritylab.problems.problem import Problem
from paritylab.problems.terms import in_order
from paritylab.support.errors import InputError

WHICH_VARTYPE = "say which with --vartype spin or --vartype binary"
_TAGS = {("h", 2), ("J", 3)}


@dataclass
class Polynomial:
    """A polynomial in a user's variables. By default, ``labels`` are the variables that occur."""

    path: str | Path
    terms: Sequence[tuple[tuple[Hashable, ...], float]]
    binary: bool
    maximize: bool = False
    labels: Sequence[Hashable] = ()

    def size(self) -> float:
        return sum(abs(value) for _, value in self.terms)

    def problem(self) -> Problem:
        summed: dict[tuple[Hashable, ...], float] = defaultdict(float)
        for term, value in self.terms:
            summed[term] += value
        labels = self.labels or in_order(variable for term in summed for variable in term)
        vartype = "binary" if self.binary else "spin"
        try:
            return Problem.from_terms(
                summed, labels=labels, vartype=vartype, maximize=self.maximize
            )
        except ValueError as error:
            raise InputError(f"{self.path}: {str(error)[:300]}") from None


def _mention_sizes(path: str | Path, terms: list[TypedTerm]) -> None:
    """Warn if the first line looks like the sizes with which other formats start."""
    (line, first, count), rest = terms[0], terms[1:]
    numbers = {float(v.replace(",", ".")) for term in rest for v in term.variables}
    if len(first) == 1 and numbers and count == len(rest):
        size = float(first[0].replace(",", "."))
        if size >= max(numbers) or size == len(numbers):
            message = "this is read as a field, but could be the sizes: the variables and the terms"
            doubt(path, f"{message}; if it is, delete the line, and if not, move it down", line)


def read_terms(source: Source) -> Polynomial:
    path = source.path
    typed, comments, is_sum, maximize = typed_terms(source.path, source.text)
    vartype = stated_vartype(path, comments, source.vartype)
    numbers = Numbers(path, [])
    terms = []
    is_named = next(is_name(term.variables[0]) for term in typed if term.variables)
    for line, cells, value in typed:
        if any(is_name(cell) != is_named for cell in cells):
            message = "the variables are partly numbers and partly names; use one or the other"
            raise fault(path, line, message)
        what = "a variable, since the coefficient comes last,"
        term = tuple(c if is_named else numbers.whole(line, c, what) for c in cells)
        if len(set(term)) < len(term) and not is_sum:
            message = "a variable occurs twice; write a linear term as `i value`"
            raise fault(path, line, message)
        if len(set(term)) < len(term) and vartype is None:
            message = "a square is 1 for a spin, and the variable itself for a bit"
            raise fault(path, line, f"{message}; {WHICH_VARTYPE}")
        terms.append((term, value))
    if is_named:
        check_names(path, (Row(term.line, term.variables) for term in typed))
        if {(term.variables[0], len(term.variables)) for term in typed if term.variables} == _TAGS:
            doubt(
                path, "h and J are read as variables; if they are not, remove them", typed[0].line
            )
    else:
        _mention_sizes(path, typed)
    if is_sum and vartype is None and all(v[0] == "x" for t in typed for v in t.variables):
        doubt(path, f"it is read over spins, though bits are often called x; {WHICH_VARTYPE}")
    return Polynomial(path, terms, vartype == "binary", maximize)
