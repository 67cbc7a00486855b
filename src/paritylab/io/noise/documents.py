"""Read calibration data that is nested, as in JSON."""

from collections.abc import Mapping
from typing import Any

from paritylab.io.noise.calibrations import (
    COMMON_NAMES,
    DEAD_RATES,
    DOWN_NAMES,
    UP_NAMES,
    Calibration,
    Pair,
    of_array,
    pair_by_names,
    pairs_of_matrices,
)
from paritylab.io.qubit_lists import qubit_named
from paritylab.io.sheets import as_key
from paritylab.support.errors import InputError

_RATE_NAMES = {*UP_NAMES, *DOWN_NAMES, *COMMON_NAMES}


def _keyed(entries: Mapping[Any, Any]) -> dict[str, Any]:
    return {as_key(str(name)): value for name, value in entries.items()}


def _of_qubit(place: str, entry: Any) -> Pair | str:
    """Read one qubit's named values, which Qiskit lists as entries with a name and a value."""
    if isinstance(entry, list) and all(isinstance(own, Mapping) for own in entry):
        entry = {own.get("name"): own.get("value") for own in entry}
    values = _keyed(entry) if isinstance(entry, Mapping) else {}
    return DEAD_RATES if values.get("operational") == 0 else pair_by_names(place, values)


def _is_named(entry: Any) -> bool:
    first = entry[0] if isinstance(entry, list) and entry else entry
    return isinstance(first, Mapping)


def _by_qubit(place: str, entries: Any) -> Calibration:
    """Read a list or a dictionary that has an entry for each qubit. An entry may be None."""
    if isinstance(entries, Mapping):
        named = {qubit_named(qubit): entry for qubit, entry in entries.items()}
    else:
        named = {}
        for n, entry in enumerate(entries):
            qubit = _keyed(entry).get("qubit", n) if isinstance(entry, Mapping) else n
            if named.setdefault(qubit_named(qubit), entry) is not entry:
                raise InputError(f"{place} lists qubit {qubit} twice; keep one entry")
    found = {qubit: _of_qubit(f"{place}, qubit {qubit}", entry) for qubit, entry in named.items()}
    if not any(map(_is_named, named.values())):
        matrices = {qubit: entry for qubit, entry in named.items() if entry is not None}
        found |= zip(matrices, pairs_of_matrices(place, list(matrices.values())), strict=True)
    return found


def _of_named_rates(place: str, values: dict[str, Any]) -> Calibration:
    """Read rates by their names. Each is a number, or a list with one for each qubit."""
    rates = {name: value for name, value in values.items() if name in _RATE_NAMES}
    lengths = {len(value) for value in rates.values() if isinstance(value, list)}
    if len(lengths) > 1:
        raise InputError(f"{place}: the lists of rates differ in length; give one for each qubit")
    if not lengths:
        if isinstance(pair := pair_by_names(place, rates), str):
            raise InputError(pair)
        return pair
    entries = [
        {name: value[n] if isinstance(value, list) else value for name, value in rates.items()}
        for n in range(lengths.pop())
    ]
    return _by_qubit(place, entries)


def of_document(place: str, document: Any) -> Calibration:
    """Read Qiskit's properties of a backend, named rates, or confusion matrices."""
    if isinstance(document, Mapping):
        values = _keyed(document)
        if values.keys() & _RATE_NAMES:
            return _of_named_rates(place, values)
        for key in ("qubits", "cals"):  # Of Qiskit's BackendProperties, and of M3.
            if isinstance(values.get(key), list | Mapping):
                return _by_qubit(place, values[key])
        if values and all(isinstance(value, list | Mapping) for value in values.values()):
            return _by_qubit(place, document)
    elif isinstance(document, list | tuple):
        is_array = not any(entry is None or _is_named(entry) for entry in document)
        return of_array(place, document) if is_array else _by_qubit(place, document)
    raise InputError(
        f"{place} holds no readout calibration; save backend.properties().to_dict() as JSON, or "
        "give flip_0_to_1 and flip_1_to_0, or confusion matrices"
    )
