"""Read the JSON of ParityOS: a ``ParityOSOutput`` of version 2, or a ``ParityMapping`` of 3."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from paritylab.encodings.layout import Layout, with_additions
from paritylab.encodings.substitution import Product, Substitution
from paritylab.io.labels import as_label
from paritylab.problems.problem import check_size
from paritylab.support.errors import InputError

_PARITIES = {"even": 1, "odd": -1}


class _Qubits(NamedTuple):
    qubits: list[Hashable]
    sign: int


class _Saved(NamedTuple):
    """What both versions hold. ``joint`` lists the sets of qubits that hold a term together."""

    encoding: dict[Hashable, _Qubits]
    decoding: dict[Hashable, _Qubits]
    checks: list[_Qubits]
    joint: list[list[Hashable]]


def is_parityos(data: Any) -> bool:
    return isinstance(data, dict) and bool({"mappings", "encoding_map", "_cls"} & data.keys())


def _untagged(data: Any) -> Any:
    """Remove the class tags in which version 3 wraps every value."""
    if isinstance(data, list):
        return list(map(_untagged, data))
    if not isinstance(data, dict):
        return data
    if "_data" in data:
        inner = _untagged(data["_data"])
        is_point = str(data.get("_cls")).startswith("Point")
        return tuple(inner[axis] for axis in sorted(inner)) if is_point else inner
    return {key: _untagged(value) for key, value in data.items()}


def _version_3(data: dict[str, Any]) -> _Saved:
    def qubit(operator: dict[str, Any]) -> Hashable:
        return as_label(operator["qubit"]["id"])

    def product(entry: dict[str, Any], key: str) -> _Qubits:
        return _Qubits(list(map(qubit, entry[key]["operators"])), _PARITIES[entry["parity"]])

    encoding, decoding = (
        {qubit(e["source_operator"]): product(e, "target_product") for e in data[key]}
        for key in ("encoding_map", "decoding_map")
    )
    checks = [product(entry, "operator_product") for entry in data["constraints"]]
    joint = [product(e, "source_product").qubits for e in data.get("partial_encoding_terms", ())]
    return _Saved(encoding, decoding, checks, joint)


def _version_2(data: dict[str, Any]) -> _Saved:
    def product(entry: list[Any]) -> _Qubits:
        return _Qubits(list(map(as_label, entry[0])), {1: 1, -1: -1}[entry[1]])

    maps, compiled = data.get("mappings", data), data.get("compiled_problem", {})
    encoding, decoding = (
        {as_label(qubit): product(entry) for qubit, entry in maps[key]}
        for key in ("encoding_map", "decoding_map")
    )
    checks = list(map(product, compiled.get("constraints", [])))
    joint = [list(map(as_label, own)) for own in compiled.get("interactions", []) if len(own) > 1]
    return _Saved(encoding, decoding, checks, joint)


def _sorted(labels: Any) -> list[Any]:
    """Sort labels by value if they can be compared, and otherwise by their text."""
    try:
        return sorted(labels)
    except TypeError:
        return sorted(labels, key=str)


def _is_cell(label: Any) -> bool:
    is_pair = isinstance(label, tuple) and len(label) == 2
    return is_pair and all(type(x) is int and abs(x) < 10**9 for x in label)


def _saved(data: dict[str, Any]) -> _Saved:
    try:
        saved = _version_3(_untagged(data)) if "_cls" in data else _version_2(data)
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError) as error:
        is_missing = isinstance(error, KeyError)
        what = f"the key {str(error)[:40]} is missing" if is_missing else "the file is malformed"
        raise InputError(
            f"as ParityOS's output, {what}; save a ParityOSOutput, or in version 3 a ParityMapping"
        ) from None
    for what, sets in (
        ("a constraint", [check.qubits for check in saved.checks]),
        ("the decoding map", [entry.qubits for entry in saved.decoding.values()]),
        ("an interaction", saved.joint),
    ):
        if unknown := [qubit for qubits in sets for qubit in qubits if qubit not in saved.encoding]:
            raise InputError(
                f"{what} holds the qubit {str(unknown[0])[:40]}, which the encoding map lacks"
            )
    return saved


def read_parityos(data: dict[str, Any]) -> Layout:
    """Build the layout, with its physical and logical spins sorted by their labels.

    ParityOS keeps its qubits in sets, so the file gives no order. A constraint that not every
    logical state meets becomes a side condition.
    """
    saved = _saved(data)
    labels = _sorted(saved.encoding)
    variables = _sorted(
        {*saved.decoding, *(v for own in saved.encoding.values() for v in own.qubits)}
    )
    check_size(len(variables))
    spin_at, variable_at = ({name: n for n, name in enumerate(own)} for own in (labels, variables))
    spins = {
        qubit: Product(sign, tuple(sorted(variable_at[v] for v in own)))
        for qubit, (own, sign) in saved.encoding.items()
    }

    def product(entry: _Qubits) -> Product:
        return Product.of((spins[qubit] for qubit in entry.qubits), entry.sign)

    conditions = Substitution.meeting(map(product, saved.checks))
    spins = {qubit: conditions.within(own) for qubit, own in spins.items()}
    for n, check in enumerate(saved.checks):
        if product(check).sign < 0:
            raise InputError(
                f"check {n}, on {str(check.qubits)[:80]}, asks for the opposite of the product "
                "that the encoding map gives its qubits; correct one of the two"
            )
    read = {variable_at[v]: product(entry) for v, entry in saved.decoding.items()}
    changed = {v: own for v, own in read.items() if own != (1, (v,))}
    decoding_map = Substitution({**conditions.products, **changed})
    for qubit, (own, sign) in saved.encoding.items():
        if decoding_map.within(Product(sign, tuple(variable_at[v] for v in own))) != spins[qubit]:
            raise InputError(
                f"the decoding map does not undo the encoding map on the qubit {str(qubit)[:40]}; "
                "correct one of the two"
            )
    layout = Layout(
        [spins[label].variables for label in labels],
        signs=[spins[label].sign for label in labels],
        labels=labels,
        checks=sorted(sorted(spin_at[q] for q in check.qubits) for check in saved.checks) or None,
        variables=variables,
        positions=labels if all(map(_is_cell, labels)) else None,
    )
    joint = sorted(tuple(sorted(spin_at[q] for q in qubits)) for qubits in saved.joint)
    return with_additions(
        layout, conditions=conditions, decoding_map=decoding_map, joint_spins=joint
    )
