"""Read SAT formulas: DIMACS CNF, and the two forms of WCNF that the MaxSAT evaluations have used.

The objective is the total weight of the soft clauses that are not satisfied. In CNF, every clause
is soft and has the weight 1. A hard clause is a constraint.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from paritylab.io.problems.source import Source
from paritylab.io.text.cells import fault, tidy, to_float
from paritylab.io.text.files import filled_lines
from paritylab.problems.programs import Column, Program, ProgramRow
from paritylab.problems.terms import MAX_TERMS, MAX_VARIABLES, Term
from paritylab.support.errors import InputError

_HEADER = re.compile(
    r"p\W++(?P<kind>w?cnf)\W++(?P<variables>\d{1,18})\W++(?P<clauses>\d{1,18})"
    r"(?:\W++(?P<top>\d{1,30}))?\W*+",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\s,;\"]++")
# The penalty of a hard clause is one product of its literals, which has 2^n terms over spins. A
# longer clause becomes a linear inequality with slack bits instead.
_LONGEST_PRODUCT = 6


class _Header(NamedTuple):
    """A weight of ``top`` or more marks a hard clause. The newer WCNF has no header at all."""

    line: int = 0
    variables: int | None = None
    clauses: int | None = None
    top: float = math.inf


class _Clause(NamedTuple):
    """The literal v is satisfied by bit v = 1, and −v by 0. A hard clause's weight is infinite."""

    line: int
    weight: float
    literals: frozenset[int]

    @property
    def is_always_satisfied(self) -> bool:
        return any(-literal in self.literals for literal in self.literals)

    @property
    def unsatisfied(self) -> Term:
        """The product that is 1 exactly where the clause is not satisfied."""
        return tuple(~(v - 1) if v > 0 else -v - 1 for v in sorted(self.literals))


def _lines(source: Source) -> list[tuple[int, str]]:
    """Drop the comments. SATLIB's files end at a line with a per cent sign."""
    lines = []
    for number, line in filled_lines(source.path, source.text):
        text = tidy(line).strip(' \t",;')
        if text == "%":
            break
        if text and text[0] not in "cC#":
            lines.append((number, text))
    return lines


def _header(path: str | Path, line: int, text: str, kind: str) -> _Header:
    found = _HEADER.fullmatch(text)
    if not found or found["kind"].lower() != kind or (kind == "cnf" and found["top"]):
        raise fault(path, line, f"a formula starts with `p {kind} variables clauses`; add it")
    size = int(found["variables"])
    if not 1 <= size <= MAX_VARIABLES:
        message = f"the header claims {size:,} variables; the limit is 1 to {MAX_VARIABLES}"
        raise fault(path, line, message)
    return _Header(line, size, int(found["clauses"]), float(found["top"] or math.inf))


def _weight(path: str | Path, line: int, word: str, top: float) -> float:
    if word.lower() == "h":
        return math.inf
    weight = to_float(word)
    if not 0 <= weight < 1e200:
        message = f"{word[:40]!r} is no weight; start a clause with its weight, or h if it is hard"
        raise fault(path, line, message)
    return math.inf if weight >= top else weight


def _clauses(
    path: str | Path, lines: list[tuple[int, str]], header: _Header, is_weighted: bool
) -> Iterator[_Clause]:
    """Yield the clauses. The last may lack its 0 if it completes the count in the header."""
    size = header.variables or MAX_VARIABLES
    found = 0
    weight: float | None = None
    literals: set[int] = set()
    for number, text in lines:
        for word in (match[0] for match in _WORD.finditer(text)):
            if is_weighted and weight is None:
                weight = _weight(path, number, word, header.top)
            elif not re.fullmatch(r"[-+]?\d{1,9}", word, re.ASCII) or abs(int(word)) > size:
                message = f"{word[:40]!r} is no literal; use ±1 to ±{size}, and 0 to end a clause"
                raise fault(path, number, message)
            elif int(word):
                literals.add(int(word))
            else:
                yield _Clause(number, 1 if weight is None else weight, frozenset(literals))
                weight = None
                literals = set()
                found = found + 1
    if literals and found + 1 == header.clauses:
        yield _Clause(number, 1 if weight is None else weight, frozenset(literals))
    elif literals or weight is not None:
        raise fault(path, number, "the last clause does not end in 0; is the file cut short?")
    elif header.clauses not in (None, found):
        message = f"the header promises {header.clauses} clauses, and the file has {found}"
        raise fault(path, header.line, f"{message}; is it cut short, or the header wrong?")


def _hard_condition(clause: _Clause) -> ProgramRow:
    name = f"on line {clause.line}"
    if len(clause.literals) <= _LONGEST_PRODUCT:
        return ProgramRow(name, {clause.unsatisfied: 1}, 0, 0, clause.line)
    terms: dict[Term, float] = {}
    for literal in clause.literals:
        terms[abs(literal) - 1,] = math.copysign(1, literal)
    return ProgramRow(name, terms, 1 - sum(v < 0 for v in clause.literals), line=clause.line)


def _program(path: str | Path, clauses: list[_Clause], size: int) -> Program:
    objective: dict[Term, float] = defaultdict(float)
    rows = []
    expanded = 0
    for clause in clauses:
        if clause.is_always_satisfied:
            continue
        if math.isinf(clause.weight):
            rows.append(_hard_condition(clause))
            continue
        objective[clause.unsatisfied] += clause.weight
        expanded += 2 ** len(clause.literals)
        if expanded > MAX_TERMS:
            message = f"with this clause the formula passes the limit of {MAX_TERMS:,} terms"
            raise fault(path, clause.line, f"{message}, since n literals give 2^n; split long ones")
    return Program(str(path), [Column(n) for n in range(1, size + 1)], objective, rows)


def read_cnf(source: Source) -> Program:
    first, *lines = _lines(source) or [(1, "")]
    header = _header(source.path, *first, "cnf")
    clauses = list(_clauses(source.path, lines, header, is_weighted=False))
    return _program(source.path, clauses, header.variables or 0)


def read_wcnf(source: Source) -> Program:
    lines = _lines(source)
    header = _Header()
    if lines and lines[0][1][0] in "pP":
        header = _header(source.path, *lines.pop(0), "wcnf")
    clauses = list(_clauses(source.path, lines, header, is_weighted=True))
    largest = max((abs(v) for clause in clauses for v in clause.literals), default=0)
    if not (size := header.variables or largest):
        raise InputError(f"{source.path} holds no clause; write one as `3 1 -2 0`, weight first")
    return _program(source.path, clauses, size)
