"""Read OPB, the format of the pseudo-Boolean competitions: an objective and constraints on bits."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from paritylab.io.problems.source import Source
from paritylab.io.text.cells import fault, tidy
from paritylab.io.text.files import filled_lines
from paritylab.problems.programs import Column, Program, ProgramRow
from paritylab.problems.terms import MAX_VARIABLES, Term
from paritylab.support.errors import InputError

_COUNT = re.compile(r"#(variable|constraint)\s*+=\s*+(\d{1,18})", re.IGNORECASE)
_TOKEN = re.compile(
    r"""(?P<direction>(?:min|max)(?:imi[sz]e)?\s*+:)
    |(?P<number>(?:[-+]\s*+)?(?:\d++\.?+\d*+|\.\d++)(?:e[-+]?\d++)?+)
    |(?P<literal>~?[^\W\d][\w\[\](),.]*+)
    |(?P<comparison>[<>]?=)
    |(?P<end>;)
    |(?P<other>\S)""",
    re.VERBOSE | re.IGNORECASE,
)
_WANTED = "write a constraint as `+2 x1 -1 x2 ~x3 >= 1 ;`"
_Token = tuple[int, str, str]  # The line, the kind and the text.


def _statements(source: Source) -> Iterator[list[_Token]]:
    tokens: list[_Token] = []
    for number, line in filled_lines(source.path, tidy(source.text)):
        if line.lstrip().startswith("*"):
            continue
        for token in _TOKEN.finditer(line):
            if token.lastgroup != "end":
                tokens.append((number, str(token.lastgroup), token[0]))
            elif tokens:
                yield tokens
                tokens = []
    if tokens:
        message = "the last statement does not end in a semicolon; is the file cut short?"
        raise fault(source.path, tokens[-1][0], message)


def _number(text: str) -> float:
    return float("".join(text.split()))


def _sum(path: str | Path, tokens: list[_Token], places: dict[str, int]) -> dict[Term, float]:
    """Read terms that are each a coefficient and then the literals of a product."""
    terms: list[tuple[float, list[int]]] = []
    for line, kind, text in tokens:
        if kind == "number" and (not terms or terms[-1][1] or text[0] in "+-"):
            terms.append((_number(text), []))
        elif kind == "literal" and terms:
            place = places[text.removeprefix("~")]
            terms[-1][1].append(~place if text.startswith("~") else place)
        else:
            raise fault(path, line, f"{text[:40]!r} cannot stand here; {_WANTED}")
    summed: dict[Term, float] = defaultdict(float)
    for value, literals in terms:
        summed[tuple(literals)] += value
    return summed


def _condition(
    path: str | Path, tokens: list[_Token], places: dict[str, int], n: int
) -> ProgramRow:
    line = tokens[0][0]
    if [kind for _, kind, _ in tokens[-2:]] != ["comparison", "number"]:
        raise fault(path, line, f"this constraint does not end in a bound; {_WANTED}")
    comparison = tokens[-2][2]
    bound = _number(tokens[-1][2])
    low = -math.inf if comparison == "<=" else bound
    high = math.inf if comparison == ">=" else bound
    return ProgramRow(f"number {n}", _sum(path, tokens[:-2], places), low, high, line)


def _variables(statements: list[list[_Token]]) -> list[str]:
    """List the names that occur. The standard names x1, x2, … are put in rising order."""
    literals = (text for tokens in statements for _, kind, text in tokens if kind == "literal")
    names = list(dict.fromkeys(text.removeprefix("~") for text in literals))
    if all(re.fullmatch(r"[xX]\d{1,18}", name) for name in names):
        names.sort(key=lambda name: int(name[1:]))
    return names


def read_opb(source: Source) -> Program:
    path = source.path
    statements = list(_statements(source))
    names = _variables(statements)
    if not 1 <= len(names) <= MAX_VARIABLES:
        raise InputError(f"{path} has {len(names):,} variables; the limit is 1 to {MAX_VARIABLES}")
    places = {name: n for n, name in enumerate(names)}
    program = Program(str(path), [Column(name) for name in names], {})
    if statements[0][0][1] == "direction":
        (_, _, direction), *terms = statements.pop(0)
        program.objective = _sum(path, terms, places)
        program.maximize = direction.lower().startswith("max")
    program.rows = [_condition(path, own, places, n) for n, own in enumerate(statements, 1)]
    header = source.text.lstrip().partition("\n")[0]
    counts = {what.lower(): int(count) for what, count in _COUNT.findall(header)}
    if (promised := counts.get("constraint", len(statements))) != len(statements):
        message = f"the header promises {promised} constraints, and the file has {len(statements)}"
        raise fault(path, 1, f"{message}; is it cut short, or the header wrong?")
    return program
