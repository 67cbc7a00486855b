"""Parquet files with a header: a JSON object under the metadata key ``paritylab``.

The header holds the format version, the kind of file, its parameters and its provenance.
docs/formats.md gives each kind's columns.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from paritylab.kernels.bits import from_bytes
from paritylab.support.atomic import atomic_path
from paritylab.support.errors import InputError

FORMAT_VERSION = 1
# A file is written in the lowest version that can hold it, so that earlier releases read what they
# can and refuse the rest. Version 2 has other layouts than the triangle, and terms of any order.
# Version 3 has layouts with positions, a decoding map, side conditions or a partial encoding.
# Version 4 has the user's own model: constraints, integers, and the objective without penalties.
# Version 5 has readouts with counts or probabilities.
# Version 6 has layouts with dead sites.
LATEST_VERSIONS = {"problem": 6, "readouts": 6, "layout": 6}
_NOTES_KEY = b"paritylab notes"
_KEY = b"paritylab"
Columns = dict[str, np.ndarray]
Header = dict[str, Any]


def merged(*parts: Header) -> Header:
    """Join the parts of a header. The file gets the highest format version that any part needs."""
    header = {key: value for part in parts for key, value in part.items()}
    return header | {"format": max(part.get("format", FORMAT_VERSION) for part in parts)}


def as_bytes(words: np.ndarray, spins: int) -> np.ndarray:
    """Turn packed spins (n, W) into a column with ⌈spins/8⌉ bytes in each row."""
    size = (spins + 7) // 8
    kind = np.dtype({"names": ["bytes"], "formats": [f"V{size}"], "itemsize": 8 * words.shape[1]})
    return np.ascontiguousarray(words).view(kind)["bytes"][:, 0].copy()


def _to_arrow(values: np.ndarray) -> pa.Array:
    if values.dtype.kind == "V":
        kind = pa.binary(values.dtype.itemsize)
        return pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(values.view(np.uint8))])
    if values.ndim == 2:
        return pa.FixedSizeListArray.from_arrays(pa.array(values.ravel()), values.shape[1])
    return pa.array(values)


def _from_arrow(values: pa.Array) -> np.ndarray:
    """Convert a column. Fixed-size bytes become packed words, and lists become a second axis."""
    if pa.types.is_fixed_size_binary(values.type):
        size = values.type.byte_width
        data = np.frombuffer(
            values.buffers()[1], np.uint8, len(values) * size, values.offset * size
        )
        return from_bytes(data.reshape(-1, size))
    if pa.types.is_fixed_size_list(values.type):
        return values.flatten().to_numpy().reshape(len(values), -1)
    return values.to_numpy(zero_copy_only=False)


def write(
    path: str | Path,
    kind: str,
    header: Header,
    pieces: Iterable[Columns],
    notes: Sequence[str] = (),
) -> None:
    """Write a row group for each of ``pieces``, of which there must be at least one.

    The ``notes`` are written last, so making the pieces may still add to them.
    """
    metadata = {_KEY: json.dumps({"format": FORMAT_VERSION, "kind": kind, **header})}
    tables = (
        pa.table({name: _to_arrow(values) for name, values in piece.items()}, metadata=metadata)
        for piece in pieces
    )
    first = next(tables)
    counting = [field.name for field in first.schema if pa.types.is_integer(field.type)]
    options = {
        "compression": "zstd",
        "compression_level": 3,
        "use_dictionary": False,
        "column_encoding": dict.fromkeys(counting, "DELTA_BINARY_PACKED"),
        "write_statistics": counting[:1],
        "write_page_checksum": True,
    }
    with (
        atomic_path(path) as scratch,
        scratch.open("wb") as file,
        pq.ParquetWriter(file, first.schema, **options) as writer,
    ):
        writer.write_table(first)
        del first
        for table in tables:
            writer.write_table(table)
        if notes:
            writer.add_key_value_metadata({_NOTES_KEY: json.dumps(list(notes))})


class Reader:
    """One of our parquet files, checked to be whole and of the expected kind."""

    def __init__(self, path: str | Path, kind: str, cure: str = "") -> None:
        self.path = path
        self._cure = cure
        with self._open() as file:
            self.rows: int = file.metadata.num_rows
            metadata = file.metadata.metadata or {}
            self.header: Header = json.loads(metadata.get(_KEY, "{}"))
            self.notes: list[str] = json.loads(metadata.get(_NOTES_KEY, "[]"))
            self.names: list[str] = file.schema_arrow.names
        if not isinstance(self.header, dict) or self.header.get("kind") != kind:
            raise self.fault(f"is not a paritylab file of {kind}")
        latest = LATEST_VERSIONS.get(kind, FORMAT_VERSION)
        if self.header.get("format") not in range(1, latest + 1):
            raise InputError(
                f"{path} has format version {self.header.get('format')}, and this release reads "
                f"up to version {latest}; upgrade paritylab"
            )

    def fault(self, message: str) -> InputError:
        advice = self._cure or "delete it and run the workflow again"
        return InputError(f"{self.path} {message}; {advice}")

    @contextmanager
    def _open(self) -> Iterator[pq.ParquetFile]:
        with open(self.path, "rb") as raw:
            try:
                yield pq.ParquetFile(raw, page_checksum_verification=True, pre_buffer=False)
            except (pa.ArrowException, OSError, json.JSONDecodeError):
                raise self.fault("is truncated, damaged or no parquet file") from None

    def expect(self, wanted: Mapping[str, Any]) -> "Reader":
        """Refuse a file whose header differs from ``wanted``."""
        for key, value in json.loads(json.dumps(wanted)).items():  # Tuples are stored as lists.
            if self.header.get(key) != value:
                raise self.fault(
                    f"does not belong here: its {key} is {self.header.get(key)!r}, "
                    f"and {value!r} is needed"
                )
        return self

    def pieces(self) -> Iterator[Columns]:
        """Yield the columns of one row group at a time."""
        with self._open() as file:
            for group in range(file.num_row_groups):
                yield _columns(file.read_row_group(group, use_threads=False))

    def columns(self, names: list[str] | None = None) -> Columns:
        with self._open() as file:
            return _columns(file.read(names, use_threads=False))


def _columns(table: pa.Table) -> Columns:
    return {name: _from_arrow(table[name].combine_chunks()) for name in table.column_names}
