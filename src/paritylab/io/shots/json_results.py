"""Read one result of a JSON document: dimod's, Qiskit's, Braket's, or plain outcomes."""

import base64
import io
import math
import re
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from paritylab.io.labels import as_label
from paritylab.io.shots.block import Block, Form, Register, rows_from
from paritylab.io.shots.columns import by_names, name_of
from paritylab.io.shots.keys import OutcomeKeys, are_probabilities
from paritylab.io.shots.objects import is_bit_array
from paritylab.io.shots.reading import Reading
from paritylab.io.text import npy
from paritylab.io.text.files import MAX_DOCUMENT
from paritylab.support.checks import fits_in_memory
from paritylab.support.errors import InputError


@dataclass(frozen=True)
class Result:
    """The ``data`` under the key ``place``, and the dictionaries around it, innermost first."""

    reading: Reading
    place: str
    data: Any
    around: tuple[dict[Any, Any], ...]

    def refuse(self, message: str) -> InputError:
        place = f", key {self.place[:80]}" if self.place else ""
        return InputError(f"{self.reading.path}{place}: {message}")

    def stated(self, *keys: str) -> Any:
        """Return the nearest entry with one of these names, also from a header, or None."""
        scopes = [scope for near in self.around for scope in (near, near.get("header"))]
        found = (s[key] for s in scopes if isinstance(s, dict) for key in keys if s.get(key))
        return next(found, None)

    def numbers(self, what: str, values: Any, axes: int) -> np.ndarray:
        """Turn nested lists into an array. Braket writes its bits as text."""
        try:
            if axes == 2 and not all(isinstance(row, list | tuple) for row in values):
                raise TypeError
            array = np.array(values, np.float64)
        except (TypeError, ValueError, OverflowError):
            array = np.empty(())
        if array.ndim != axes or not array.size:
            shape = "a list of numbers" if axes == 1 else "lists of numbers, all of one length"
            raise self.refuse(f"{what} must be {shape}; save the result again")
        return array

    def check_size(self, cells: int) -> None:
        fits_in_memory(f"{self.reading.path}: its shots", 8 * cells, "save their counts")

    def block(self, values: np.ndarray, form: Form, counts: np.ndarray | None = None) -> Block:
        if counts is not None and len(counts) != len(values):
            raise self.refuse("the samples and their counts differ in number; save it again")
        return Block(values, rows_from(0, len(values)), form, "entry", counts)


def _dimod_array(result: Result, what: str, entry: Any, axes: int) -> np.ndarray:
    return result.numbers(what, entry.get("data") if isinstance(entry, dict) else entry, axes)


def is_sampleset(data: Any) -> bool:
    return isinstance(data, dict) and (data.get("type") == "SampleSet" or "sample_data" in data)


def is_data_bin(data: Any) -> bool:
    return isinstance(data, dict) and data.get("__type__") == "DataBin"


