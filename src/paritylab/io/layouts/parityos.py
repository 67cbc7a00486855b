"""The JSON that ParityOS saves: a ``ParityOSOutput`` of version 2, or a ``ParityMapping`` of 3."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from paritylab.encodings.layout import Layout
from paritylab.io.labels import as_label
from paritylab.support.errors import InputError

_PARITIES = {"even": 1, "odd": -1}


class _Product(NamedTuple):
    qubits: list[Hashable]
    sign: int


def is_parityos(data: Any) -> bool:
    return isinstance(data, dict) and bool({"mappings", "encoding_map", "_cls"} & data.keys())


def _untagged(data: Any) -> Any:
    """Version 3 wraps every value together with its class."""
    if isinstance(data, list):
        return list(map(_untagged, data))
    if not isinstance(data, dict):
        return data
    if "_data" in data:
        inner = _untagged(data["_data"])
        is_point = str(data.get("_cls")).startswith("Point")
        return tuple(inner[axis] for axis in sorted(inner)) if is_point else inner
    return {key: _untagged(value) for key, value in data.items()}


def _version_3(data: dict[str, Any]) -> tuple[dict[Hashable, _Product], list[_Product], list[Any]]:
    def qubit(operator: dict[str, Any]) -> Hashable:
        return as_label(operator["qubit"]["id"])

    def product(entry: dict[str, Any], key: str) -> _Product:
        return _Product(list(map(qubit, entry[key]["operators"])), _PARITIES[entry["parity"]])

    spins = {
        qubit(e["source_operator"]): product(e, "target_product") for e in data["encoding_map"]
    }
    checks = [product(entry, "operator_product") for entry in data["constraints"]]
    return spins, checks, [qubit(entry["source_operator"]) for entry in data["decoding_map"]]


def _version_2(data: dict[str, Any]) -> tuple[dict[Hashable, _Product], list[_Product], list[Any]]:
    def product(entry: list[Any]) -> _Product:
        return _Product(list(map(as_label, entry[0])), entry[1])

    maps = data.get("mappings", data)
    spins = {as_label(qubit): product(entry) for qubit, entry in maps["encoding_map"]}
    checks = list(map(product, data.get("compiled_problem", {}).get("constraints", [])))
    return spins, checks, [as_label(qubit) for qubit, _ in maps["decoding_map"]]


def _sorted(labels: Any) -> list[Any]:
    """In rising order where they can be compared, and else in that of their text."""
    try:
        return sorted(labels)
    except TypeError:
        return sorted(labels, key=str)


def read_parityos(data: dict[str, Any]) -> Layout:
    """ParityOS keeps its qubits in sets, so both kinds are put in the order of their labels."""
    try:
        spins, checks, logical = _version_3(_untagged(data)) if "_cls" in data else _version_2(data)
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError) as error:
        what = (
            f"the key {str(error)[:40]} is missing"
            if isinstance(error, KeyError)
            else "it is malformed"
        )
        raise InputError(
            f"as ParityOS's output, {what}; save a ParityOSOutput, or in version 3 a ParityMapping"
        ) from None
    labels = _sorted(spins)
    variables = _sorted({*logical, *(v for product in spins.values() for v in product.qubits)})
    spin_at, variable_at = (
        {name: n for n, name in enumerate(names)} for names in (labels, variables)
    )
    for qubit in {q for check in checks for q in check.qubits} - spins.keys():
        raise InputError(
            f"a constraint holds the qubit {str(qubit)[:40]}, which the encoding map lacks"
        )
    listed = sorted((sorted(spin_at[q] for q in check.qubits), n) for n, check in enumerate(checks))
    layout = Layout(
        [sorted(variable_at[v] for v in spins[label].qubits) for label in labels],
        signs=[spins[label].sign for label in labels],
        labels=labels,
        checks=[members for members, _ in listed] or None,
        variables=variables,
    )
    for (_, n), sign in zip(listed, layout.check_signs.tolist() if listed else [], strict=True):
        if checks[n].sign != sign:
            raise InputError(
                f"check {n}, on {str(checks[n].qubits)[:80]}, asks for the opposite of the product "
                "that the encoding map gives its qubits; correct one of the two"
            )
    return layout
