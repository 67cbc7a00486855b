"""Read terms as people type them: one on each line, or as a sum like `2*a*b - c`."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from paritylab.io.problems.listings import is_name
from paritylab.io.text.cells import (
    Numbers,
    Row,
    comment_in,
    doubt,
    fault,
    is_numeric,
    split,
    tidy,
    to_float,
)
from paritylab.io.text.files import filled_lines
from paritylab.io.text.names import TIMES, factors
from paritylab.problems.terms import MAX_TERMS
from paritylab.support.errors import InputError

_HAS_OPERATOR = re.compile(r"[*·×⋅@:=(\[{]|[-+]\s|->|\d/\d|\d;$")
_ARITHMETIC = re.compile(r"\s[-+]\s|[-+*^/·×⋅]\s*+$|^\s*+[-+]|\*\*|\^")
_LISTED = re.compile(
    r"""(?P<variables>.*?)(?:[\s,;]*+(?::|=|->)[\s,;]*+|[\s,;]|^)
    (?P<sign>[-+]\s++)?(?P<value>[-+]?[.\d]++(?:,\d++)?(?:[eEdD][-+]?\d++)?)
    (?:/(?P<divisor>[1-9]\d{0,17}+))?[\s,;]*+""",
    re.VERBOSE,
)
_BRACKETED = re.compile(r"\s*+[(\[{]([^(\[{]*)[)\]}][\s,;]*+")
_TOKEN = re.compile(
    r"""\s*+(?:(?P<grouped>[\d.]++_\d\w*+)
    |(?P<number>(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+)
    |(?P<name>[^\W\d]\w*+(?:\[[^\[\]]*+\]|\([\w, ]*+\))*+)
    |(?P<other>\*\*|\S))""",
    re.VERBOSE,
)
_LEFT_SIDE = re.compile(r"\s*+[^\W\d]\w*+(?:\([^()]*+\))?\s*+[=:]")
_DIRECTION = re.compile(r"\s*+(min|max)(imi[sz]e\b:?|:?\s*+$|:(?![-+\s.\d]++$))", re.IGNORECASE)
_QUOTED_TUPLE = re.compile(
    r""""(?:frozenset)?[(\[{][^",]*+,[^"]*[)\]}]"|'[(\[{][^',]*+,[^']*[)\]}]'"""
)
# Mathematical functions, and numbers as Python or SymPy print them, are no names of variables.
_FUNCTIONS = (
    "sqrt|cbrt|root|pow|exp|expm1|ln|log|log2|log10|log1p|(?:a|arc)?(?:sin|cos|tan|cot|sec|csc)h?|"
    "atan2|abs|fabs|sign|sgn|floor|ceil|ceiling|erf|erfc|factorial|binomial|mod|rational|fraction|"
    "float(?:32|64)?"
)
_NO_VARIABLE = re.compile(
    rf"[-+]?(?:\w++\.)?(?:(?:{_FUNCTIONS})\(.*|nan|inf|infinity)|[-+]?\d{{1,3}}(?:_\d{{3}})++[.\d]*+",
    re.IGNORECASE,
)
_SYMPY_CONSTANTS = ("pi", "oo", "zoo")
_LONGEST_LISTED = 20_000
_WANTED = "write a term as `a b c -0.5`, or as part of a sum such as `-0.5*a*b*c + 2*a`"


class TypedTerm(NamedTuple):
    """A power repeats its variable."""

    line: int
    variables: list[str]
    value: float


class TypedTerms(NamedTuple):
    terms: list[TypedTerm]
    comments: list[tuple[int, str]]
    is_sum: bool
    maximize: bool


class _Line(NamedTuple):
    """One line. If the line lists a term, ``cells`` are its variables and its coefficient."""

    number: int
    text: str
    cells: list[str]
    has_loose_sign: bool = False

    @property
    def is_listed(self) -> bool:
        return is_numeric(self.cells[-1])


def _no_variable(path: str | Path, line: int, word: str) -> InputError:
    message = f"{word[:40]!r} is neither a variable nor a plain number; write its value in digits"
    return fault(path, line, message)


def _check_variables(path: str | Path, terms: list[TypedTerm], is_sum: bool) -> None:
    first_lines: dict[str, int] = {}
    for term in terms:
        for name in term.variables:
            first_lines.setdefault(name, term.line)
    for name, line in first_lines.items():
        if _NO_VARIABLE.fullmatch(name):
            raise _no_variable(path, line, name)
        if is_sum and name in _SYMPY_CONSTANTS:
            doubt(path, f"{name} is read as a variable; if it is a number, write its value", line)


def _words(text: str) -> list[str]:
    return [cell for cell in split(text) if cell]


def _line(number: int, text: str) -> _Line:
    if not _HAS_OPERATOR.search(text):
        return _Line(number, text, _words(text))
    found = _LISTED.fullmatch(text) if len(text) < _LONGEST_LISTED else None
    if len(text) >= _LONGEST_LISTED or (found and _ARITHMETIC.search(found["variables"])):
        return _Line(number, text, [*_words(text[:_LONGEST_LISTED]), ""])
    if not found:
        return _Line(number, text, _words(text))
    inner = _BRACKETED.fullmatch(found["variables"])
    names = factors(inner[1].replace(",", " ") if inner else found["variables"])
    value = (found["sign"] or "").strip() + found["value"]
    value = repr(to_float(value) / int(found["divisor"])) if found["divisor"] else value
    is_loose = bool(found["sign"]) and not re.search("[:=>]", text)
    return _Line(number, text, [*names, value], is_loose)


def _starts_a_sum(line: _Line) -> bool:
    """Tell whether a line has a coefficient before a name, or an operator between names."""
    text = line.text[:1000]
    if line.is_listed:
        names = list(map(is_name, line.cells[:-1]))
        return len(names) > 1 and not names[0] and any(names) and bool(TIMES.search(text))
    pattern = r"^\s*+[-+]?\s*+[.\d][^\s*]*+[\s*]++[^\W\d]|^\s*+[-+]|\s[-+]\s|[\w)\]]\s*+[*^+·×⋅]"
    return bool(re.search(pattern, text))


def _is_sum(path: str | Path, lines: list[_Line]) -> bool:
    plain = (line for line in lines if line.is_listed and not line.has_loose_sign)
    if any(len(line.cells) > 1 and not _starts_a_sum(line) for line in plain):
        return False
    if any(map(_starts_a_sum, lines)):
        return True
    listed = [line for line in lines if line.is_listed]
    if len(listed) == 1 and listed[0].has_loose_sign:
        raise fault(
            path,
            listed[0].number,
            "the number could be the term's coefficient or a constant; put its sign against it "
            "for a coefficient, or write the constant first",
        )
    return False


def _listed_terms(path: str | Path, lines: list[_Line]) -> Iterator[TypedTerm]:
    """Yield listed terms. A first line with no final number and no variables is a title."""
    variables = {cell for line in lines if line.is_listed for cell in line.cells[:-1]}
    numbers = Numbers(path, [Row(line.number, line.cells) for line in lines])
    has_begun = False
    for line in lines:
        names = [cell for cell in line.cells[:2] if is_name(cell)]
        has_variables = line.cells[0] in variables or (
            is_numeric(line.cells[0]) and not variables.isdisjoint(names)
        )
        last = next(filter(None, reversed(line.cells)), line.text)
        is_meant = has_variables or bool(re.match(r"[-+(\[.]*+\d", last) and last != line.cells[0])
        has_begun |= line.is_listed or (is_meant and len(line.cells) > 1)
        if has_begun and not line.is_listed:
            cause = (
                "this is a sum among single terms"
                if is_numeric(last)
                else f"{last[:40]!r} is not a finite number"
            )
            raise fault(path, line.number, f"{cause}; give each line variables and then a number")
        if has_begun:
            yield TypedTerm(line.number, line.cells[:-1], numbers.real(line.number, line.cells[-1]))


class _Sum:
    """The terms of a sum. The end of a line ends a term, unless an operator comes before it."""

    def __init__(self, path: str | Path) -> None:
        self.path = path
        self.terms = list[TypedTerm]()
        self._variables = list[str]()
        self._value = 1.0
        self._has_factor = False
        self._waiting = ""
        self._last = ""  # An operator without its right side; the last factor.

    def _end_term(self, line: int) -> None:
        if self._has_factor:
            if not math.isfinite(self._value):
                raise fault(self.path, line, "a coefficient is not a finite number; correct it")
            if len(self.terms) == MAX_TERMS:
                raise fault(self.path, line, f"this is past the limit of {MAX_TERMS:,} terms")
            self.terms.append(TypedTerm(line, self._variables, self._value))
            self._variables = []
            self._value = 1.0
            self._has_factor = False
            self._last = ""

    def _take(self, line: int, kind: str, token: str) -> bool:
        """Consume a token, and return False if it cannot stand here."""
        waiting = self._waiting
        self._waiting = ""
        if waiting in ("^", "**"):
            if self._last != "name" or not re.fullmatch(r"[1-9]\d?", token):
                return False
            self._variables += self._variables[-1:] * (int(token) - 1)
        elif kind == "number":
            if (self._has_factor and waiting != "/" and not TIMES.match(waiting)) or (
                waiting == "/" and not float(token)
            ):
                return False
            self._value = (
                self._value / float(token) if waiting == "/" else self._value * float(token)
            )
        elif kind == "name" and waiting != "/":
            self._variables.append(token)
        elif token in ("+", "-") and waiting != "/":
            if not TIMES.match(waiting):
                self._end_term(line)
            self._value *= -1 if token == "-" else 1
            self._waiting = waiting or token
            return True
        else:
            self._waiting = token
            is_operator = token in ("/", "^", "**") or bool(TIMES.match(token))
            return is_operator and self._has_factor and not waiting
        self._has_factor = True
        self._last = kind
        return True

    def add(self, line: int, text: str) -> None:
        for found in _TOKEN.finditer(text.rstrip(" \t,;")):
            kind = str(found.lastgroup)
            if kind == "grouped":
                raise _no_variable(self.path, line, found[kind])
            if not self._take(line, kind, found[kind]):
                cure = "multiply the brackets out" if found[kind] in "()" else _WANTED
                raise fault(self.path, line, f"{found[kind][:40]!r} cannot stand here; {cure}")
        if not self._waiting:
            self._end_term(line)

    def ended(self, line: int) -> list[TypedTerm]:
        if self._waiting:
            raise fault(self.path, line, f"nothing follows {self._waiting!r}; is it cut short?")
        return self.terms


def _summed_terms(path: str | Path, lines: list[_Line]) -> list[TypedTerm]:
    """Parse a sum. Lines of words before the first coefficient or operator are titles."""
    start = next(n for n, line in enumerate(lines) if _starts_a_sum(line) or line.is_listed)
    total = _Sum(path)
    for line in lines[start:]:
        left_side = _LEFT_SIDE.match(line.text) if line is lines[start] else None
        total.add(line.number, line.text[left_side.end() if left_side else 0 :])
    terms = total.ended(lines[-1].number)
    variables = {variable for term in terms for variable in term.variables}
    for line in lines[:start]:
        if not variables.isdisjoint(line.cells):
            raise fault(path, line.number, "this could be a title or a term; start it with # or 1")
        doubt(path, "this line is left out as a title; start it with # if it is one", line.number)
    return terms


def typed_terms(path: str | Path, text: str) -> TypedTerms:
    lines = list[_Line]()
    comments = []
    maximize = False
    for number, whole in filled_lines(path, text):
        if (comment := comment_in(whole)) is not None:
            comments.append((number, comment))
            continue
        own = tidy(whole).partition(" #")[0]
        if quoted := _QUOTED_TUPLE.search(own[:_LONGEST_LISTED]):
            message = f"{quoted[0][:40]} is a tuple in quotes, and no variable"
            raise fault(path, number, f"{message}; remove the quotes, or write `a b -0.5`")
        if not lines and (direction := _DIRECTION.match(own)):
            own = own[direction.end() :]
            maximize = direction[1].lower() == "max"
        if (line := _line(number, own)).cells:
            lines.append(line)
    is_sum = _is_sum(path, lines)
    terms = _summed_terms(path, lines) if is_sum else list(_listed_terms(path, lines))
    if not any(term.variables for term in terms):
        place = f"{path}, line {lines[0].number}" if lines else path
        raise InputError(f"{place}: there is no term with a variable; {_WANTED}")
    _check_variables(path, terms, is_sum)
    return TypedTerms(terms, comments, is_sum, maximize)
