"""Read a model as Python prints it.

The model may be a dictionary of terms, Ocean's (Q, offset) or (h, J, offset) of any order, a
BinaryPolynomial or a BinaryQuadraticModel.
"""

import re
import warnings
from collections.abc import Hashable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from paritylab.io.labels import as_label
from paritylab.io.problems.listings import labelled_quadratic
from paritylab.io.problems.polynomial_files import WHICH_VARTYPE, Polynomial
from paritylab.io.problems.source import Source
from paritylab.io.text.cells import to_float
from paritylab.io.text.literals import PREAMBLE, WRAPPER, parse_literal
from paritylab.problems.quadratic import Quadratic
from paritylab.support.errors import InputError

_MODEL = r"(?:(?:dimod\.)?(?:Binary(?:Polynomial|QuadraticModel)|BQM)(?=\())?"
_START = re.compile(rf"{PREAMBLE}(\w++\s*+=\s*+)?{_MODEL}(?=[(\[]?\s*+(?:{WRAPPER}\s*+)?\{{)")
_EITHER = f"could be over spins or over bits, whose optima differ; {WHICH_VARTYPE}"
_WANTED = "a dictionary of pairs is needed, such as {(0, 0): -1, (0, 1): 2}"


def is_printed(text: str) -> bool:
    return bool(_START.match(text))


def real(path: str | Path, key: Any, value: Any) -> float:
    """Check a coefficient. Some vendors' files put their numbers in quotes."""
    is_quoted = isinstance(value, str) and "," not in value
    number = to_float(value.strip()) if is_quoted else value
    if type(number) not in (int, float) or not abs(number) < 1e308:
        raise InputError(
            f"{path}, key {str(key)[:40]}: {str(value)[:40]} is not a finite number; correct it"
        )
    return float(number)


def variables_of(path: str | Path, key: Hashable) -> tuple[Hashable, ...]:
    """Return the variables that a key names. JSON's keys are text, such as "(0, 1)" or "0,1"."""
    if isinstance(key, str) and re.fullmatch(r"[(\[].*[)\]]|[\d, ]++", key):
        with suppress(ValueError):
            key = as_label(parse_literal(path, key if key[0] in "([" else f"[{key}]"))
    return key if isinstance(key, tuple) else (key,)


class Printed(NamedTuple):
    """The one or two dictionaries of a file, and the offset and vartype that may follow them."""

    dictionaries: list[dict[Hashable, Any]]
    offset: float
    vartype: str | None


def printed_parts(source: Source) -> Printed:
    start = _START.match(source.text)
    if not start:
        raise InputError(f"{source.path} does not start with a brace; {_WANTED}")
    line = 1 + start[0].count("\n")
    parsed = parse_literal(source.path, source.text[start.end() :], line)
    parts = list(parsed) if isinstance(parsed, list | tuple) else [parsed]
    is_stated = isinstance(parts[-1], str) and parts[-1].lower() in ("spin", "binary")
    vartype = parts.pop().lower() if is_stated and len(parts) > 1 else source.vartype
    offset = real(source.path, "offset", parts.pop()) if not isinstance(parts[-1], dict) else 0.0
    if not 1 <= len(parts) <= 2 or not all(isinstance(part, dict) for part in parts):
        raise InputError(f"{source.path} holds no single model; {_WANTED}")
    return Printed(parts, offset, vartype)


def read_printed(source: Source) -> Quadratic | Polynomial:
    """Read the model. As in Ocean, (h, J) is over spins, and pairs with a diagonal are a QUBO."""
    path = source.path
    (*fields, products), offset, vartype = printed_parts(source)
    terms = [(variables_of(path, key), real(path, key, value)) for key, value in products.items()]
    is_quadratic = all(len(term) in (1, 2) for term, _ in terms)
    has_diagonal = is_quadratic and any(len(set(term)) < len(term) for term, _ in terms)
    for key, value in fields[0].items() if fields else ():
        label = variables_of(path, key)[0] if isinstance(key, str) and key.isdecimal() else key
        terms.append(((label,), real(path, key, value)))
    vartype = vartype or ("spin" if fields else "binary" if has_diagonal else None)
    if vartype is None and products and all(isinstance(v, str) for v in products.values()):
        vartype = "spin"  # The vendors who put their numbers in quotes mostly pose Ising problems.
        warnings.warn(
            f"{path} does not say what its variables are, and is read as spins; for bits, pass "
            "--vartype binary",
            stacklevel=1,
        )
    if vartype is None:
        raise InputError(f"{path} {_EITHER}")
    if not is_quadratic:
        return Polynomial(path, [*terms, ((), offset)], vartype == "binary")
    pairs = [(term[0], term[-1], value) for term, value in terms]
    quadratic = labelled_quadratic(path, pairs, vartype == "binary")
    quadratic.offset = offset
    return quadratic
