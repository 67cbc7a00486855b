"""DIMACS CNF. The objective is the number of clauses that are not satisfied."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import prod

from paritylab.io.problems.source import Source
from paritylab.io.text.cells import fault, tidy
from paritylab.io.text.files import filled_lines
from paritylab.problems.problem import MAX_VARIABLES, Problem
from paritylab.problems.terms import MAX_TERMS, Term
from paritylab.support.errors import InputError

_HEADER = re.compile(r"p\W++cnf\W++(\d{1,18})\W++(\d{1,18})\W*+", re.IGNORECASE)
_WORD = re.compile(r"[^\s,;\"]++")


@dataclass
class Clauses:
    """Each clause holds its literals: v where bit v satisfies it with a 1, and −v with a 0."""

    variables: int
    clauses: list[list[int]]
    maximize: bool = False
    binary: bool = True

    def size(self) -> float:
        return len(self.clauses)

    def problem(self) -> Problem:
        """The literal ±v is false where (1 ± Z_v)/2 is 1, and a clause where all of its are."""
        terms: dict[Term, float] = defaultdict(float)
        for clause in self.clauses:
            signs = {abs(literal) - 1: 1 if literal > 0 else -1 for literal in clause}
            share = (-1 if self.maximize else 1) / 2 ** len(clause)
            for order in range(len(clause) + 1):
                for term in combinations(sorted(signs), order):
                    terms[term] += share * prod(map(signs.__getitem__, term))
        return Problem.over_spins(terms, range(1, self.variables + 1), True, self.maximize)


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    """Without comments. SATLIB's files end at a line with a per cent sign."""
    for number, line in filled_lines(source.path, source.text):
        text = tidy(line).strip(' \t",;')
        if text == "%":
            return
        if text and text[0] not in "cC#":
            yield number, text


def read_cnf(source: Source) -> Clauses:
    path, lines = source.path, _lines(source)
    start, text = next(lines, (1, ""))
    if not (header := _HEADER.fullmatch(text)):
        raise fault(path, start, "a formula starts with `p cnf variables clauses`; add it")
    size, promised = int(header[1]), int(header[2])
    if not 1 <= size <= MAX_VARIABLES:
        message = f"the header claims {size:,} variables; the limit is 1 to {MAX_VARIABLES}"
        raise fault(path, start, message)
    clauses, clause, found, expanded = [], set[int](), 0, 0
    for number, text in lines:
        for word in (match[0] for match in _WORD.finditer(text)):
            if not re.fullmatch(r"[-+]?\d{1,9}", word, re.ASCII) or abs(int(word)) > size:
                message = f"{word[:40]!r} is no literal; use ±1 to ±{size}, and 0 to end a clause"
                raise fault(path, number, message)
            if literal := int(word):
                clause.add(literal)
                continue
            if not any(-literal in clause for literal in clause):  # That would always be satisfied.
                clauses.append(list(clause))
                expanded += 2 ** len(clause)
            clause, found = set(), found + 1
            if expanded > MAX_TERMS:
                message = f"with this clause the formula passes the limit of {MAX_TERMS:,} terms"
                raise fault(path, number, f"{message}, since n literals give 2^n; split long ones")
    if clause:
        raise InputError(f"{path}, line {number}: the last clause does not end in 0; is it whole?")
    if found != promised:
        message = f"the header promises {promised} clauses, and the file has {found}"
        raise fault(path, start, f"{message}; is it cut short, or the header wrong?")
    return Clauses(size, clauses)
