"""Read the JSON that dimod writes for ``BinaryQuadraticModel.to_serializable()``."""

from typing import Any

from paritylab.io.labels import as_label
from paritylab.io.problems.source import Source
from paritylab.io.text.literals import parse_literal
from paritylab.problems.quadratic import Quadratic
from paritylab.problems.terms import MAX_VARIABLES
from paritylab.support.errors import InputError

_CURE = "write the file with json.dump(bqm.to_serializable(), file)"
_OTHER_KINDS = {
    "sample_data": "a dimod SampleSet, and no problem; give it to `paritylab decode`",
    "nodes": "a graph in networkx's JSON; write it with networkx.write_edgelist, which the format "
    "edgelist reads as a max-cut",
}


def read_dimod(source: Source) -> Quadratic:
    path = source.path
    model = parse_literal(source.path, source.text)
    if not isinstance(model, dict) or model.get("use_bytes"):
        raise InputError(f"{path} is not a dimod model in plain JSON; {_CURE}")
    if other_kinds := _OTHER_KINDS.keys() & model.keys():
        raise InputError(f"{path} is {_OTHER_KINDS[min(other_kinds)]}")
    if model and all("," in str(key) or str(key).isdecimal() for key in model):
        raise InputError(
            f"{path} is no dimod model; if it maps pairs of variables to their terms, the format "
            "dict minimises their sum, and if it holds counts, give it to `paritylab decode`"
        )

    def refuse(key: str, message: str) -> InputError:
        return InputError(f"{path}, key {key}: {message}; {_CURE}")

    def entries(key: str, count_key: str, length: int | None = None) -> list[Any]:
        values = model.get(key)
        if not isinstance(values, list):
            raise refuse(key, "a list is missing")
        if promised := {length, model.get(count_key)} - {None, len(values)}:
            raise refuse(key, f"{len(values)} entries, where {promised.pop()} are promised")
        return values

    def real(key: str, value: Any) -> float:
        if type(value) not in (int, float) or not abs(value) < 1e308:
            raise refuse(key, f"{str(value)[:40]} is not a finite number")
        return float(value)

    for key in ("num_variables", "num_interactions"):
        if type(model.get(key, 0)) is not int:
            raise refuse(key, "a whole number is needed")
    claimed = model.get("num_variables") or len(entries("variable_labels", "num_variables"))
    if claimed > MAX_VARIABLES:
        raise InputError(f"{path} claims {claimed:,} variables; the limit is {MAX_VARIABLES}")
    labels = [as_label(value) for value in entries("variable_labels", "num_variables")]
    if not labels or len(set(labels)) != len(labels):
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
            raise refuse("quadratic_head", f"the pair {str((i, j))[:40]} is out of range")
        quadratic.add(i, j, real("quadratic_biases", value))
    return quadratic
