"""Turn results in memory into the plain data of their saved forms, without importing a vendor."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from paritylab.support.errors import InputError

_DEEPEST = 16


def library_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def is_bit_array(value: Any) -> bool:
    return type(value).__name__ == "BitArray" and hasattr(value, "num_bits")


def _atom_shot(shot: Any) -> dict[str, Any]:
    return {
        "shotMetadata": {"shotStatus": getattr(shot.status, "value", shot.status)},
        "shotResult": {"preSequence": shot.pre_sequence, "postSequence": shot.post_sequence},
    }


def _saved_form(value: Any) -> Any:
    """Convert a vendor's result one level deep. Any other value is returned as it is."""
    kind = type(value).__name__
    library = library_of(value)
    if kind == "DataBin":
        return {"__type__": "DataBin", "__value__": {"fields": dict(value.items())}}
    if kind.endswith("PubResult"):
        return _saved_form(value.data)
    if hasattr(value, "to_serializable"):  # dimod
        return value.to_serializable()
    if library.startswith("cirq") and hasattr(value, "records"):
        return {"cirq_type": "ResultDict", **value._json_dict_()}
    if library == "braket" and hasattr(value, "measured_qubits"):
        return {"measurements": value.measurements, "measuredQubits": value.measured_qubits}
    if library == "braket" and hasattr(value, "measurements"):
        return {"measurements": list(map(_atom_shot, value.measurements or ()))}
    if library != "pandas" and hasattr(value, "to_dict") and not isinstance(value, Mapping):
        return value.to_dict()  # Qiskit's Result, and pytket's BackendResult
    return value


def _plain(value: Any, depth: int) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, str | bytes | int | float) or is_bit_array(value) or depth > _DEEPEST:
        return value
    value = _saved_form(value)
    if isinstance(value, Mapping):
        return {_plain(key, depth + 1): _plain(own, depth + 1) for key, own in value.items()}
    if isinstance(value, tuple):
        return tuple(_plain(item, depth + 1) for item in value)
    if isinstance(value, list) or (isinstance(value, Iterable) and not depth):
        return [_plain(item, depth + 1) for item in value]
    return value


def document_of(source: Any) -> Any:
    """Turn counts, a list of shots or a vendor's result into what its JSON would hold."""
    if is_bit_array(source):
        return {"__type__": "DataBin", "__value__": {"fields": {"bits": source}}}
    if callable(getattr(source, "result", None)):
        raise InputError(f"the {type(source).__name__} is a job; pass its result()")
    return _plain(source, 0)
