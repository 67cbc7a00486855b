"""The JSON that dimod writes for ``BinaryQuadraticModel.to_serializable()``."""

import json
import math
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from paritylab.parsing.cells import fault
from paritylab.parsing.text import read_document
from paritylab.problems.problem import MAX_VARIABLES
from paritylab.problems.quadratic import Quadratic

_CURE = "write the file with json.dump(bqm.to_serializable(), file)"


def _label(value: Any) -> Hashable:
    return tuple(map(_label, value)) if isinstance(value, list) else value


def read_dimod(path: str | Path) -> Quadratic:
    try:
        model = json.loads(read_document(path))
    except json.JSONDecodeError as error:
        raise fault(path, error.lineno, f"{error.msg}; {_CURE}") from None
    except RecursionError:
        model = None
    if not isinstance(model, dict) or model.get("use_bytes"):
        raise ValueError(f"{path} is not a dimod model in plain JSON; {_CURE}")

    def refuse(key: str, message: str) -> ValueError:
        return ValueError(f"{path}, key {key}: {message}; {_CURE}")

    def entries(key: str, count_key: str, length: int | None = None) -> list[Any]:
        values = model.get(key)
        if not isinstance(values, list):
            raise refuse(key, "a list is missing")
        for wanted in {length, model.get(count_key)} - {None, len(values)}:
            raise refuse(key, f"{len(values)} entries, where {wanted} are promised")
        return values

    def real(key: str, value: Any) -> float:
        if type(value) not in (int, float) or not abs(value) < 1e308 or math.isnan(value):
            raise refuse(key, f"{str(value)[:40]} is not a finite number")
        return float(value)

    for key in ("num_variables", "num_interactions"):
        if type(model.get(key, 0)) is not int:
            raise refuse(key, "a whole number is needed")
    claimed = max(model.get("num_variables", 0), len(model.get("variable_labels") or ()))
    if claimed > MAX_VARIABLES:
        raise ValueError(f"{path} claims {claimed:,} variables; the limit is {MAX_VARIABLES}")
    labels = [_label(value) for value in entries("variable_labels", "num_variables")]
    if (
        not labels
        or len(set(map(repr, labels))) != len(labels)
        or any(isinstance(v, dict) for v in labels)
    ):
        raise refuse("variable_labels", "there must be at least one, and no two alike")
    vartype = str(model.get("variable_type")).upper()
    if vartype not in ("SPIN", "BINARY"):
        raise refuse("variable_type", "it must be SPIN or BINARY")
    quadratic = Quadratic(labels, vartype == "BINARY", real("offset", model.get("offset", 0)))
    for i, value in enumerate(entries("linear_biases", "num_variables", len(labels))):
        quadratic.add(i, i, real("linear_biases", value))
    biases = entries("quadratic_biases", "num_interactions")
    ends = [
        entries(f"quadratic_{end}", "num_interactions", len(biases)) for end in ("head", "tail")
    ]
    for i, j, value in zip(*ends, biases, strict=True):
        if i == j or not all(type(n) is int and 0 <= n < len(labels) for n in (i, j)):
            raise refuse("quadratic_head", f"the pair ({i}, {j}) is out of range")
        quadratic.add(i, j, real("quadratic_biases", value))
    return quadratic
