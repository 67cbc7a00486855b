"""Read shots from parquet tables that others wrote, and tell them from paritylab's own files."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from paritylab.encodings.packed_shots import rows_at_once
from paritylab.io.shots.block import Block, rows_from
from paritylab.io.shots.columns import name_of
from paritylab.io.shots.reading import Reading
from paritylab.io.shots.stored_files import stored_blocks
from paritylab.io.shots.table_plans import plan_table
from paritylab.io.shots.tables import Table
from paritylab.support.errors import InputError

_SAMPLE_ROWS = 200


def _as_cells(column: pa.Array) -> list[str]:
    return [
        "nan" if v is None else str(int(v) if isinstance(v, bool) else v)
        for v in column.to_pylist()
    ]


def _plan(reading: Reading, batch: pa.RecordBatch) -> Table:
    if any(pa.types.is_nested(kind) for kind in batch.schema.types):
        raise InputError("a cell holds a list or a record; give each spin a column of its own")
    sample = map(_as_cells, batch.slice(0, _SAMPLE_ROWS).columns)
    names = [name_of(name) for name in batch.schema.names]
    return plan_table(reading, names, [list(row) for row in zip(*sample, strict=True)])


def _table_block(reading: Reading, table: Table, batch: pa.RecordBatch, done: int) -> Block:
    places = rows_from(done, batch.num_rows)
    columns = table.columns

    def numbers(n: int) -> np.ndarray:
        column = batch.column(n)
        has_gaps = column.null_count and (
            pa.types.is_boolean(column.type) or pa.types.is_null(column.type)
        )
        array = (column.cast(pa.float32()) if has_gaps else column).to_numpy(zero_copy_only=False)
        if array.dtype.kind not in "biuf":
            name = batch.schema.names[n][:40]
            raise InputError(f"{reading.path}: the column {name!r} must hold numbers; convert it")
        return array

    if table.keys:
        parts = zip(*(_as_cells(batch.column(n)) for n in columns.spins), strict=True)
        values = table.keys.bits(list(map(" ".join, parts)), places.tolist(), "row")
    else:
        values = np.column_stack([numbers(n) for n in columns.spins])
    counts = None if columns.count is None else numbers(columns.count)
    return Block(values, places, table.form, "row", counts)


def _batch_size(columns: int) -> int:
    return min(rows_at_once(columns), 50_000)


def _table_blocks(reading: Reading, batches: Iterable[pa.RecordBatch]) -> Iterator[Block]:
    table = None
    done = 0
    for batch in batches:
        if batch.num_rows and batch.num_columns:
            try:
                table = table or _plan(reading, batch)
            except ValueError as error:
                raise InputError(f"{reading.path}: {error}") from None
            yield _table_block(reading, table, batch, done)
            done += batch.num_rows


def frame_blocks(reading: Reading, frame: Any) -> Iterator[Block]:
    """Read a pandas DataFrame or an Arrow table as its parquet file would be read."""
    try:
        if not isinstance(frame, pa.Table):
            has_keys = frame.index.dtype.kind == "O"  # As where counts are indexed by outcome.
            frame = frame.reset_index() if has_keys else frame
            columns = [pa.array(column, from_pandas=True) for _, column in frame.items()]
            frame = pa.table(columns, list(map(name_of, frame.columns)))
    except pa.ArrowException:
        raise InputError(f"{reading.path} has a column of mixed types; convert it") from None
    return _table_blocks(reading, frame.to_batches(_batch_size(frame.num_columns)))


def parquet_blocks(reading: Reading) -> Iterator[Block]:
    path = reading.path
    try:
        # Python opens the file, since pyarrow takes only names that are valid UTF-8.
        with open(path, "rb") as raw, pq.ParquetFile(raw, pre_buffer=False) as file:
            if b"paritylab" in (file.metadata.metadata or {}):
                yield from stored_blocks(reading)
                return
            at_once = _batch_size(len(file.schema_arrow.names))
            yield from _table_blocks(reading, file.iter_batches(at_once, use_threads=False))
    except (pa.ArrowException, OSError, UnicodeError, OverflowError):
        raise InputError(
            f"{path} is truncated, damaged or compressed; copy the parquet file again"
        ) from None