def sampleset(result: Result) -> Block:
    """Read ``SampleSet.to_serializable()``. Packed samples are 32 to a word, and 1 is +1."""
    data, reading = result.data, result.reading
    labels, vectors = data.get("variable_labels"), data.get("vectors")
    kind = {"SPIN": "spins", "BINARY": "dimod-bits"}.get(str(data.get("variable_type")).upper())
    if not kind or not isinstance(labels, list) or not isinstance(vectors, dict):
        raise result.refuse("this is no SPIN or BINARY SampleSet; save one with to_serializable()")
    values = _dimod_array(result, "sample_data", data.get("sample_data"), 2)
    if data.get("sample_packed", True):
        if values.shape[1] != -(-len(labels) // 32) or not ((values >= 0) & (values < 2**32)).all():
            raise result.refuse("the samples do not match the labels; save the SampleSet again")
        packed = values.astype("<u4").view(np.uint8)
        values = np.unpackbits(packed, axis=1, count=len(labels), bitorder="little").view(np.int8)
        values = 2 * values - 1 if kind == "spins" else values
    if values.shape[1] != len(labels):
        raise result.refuse("the samples do not match the labels; save the SampleSet again")
    try:
        columns = by_names(
            [name_of(as_label(label)) for label in labels], reading.problem, reading.layout
        )
    except ValueError as error:
        raise result.refuse(str(error).replace("column", "variable")) from None
    counts = _dimod_array(result, "num_occurrences", vectors.get("num_occurrences"), 1)
    form = Form(kind, True, columns.named, variables=columns.variables)
    with suppress(InputError):
        energies = _dimod_array(result, "energy", vectors.get("energy"), 1)
        if len(energies) == len(values):
            form = replace(form, recorded=columns.recorded(values, energies))
    return result.block(values[:, columns.spins], form, counts)


def _inner(value: Any) -> dict[str, Any]:
    """Unwrap a value that qiskit-ibm-runtime's encoder has wrapped."""
    inner = value.get("__value__") if isinstance(value, dict) else None
    return inner if isinstance(inner, dict) else {}


def _saved_bytes(result: Result, name: str, encoded: Any) -> np.ndarray:
    """Read the bytes of a BitArray, which RuntimeEncoder stores as a compressed .npy file."""
    path = result.reading.path
    try:
        compressed = base64.b64decode(_inner(encoded)["array"]["__value__"])
        stream = io.BytesIO(zlib.decompressobj().decompress(compressed, MAX_DOCUMENT))
    except (KeyError, TypeError, ValueError, zlib.error):
        raise result.refuse(f"{name[:40]} is no BitArray; save a sampler's result") from None
    shape, by_columns, dtype = npy.read_header(path, stream)
    if not 0 < math.prod(shape) * dtype.itemsize < MAX_DOCUMENT - 256:
        limit = f"{MAX_DOCUMENT >> 20} MiB"
        raise result.refuse(f"{name[:40]} is empty or past {limit}; save its get_counts()")
    packed = npy.read_values(path, stream, dtype, math.prod(shape))
    return packed.reshape(shape, order="F" if by_columns else "C")


def _bit_array(result: Result, name: str, register: Any) -> np.ndarray:
    """Give a register's bits as Qiskit prints them. The register is a BitArray or its JSON."""
    if is_bit_array(register):
        packed, width = register.array, register.num_bits
    else:
        packed = _saved_bytes(result, name, register)
        width = _inner(register).get("num_bits")
    is_bytes = packed.ndim >= 2 and packed.dtype == np.uint8
    if not (is_bytes and isinstance(width, int) and 0 < width <= 8 * packed.shape[-1]):
        raise result.refuse(f"{name[:40]} is no BitArray; save a sampler's result")
    if math.prod(packed.shape[:-2]) != 1:
        raise result.refuse(f"{name[:40]} holds a sweep of parameters; save one point's counts")
    return np.unpackbits(packed.reshape(packed.shape[-2:]), axis=1)[:, -width:]


def data_bin(result: Result) -> Block:
    """Read a sampler's result from ``RuntimeEncoder``, with one BitArray for each register."""
    fields = _inner(result.data).get("fields")
    if not isinstance(fields, dict) or not fields or len(fields) > 4096:
        raise result.refuse("it has no registers; save a sampler's result")
    order = _inner(result.data).get("field_names")
    is_ordered = isinstance(order, list) and sorted(map(str, order)) == sorted(map(str, fields))
    by_name = {str(name): value for name, value in fields.items()}
    parts = {}
    size = 0
    for name in map(str, reversed(order if is_ordered else list(fields))):  # type: ignore[arg-type]
        parts[name] = _bit_array(result, name, by_name[name])
        size += parts[name].size
        result.check_size(size)
    if len({len(bits) for bits in parts.values()}) > 1:
        raise result.refuse("its registers differ in their numbers of shots; save it again")
    registers = tuple(Register(bits.shape[1], name) for name, bits in parts.items())
    form = Form("bits", bit_order="qiskit", registers=registers)
    return result.block(np.hstack(list(parts.values())), form)


def _qiskit_registers(result: Result, width: int) -> tuple[Register, ...]:
    sizes = result.stated("creg_sizes")
    try:
        registers = tuple(Register(int(size), str(name)) for name, size in reversed(sizes))
    except (TypeError, ValueError, OverflowError):
        return ()
    fits = sum(r.width for r in registers) == width and min(r.width for r in registers) > 0
    return registers if fits else ()


def _in_qubit_order(result: Result, block: Block) -> Block:
    """Sort the columns by qubit. Braket may list the measured qubits in any order."""
    qubits = result.stated("measuredQubits", "measured_qubits")
    if qubits is None:
        return block
    numbers = result.numbers("the measured qubits", qubits, 1)
    if len(numbers) != block.values.shape[1]:
        raise result.refuse("the shots do not match the measured qubits; save the result again")
    form = replace(block.form, bit_order="as-written", registers=())
    return replace(block, values=block.values[:, np.argsort(numbers, kind="stable")], form=form)


def rows(result: Result) -> Block:
    """Read a list of shots, each of which is a list of spins or bits."""
    return _in_qubit_order(
        result, result.block(result.numbers("the shots", result.data, 2), Form())
    )


def counted_rows(result: Result) -> Block:
    """Read a dictionary from tuples of bits to counts or probabilities, as pytket gives."""
    keys = [re.findall(r"[^\s,()]++", k) if isinstance(k, str) else k for k in result.data]
    weights = list(result.data.values())
    form = Form(has_probabilities=are_probabilities(list(map(str, weights))))
    shots = result.numbers("the outcomes", keys, 2)
    counts = result.numbers("the counts", weights, 1)
    return result.block(shots, form, counts)


def outcomes(result: Result) -> Block:
    """Read a list of keys, or a dictionary from keys to counts or probabilities."""
    data = result.data
    width = result.stated("memory_slots", "num_bits")
    width = width if isinstance(width, int) and 0 < width < 2**20 else None
    words = [str(key).strip() for key in data]
    keys = OutcomeKeys(result.reading, words, width, bare=all(isinstance(key, int) for key in data))
    size = 3 * len(words) * (keys.width or 0)
    fits_in_memory(f"{result.reading.path}: its shots", 4 * size, "save one shot on each line")
    bits = keys.bits(words, range(1, len(words) + 1), "entry")
    named = _qiskit_registers(result, bits.shape[1])
    form = Form("bits", bit_order="qiskit" if named else None, registers=named or keys.registers)
    counts = None
    if isinstance(data, dict):
        counts = result.numbers("the counts", list(data.values()), 1)
        form = replace(form, has_probabilities=are_probabilities(list(map(str, data.values()))))
    return _in_qubit_order(result, result.block(bits, form, counts))
