"""A model as Python prints it: a dictionary of terms, or Ocean's (Q, offset) or (h, J, offset)."""

import re
from collections.abc import Hashable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from paritylab.io.labels import as_label
from paritylab.io.problems.listings import labelled_quadratic
from paritylab.io.problems.polynomial_files import Polynomial
from paritylab.io.problems.source import Source
from paritylab.io.text.literals import PREAMBLE, WRAPPER, parse_literal
from paritylab.problems.quadratic import Quadratic
from paritylab.support.errors import InputError

_START = re.compile(rf"{PREAMBLE}(\w++\s*+=\s*+)?(?=[(\[]?\s*+(?:{WRAPPER}\s*+)?\{{)")
_EITHER = (
    "could be over spins or over bits, whose optima differ; say which with --vartype spin or "
    "--vartype binary"
)
_WANTED = "a dictionary of pairs is needed, such as {(0, 0): -1, (0, 1): 2}"


def is_printed(text: str) -> bool:
    return bool(_START.match(text))


def real(path: str | Path, key: Any, value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) < 1e308:
        raise InputError(
            f"{path}, key {str(key)[:40]}: {str(value)[:40]} is not a finite number; correct it"
        )
    return float(value)


def variables_of(path: str | Path, key: Hashable) -> tuple[Hashable, ...]:
    """The variables that a key names. JSON's keys are text, such as "(0, 1)" or "0,1"."""
    if isinstance(key, str) and re.fullmatch(r"[(\[].*[)\]]|[\d, ]++", key):
        with suppress(ValueError):
            key = as_label(parse_literal(path, key if key[0] in "([" else f"[{key}]"))
    return key if isinstance(key, tuple) else (key,)


def printed_parts(source: Source) -> tuple[list[dict[Hashable, Any]], float]:
    """The one or two dictionaries of the file, and the offset that may follow them."""
    start = _START.match(source.text)
    if not start:
        raise InputError(f"{source.path} does not start with a brace; {_WANTED}")
    line = 1 + start[0].count("\n")
    parsed = parse_literal(source.path, source.text[start.end() :], line)
    parts = list(parsed) if isinstance(parsed, list | tuple) else [parsed]
    offset = real(source.path, "offset", parts.pop()) if not isinstance(parts[-1], dict) else 0.0
    if not 1 <= len(parts) <= 2 or not all(isinstance(part, dict) for part in parts):
        raise InputError(f"{source.path} holds no single model; {_WANTED}")
    return parts, offset


def _pairs(path: str | Path, entries: dict[Hashable, Any]) -> Iterator[tuple[Any, Any, float]]:
    for key, value in entries.items():
        variables = variables_of(path, key)
        if len(variables) not in (1, 2):
            raise InputError(f"{path}, key {str(key)[:40]}: this is no pair; {_WANTED}")
        yield variables[0], variables[-1], real(path, key, value)


def _polynomial(source: Source, entries: dict[Hashable, Any], offset: float) -> Polynomial:
    if source.vartype is None:
        raise InputError(f"{source.path} {_EITHER}")
    path = source.path
    terms = [(variables_of(path, key), real(path, key, value)) for key, value in entries.items()]
    return Polynomial(path, [*terms, ((), offset)], source.vartype == "binary")


def read_printed(source: Source) -> Quadratic | Polynomial:
    """As in Ocean, (h, J) is over spins, and a dictionary with a diagonal is a QUBO."""
    path, ((*fields, pairs), offset) = source.path, printed_parts(source)
    if not fields and any(len(variables_of(path, key)) not in (1, 2) for key in pairs):
        return _polynomial(source, pairs, offset)
    terms = list(_pairs(path, pairs))
    has_diagonal = any(len(v := variables_of(path, key)) == 2 and v[0] == v[1] for key in pairs)
    for key, value in fields[0].items() if fields else ():
        label = variables_of(path, key)[0] if isinstance(key, str) and key.isdecimal() else key
        terms.append((label, label, real(path, key, value)))
    vartype = source.vartype or ("spin" if fields else "binary" if has_diagonal else None)
    if vartype is None:
        raise InputError(f"{path} {_EITHER}")
    quadratic = labelled_quadratic(path, terms, vartype == "binary")
    quadratic.offset = offset
    return quadratic
