"""Read a result of Cirq, as ``cirq.to_json`` writes it or as it is printed.

The JSON has its keys in the order of the circuit, and the printed form has them in alphabetical
order. So that both give the same shots, the keys are sorted, with q(2) before q(10).
"""

import re
from pathlib import Path
from typing import Any

import numpy as np

from paritylab.io.shots.block import Block, Form, Register
from paritylab.io.shots.json_results import Result
from paritylab.io.shots.keys import bit_rows
from paritylab.io.text.cells import comment_in, fault
from paritylab.io.text.files import filled_lines
from paritylab.io.text.literals import PREAMBLE
from paritylab.support.printing import first_of

_PRINTED = re.compile(rf"{PREAMBLE}[^=\n]{{1,99999}}=[01]++(, [01]++)*+[^\S\n]*+(\n|\Z)")
_QUBIT = re.compile(r"q\([-\d, ]++\)")
_ONCE = "measure each qubit once, and give each measurement a key of its own"


def is_cirq(data: Any) -> bool:
    return isinstance(data, dict) and str(data.get("cirq_type")).endswith(("Result", "ResultDict"))


def is_printed_cirq(head: str) -> bool:
    return bool(_PRINTED.match(head))


def _rising(key: str) -> list[tuple[int, str]]:
    parts = re.findall(r"(?<![^\s(])-\d{1,18}|\d{1,18}|(?:(?!(?<![^\s(])-\d)\D)+", key)
    return [(int(p), "") if p.lstrip("-").isdecimal() else (0, p) for p in parts]


def _block(result: Result, records: dict[str, np.ndarray]) -> Block:
    """Join the records into a block. A key that only lists its qubits stands for each of them."""
    parts: dict[str, np.ndarray] = {}
    for key, bits in records.items():
        qubits = _QUBIT.findall(key)
        is_list = ",".join(qubits) == key and len(qubits) == bits.shape[1]
        own = {q: bits[:, [n]] for n, q in enumerate(qubits)} if is_list else {key: bits}
        if parts.keys() & own.keys():
            raise result.refuse(f"{key[:40]} is measured twice; {_ONCE}")
        parts |= own
    if len({len(bits) for bits in parts.values()}) != 1:
        raise result.refuse("its keys have no shots, or different numbers of them; save it again")
    keys = sorted(parts, key=_rising)
    registers = tuple(Register(parts[key].shape[1], key) for key in keys)
    note = f"keys: {first_of(keys, 8)}" if len(keys) > 1 else ""
    form = Form("bits", registers=registers, note=note)
    return result.block(np.hstack([parts[key] for key in keys]), form)


def _record(result: Result, key: str, record: Any) -> np.ndarray:
    try:
        shots, *repeats, width = shape = record["shape"]
        packed = np.frombuffer(bytes.fromhex(record["packed_digits"]), np.uint8)
        is_whole = all(type(n) is int and n > 0 for n in shape) and record["binary"] is True
    except (KeyError, TypeError, ValueError):
        is_whole = False
    if is_whole and repeats not in ([], [1]):
        raise result.refuse(f"{key[:40]} is measured several times in each shot; {_ONCE}")
    if not is_whole or len(packed) != -(-shots * width // 8):
        raise result.refuse(f"{key[:40]} holds no bits; save a result of qubits with cirq.to_json")
    result.check_size(shots * width)
    return np.unpackbits(packed, count=shots * width).reshape(shots, width)


def cirq_json(result: Result) -> Block:
    records = result.data.get("records", result.data.get("measurements"))
    items = records.items() if isinstance(records, dict) else ()
    return _block(result, {str(key): _record(result, str(key), own) for key, own in items})


def _printed_line(path: str | Path, number: int, line: str) -> tuple[str, np.ndarray]:
    key, _, rest = line.strip().rpartition("=")
    strings = [string.strip() for string in rest.split(",")]
    bits = bit_rows(strings, len(strings[0]))
    if not key or bits is None:
        message = (
            "Cirq prints `key=0110, 1010`, with equally long strings; save it with cirq.to_json"
        )
        raise fault(path, number, message)
    return key, bits.T


def cirq_printed(result: Result) -> Block:
    """Read a printed result, in which each string is one qubit and each character one shot."""
    path = result.reading.path
    records = {}
    for number, line in filled_lines(path, result.data):
        if comment_in(line) is None:
            key, bits = _printed_line(path, number, line)
            if key in records:
                raise fault(path, number, f"{key[:40]} is measured twice; {_ONCE}")
            records[key] = bits
    return _block(result, records)
