"""Find the shots in a JSON document or a printed Python object, such as a job's result."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from paritylab.io.shots import json_results
from paritylab.io.shots.atom_results import atom_letters, atom_result, is_atom_letters, is_atoms
from paritylab.io.shots.block import Block
from paritylab.io.shots.cirq_results import cirq_json, cirq_printed, is_cirq, is_printed_cirq
from paritylab.io.shots.json_results import Result
from paritylab.io.shots.keys import is_key
from paritylab.io.shots.pytket_results import is_pytket, pytket_result
from paritylab.io.shots.reading import Reading
from paritylab.io.text.files import read_document
from paritylab.io.text.literals import PREAMBLE, WRAPPER, parse_literal
from paritylab.support.errors import InputError
from paritylab.support.printing import first_of

_START = re.compile(
    rf"""{PREAMBLE}(?:(?:{WRAPPER}\s*+[\[{{])|\{{|\[\s*+(?:["'\[{{]|np\.|{WRAPPER}))"""
)
# One shot a line, in brackets, is a table of text, and is streamed as one.
_ROW_A_LINE = re.compile(rf"{PREAMBLE}\[?\[[^\[\]{{\n]*+\],?[^\S\n]*+\n\s*+\[")
# If a dictionary has several of these entries, they describe the same shots, and the first is read.
_HOLDERS = (
    "counts",
    "measurements",
    "memory",
    "samples",
    "bitstrings",
    "shots",
    "readouts",
    "histogram",
    "probabilities",
    "quasidists",
    "quasidist",
    "results",
)
_DEEPEST = 12
Found = tuple[Result, Callable[[Result], Block]]
# Results that say what they are: how to tell, and their reader.
_KNOWN: list[tuple[Callable[[Any], bool], Callable[[Result], Block]]] = [
    (json_results.is_sampleset, json_results.sampleset),
    (json_results.is_data_bin, json_results.data_bin),
    (is_cirq, cirq_json),
    (is_pytket, pytket_result),
    (is_atoms, atom_result),
    (is_atom_letters, atom_letters),
]


def is_document(head: str) -> bool:
    return is_printed_cirq(head) or (bool(_START.match(head)) and not _ROW_A_LINE.match(head))


def _rank(key: Any) -> int:
    word = re.sub(r"[^a-z]", "", str(key).lower()[:80])
    return next((n for n, name in enumerate(_HOLDERS) if word.endswith(name)), len(_HOLDERS))


def _reader_of(data: Any, is_expected: bool) -> Callable[[Result], Block] | None:
    """Find the reader of a value. Plain numbers count as shots only where shots are expected."""
    if known := next((reader for fits, reader in _KNOWN if fits(data)), None):
        return known
    if isinstance(data, dict) and not all(isinstance(v, int | float | str) for v in data.values()):
        return None
    if not isinstance(data, dict | list | tuple) or not data:
        return None
    first = next(iter(data))
    if isinstance(data, dict) and re.fullmatch(r"\((-?[01],? ?)++\)", str(first)):
        return json_results.counted_rows if is_expected else None
    if isinstance(first, list | tuple) and not isinstance(data, dict):
        is_row = bool(first) and str(first[0]) in (
            "0",
            "1",
            "-1",
            "0.0",
            "1.0",
            "-1.0",
            "True",
            "False",
        )
        return json_results.rows if is_expected and is_row else None
    if isinstance(first, str) and is_key(first) and len(first) > 2:
        return json_results.outcomes
    is_number = isinstance(first, int | str) and str(first).isdecimal()
    return json_results.outcomes if is_expected and is_number else None


def _results(result: Result, is_expected: bool, depth: int = 0) -> Iterator[Found]:
    data = result.data
    if reader := _reader_of(data, is_expected):
        yield result, reader
    elif isinstance(data, dict) and depth < _DEEPEST:
        around = (data, *result.around)
        prefix = f"{result.place}." if result.place else ""
        found_at = None
        for key in sorted(data, key=_rank):
            if found_at is not None and _rank(key) > found_at:
                break
            inner = Result(result.reading, f"{prefix}{key}", data[key], around)
            for found in _results(inner, _rank(key) < len(_HOLDERS), depth + 1):
                found_at = _rank(key)
                yield found
    elif isinstance(data, list | tuple) and depth < _DEEPEST:
        for n, item in enumerate(data):
            # A short list of numbers in a list is more likely a coupler than a result.
            if isinstance(item, dict) or (
                isinstance(item, list) and item and not _is_number(item[0])
            ):
                inner = Result(result.reading, f"{result.place}[{n}]", item, result.around)
                yield from _results(inner, is_expected, depth + 1)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float)


def _no_shots(reading: Reading, document: Any) -> InputError:
    if isinstance(document, dict) and "linear_biases" in document:
        kind = "is a dimod model, and holds no shots; give it as --problem, or to `paritylab solve`"
    elif isinstance(document, list) and document and isinstance(document[0], dict):
        kind = "is a list of records; save the table as CSV or parquet"
    else:
        kind = (
            'holds no shots that we know; save counts such as {"011": 12}, a list of bit strings, '
            "or the result as Qiskit, Cirq, pytket, Braket or dimod serialise it"
        )
    return InputError(f"{reading.path} {kind}")


def document_block(reading: Reading) -> Block:
    text = read_document(reading.path, "save the counts alone, or one shot a line")
    if is_printed_cirq(text):
        return cirq_printed(Result(reading, "", text, ()))
    return block_in(reading, parse_literal(reading.path, text))


def block_in(reading: Reading, document: Any) -> Block:
    """Find the shots in plain data."""
    found = list(_results(Result(reading, "", document, ()), is_expected=True))
    if not found:
        raise _no_shots(reading, document)
    number = reading.result_number
    if (number is None and len(found) > 1) or (number or 1) > len(found):
        places = first_of([result.place[:60] for result, _ in found], 3)
        held = f"{len(found)} results ({places})" if len(found) > 1 else "one result"
        raise InputError(
            f"{reading.path} holds {held}; pick one with --result-number, from 1 to {len(found)}"
        )
    result, reader = found[(number or 1) - 1]
    return reader(result)
