"""Read a list that says on which device qubit each physical spin ended up."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

from paritylab.io.text.files import read_document
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import warn

_WORD = re.compile(r"[^\s,;\[\]()\"']+")
_NUMBERED = re.compile(r"(?:q|qubit)?[ _]?(\d{1,9})(?:\.0*)?", re.IGNORECASE | re.ASCII)


def words_of(text: str) -> list[str]:
    """Split a list that is written with commas, spaces or brackets."""
    return _WORD.findall(text)


def qubit_named(name: Any) -> int | str:
    """Read the name of a device qubit, so that 3, "3" and "Q3" are the same one."""
    numbered = _NUMBERED.fullmatch(str(name).strip())
    return int(numbered[1]) if numbered else str(name).strip()


def _of_routing(name: str, layout: Any) -> list[int]:
    """Read Qiskit's ``TranspileLayout.final_layout``, which holds only the routing's moves."""
    warn(
        f"{name} holds only the routing, and is right only if qubit n began on device qubit n; "
        "pass the transpiled circuit's layout.final_index_layout() to be safe",
        stacklevel=4,
    )
    places = layout.get_virtual_bits()
    registers = sorted(layout.get_registers(), key=lambda register: register.name == "ancilla")
    qubits = [qubit for register in registers for qubit in register] or list(places)
    return [places[qubit] for qubit in qubits]


def _entries(name: str, given: Any, most: int | None) -> Iterable[Any]:
    if hasattr(given, "num_qubits") and hasattr(given, "layout"):  # A circuit of Qiskit.
        if given.layout is None:
            raise InputError(f"{name} is a circuit that has no layout; pass the transpiled one")
        given = given.layout
    if hasattr(given, "final_index_layout"):
        return given.final_index_layout()
    if hasattr(given, "get_virtual_bits"):
        return _of_routing(name, given)[:most]
    if isinstance(given, str | os.PathLike):
        is_file = isinstance(given, os.PathLike) or os.path.isfile(given)
        return words_of(read_document(given) if is_file else given)  # type: ignore[arg-type]
    if isinstance(given, Mapping):
        by_spin = {qubit_named(spin): qubit for spin, qubit in given.items()}
        if by_spin.keys() == set(range(len(by_spin))):
            return [by_spin[spin] for spin in range(len(by_spin))]
    elif isinstance(given, Iterable):
        return given
    raise InputError(f"{name} must list a device qubit for each physical spin, as in [3, 0, 1]")


def qubit_list(name: str, given: Any, most: int | None = None) -> tuple[int | str, ...]:
    """Read a list, its text, a file that holds it, or the layout of a transpiled circuit.

    A bare routing also lists the device's idle qubits, and is cut to ``most`` entries.
    """
    qubits = tuple(map(qubit_named, _entries(name, given, most)))
    if not qubits:
        raise InputError(f"{name} is empty; list a device qubit for each physical spin")
    if repeated := [qubit for qubit, count in Counter(qubits).items() if count > 1]:
        raise InputError(f"{name} lists qubit {repeated[0]} twice; give each spin its own qubit")
    return qubits


def bit_list(name: str, given: Any, most: int | None = None) -> tuple[int, ...]:
    """Read such a list, whose entries must be the numbers of measured bits."""
    qubits = qubit_list(name, given, most)
    if others := [qubit for qubit in qubits if not isinstance(qubit, Integral)]:
        raise InputError(
            f"{name} holds {others[0]!r:.60}, which is neither a file nor the number of a qubit; "
            "list numbers from 0, as in 3,0,1"
        )
    return tuple(map(int, qubits))
