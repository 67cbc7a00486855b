"""LP files over binary variables, through dimod's reader. Constraints become penalties."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from paritylab.io.problems.source import Source
from paritylab.io.text.cells import doubt, fault, tidy
from paritylab.problems.constraints import Constraint
from paritylab.problems.penalties import penalised, whole_constraint
from paritylab.problems.problem import Problem
from paritylab.problems.quadratic import Quadratic
from paritylab.support.errors import InputError

_DIRECTION = re.compile(r"\s*+(min|max)(?:imi[sz]e|imum)?\b", re.IGNORECASE)
_UNSUPPORTED = re.compile(r"(?im)^[ \t]*+(sos|semi-continuous|semis?)[ \t]*+$(?!\s*+(?:end|sos)\b)")
_SENSES = {"=<": "<=", "<": "<=", "=>": ">=", ">": ">="}
_DECLARATIONS = re.compile(r"(?im)^[ \t]*+(bounds?|bin(ary|aries)?|gen(erals?)?|integers?|end)\b")
_HEADINGS = re.compile(
    r"(?im)^[ \t]*+(subject to|such that|s\.?t\.?)(?!\S)|(?<!\S)[^\s:]++[ \t]*+:"
)
_TOKEN = re.compile(r"[\d.]++(?:[eE][-+]?\d++)?|(?P<name>[^-+*^/<>=\[\]\s]++)|\S")


@dataclass
class Constrained:
    path: str | Path
    objective: Quadratic
    constraints: list[Constraint]
    maximize: bool
    binary: bool = True

    def size(self) -> float:
        return 1e30 * self.objective.size()  # The penalties can be that much larger.

    def problem(self) -> Problem:
        objective, objective.maximize = self.objective, self.maximize
        try:
            problem = penalised(objective, self.constraints)
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None
        sizes = np.abs(np.append(objective.linear, objective.pairs))
        if self.constraints and problem.tolerance > 0.1 * sizes[sizes > 0].min(initial=np.inf):
            doubt(
                self.path,
                f"beside the penalties, objectives within {problem.tolerance:.2g} of each other "
                "count as equal; round the constraints' coefficients to fewer digits",
            )
        return problem


def _check_products(path: str | Path, text: str, start: int) -> None:
    """dimod would read `x y` as x + y."""
    end = found.start() if (found := _DECLARATIONS.search(text)) else len(text)
    for number, line in enumerate(text[start:end].split("\n"), 1 + text.count("\n", 0, start)):
        if "->" in line:
            raise fault(path, number, "indicator constraints are not read; write a linear one")
        for left, right in pairwise(_TOKEN.finditer(_HEADINGS.sub("+", line))):
            if left["name"] and right["name"]:
                pair = f"{left[0]} {right[0]}"[:80]
                raise fault(
                    path, number, f"{pair} has no operator; write `x + y` or `[ 2 x * y ]/2`"
                )


def _parsed(path: str | Path, text: str) -> Any:
    try:
        from dimod import lp
    except ModuleNotFoundError:
        raise InputError(
            f"{path} is an LP file, which dimod reads; install the extra ocean, as with "
            '`pip install ".[ocean]"` in a clone of paritylab'
        ) from None

    def fails(count: int) -> bool:
        try:
            return lp.loads("\n".join([*lines[:count], "End\n"])) is None
        except (ValueError, RuntimeError):
            return True

    try:
        return lp.loads(text)
    except (ValueError, RuntimeError):
        lines = text.split("\n")  # dimod names no line, so ever shorter parts are tried.
        line = min(bisect_left(range(len(lines)), True, 1, key=fails), len(lines))
        message = "dimod cannot read the statement here; write it as `name: 2 x + y <= 3`"
        raise fault(path, line, message) from None


def _constraints(model: Any, place: dict[Any, int]) -> Iterator[Constraint | None]:
    for v in model.variables:
        low, high, kind = model.lower_bound(v), model.upper_bound(v), model.vartype(v).name.lower()
        if kind == "real" or low < 0 or high > 1:
            raise InputError(
                f"the variable {str(v)[:40]} is {kind}, and only bits can be encoded; list it "
                "under Binary, or write it as a sum of bits"
            )
        yield whole_constraint(f"on the bounds of {v}", {place[v]: 1}, low, high)
    for number, (label, constraint) in enumerate(model.constraints.items(), 1):
        # dimod gives a random name to a constraint that has none.
        name = f"number {number}" if re.fullmatch(r"c[0-9a-f]{6}", str(label)) else str(label)
        if not constraint.lhs.is_linear():
            raise InputError(f"the constraint {name[:40]} is quadratic; only linear ones are read")
        sense, bound = constraint.sense.value, float(constraint.rhs - constraint.lhs.offset)
        weights = {place[v]: float(value) for v, value in constraint.lhs.linear.items()}
        if not all(map(math.isfinite, weights.values())) or math.isnan(bound):
            raise InputError(f"the constraint {name[:40]} has a number that is not finite; mend it")
        low, high = -math.inf if sense == "<=" else bound, math.inf if sense == ">=" else bound
        yield whole_constraint(name, weights, low, high)


def read_lp(source: Source) -> Constrained:
    path, text = source.path, re.sub(r"\\.*", "", tidy(source.text))
    if not (direction := _DIRECTION.match(text)):
        raise InputError(f"{path} does not start with Minimize or Maximize; check its format")
    if not re.search(r"\bend\s*+\Z", text, re.IGNORECASE):
        raise InputError(f"{path} does not finish with End; is it cut short?")
    if found := _UNSUPPORTED.search(text):
        line = 1 + text.count("\n", 0, found.start())
        raise fault(path, line, f"the section {found[1]} is not read; write it as constraints")
    _check_products(path, text, direction.end())
    text = re.sub(r"[<>=]++", lambda sense: _SENSES.get(sense[0], sense[0]), text)
    model, maximize = _parsed(path, text), direction[1].lower() == "max"
    place, sign = {v: n for n, v in enumerate(model.variables)}, -1 if maximize else 1
    try:
        if not place:
            raise InputError("it has no variable; check the file")
        # dimod always minimises, and has turned the signs of a maximisation.
        objective = Quadratic(list(place), True, sign * float(model.objective.offset))
        for v, value in model.objective.linear.items():
            objective.add(place[v], place[v], sign * value)
        for (u, v), value in model.objective.quadratic.items():
            objective.add(place[u], place[v], sign * value)
        return Constrained(
            path, objective, list(filter(None, _constraints(model, place))), maximize
        )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
