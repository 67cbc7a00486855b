"""Read bqpjson, whose objective is scale × (offset + linear terms + quadratic terms)."""

from typing import Any

from paritylab.io.problems.printed import real
from paritylab.io.problems.source import Source
from paritylab.io.text.literals import parse_literal
from paritylab.problems.quadratic import Quadratic
from paritylab.problems.terms import MAX_VARIABLES
from paritylab.support.errors import InputError

_ENDS = {"linear_terms": ("id", "id"), "quadratic_terms": ("id_tail", "id_head")}


def read_bqpjson(source: Source) -> Quadratic:
    path = source.path
    data = parse_literal(source.path, source.text)

    def refuse(key: str, message: str) -> InputError:
        return InputError(f"{path}, key {key}: {message}; check that the file is bqpjson")

    def entries(key: str) -> list[Any]:
        if not isinstance(data, dict) or not isinstance(data.get(key), list):
            raise refuse(key, "a list is missing")
        return data[key]

    ids = entries("variable_ids")
    if not 1 <= len(ids) <= MAX_VARIABLES:
        raise InputError(f"{path} has {len(ids):,} variables; the limit is 1 to {MAX_VARIABLES}")
    if not all(type(label) in (int, str) for label in ids) or len(set(ids)) < len(ids):
        raise refuse("variable_ids", "they must be different whole numbers")
    domain = str(data.get("variable_domain")).lower()
    if domain not in ("spin", "boolean"):
        raise refuse("variable_domain", "it must be spin or boolean")
    scale = real(path, "scale", data.get("scale", 1))
    place = {v: n for n, v in enumerate(ids)}
    offset = scale * real(path, "offset", data.get("offset", 0))
    quadratic = Quadratic(ids, domain == "boolean", offset)
    for key, names in _ENDS.items():
        for n, term in enumerate(entries(key)):
            ends = [term.get(name) if isinstance(term, dict) else None for name in names]
            i, j = (place.get(end) if type(end) in (int, str) else None for end in ends)
            if i is None or j is None or (i == j) != (key == "linear_terms"):
                raise refuse(f"{key}[{n}]", "it must name different ones of the variable_ids")
            quadratic.add(i, j, scale * real(path, f"{key}[{n}]", term.get("coeff")))
    return quadratic
