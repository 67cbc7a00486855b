"""Read conditions on products of spins, as the command line and the config give them."""

import os
import re
from collections.abc import Mapping
from typing import Any

from paritylab.io.text.cells import comment_in, tidy, to_float
from paritylab.io.text.files import read_document
from paritylab.support.errors import InputError

Conditions = dict[tuple[str, ...], int]
_EQUATION = re.compile(r"[\s,;]*+([^=;]++)==?\s*+([^\s,;]++)[\s,;]*+")
_EXAMPLE = "write conditions such as a*b*c=-1, a*d=1"


def _add(found: Conditions, place: str, product: str, value: Any) -> None:
    names = tuple(re.findall(r"[^\s*·,()\"']+", product))
    sign = to_float(str(value).strip("\"'"))
    if not names or sign not in (1, -1):
        raise InputError(f"{place}: {product.strip()[:60]} = {value} is no condition; {_EXAMPLE}")
    if found.setdefault(names, int(sign)) != sign:
        raise InputError(
            f"{place}: the conditions {'·'.join(names)[:60]} = +1 and -1 contradict each other; "
            "drop one"
        )


def _add_line(found: Conditions, place: str, line: str) -> None:
    rest = tidy(line).strip().strip('"')
    while rest.strip(" ,;\t"):
        if not (equation := _EQUATION.match(rest)):
            raise InputError(f"{place}: {rest[:60]!r} is no condition; {_EXAMPLE}")
        _add(found, place, equation[1], equation[2])
        rest = rest[equation.end() :]


def read_equations(text: str) -> Conditions:
    """Read equations such as ``a*b*c=-1, a*d=1``."""
    found: Conditions = {}
    _add_line(found, "conditions", text)
    return found


def read_conditions(given: str | Mapping[Any, Any]) -> Conditions:
    """Read equations such as ``a*b=-1``, a file of them, or a mapping from products to values."""
    found: Conditions = {}
    if isinstance(given, Mapping):
        for product, value in given.items():
            _add(found, "conditions", str(product), value)
    elif os.path.isfile(given):
        for number, line in enumerate(read_document(given).splitlines(), 1):
            if comment_in(line) is None:
                _add_line(found, f"{given}, line {number}", line)
    else:
        return read_equations(given)
    return found
