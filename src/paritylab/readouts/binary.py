"""Readouts in .npy files, in our parquet files, and in parquet tables with a column a spin."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from paritylab.codes.parity import layout_of_width
from paritylab.kernels.bits import unpack
from paritylab.parsing import npy
from paritylab.parsing.text import open_bytes
from paritylab.problems.problem import Problem
from paritylab.readouts.block import CELLS_AT_ONCE, Block
from paritylab.readouts.columns import by_names
from paritylab.storage import parquet


def npy_blocks(path: str | Path) -> Iterator[Block]:
    with open_bytes(path) as stream:
        shape, by_columns, dtype = npy.read_header(path, stream)
        if not shape or (by_columns and len(shape) > 2):
            raise ValueError(
                f"{path} has shape {shape} or is in Fortran order; save (shots, spins)"
            )
        try:
            width = layout_of_width(shape[-1]).size
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None
        rows, start, at_once = math.prod(shape[:-1]), stream.tell(), max(1, CELLS_AT_ONCE // width)
        for first in range(0, rows, at_once):
            count = min(at_once, rows - first)
            if by_columns:
                values = np.empty((count, width), dtype)
                for column in range(width):
                    stream.seek(start + (column * rows + first) * dtype.itemsize)
                    values[:, column] = npy.read_values(path, stream, dtype, count)
            else:
                values = npy.read_values(path, stream, dtype, count * width).reshape(count, width)
            convention = "bits" if dtype.kind == "b" else None
            yield Block(values, np.arange(count) + first + 1, "row", convention=convention)


def _own_blocks(path: str | Path) -> Iterator[Block]:
    reader, done = (
        parquet.Reader(path, "readouts", "name a file of readouts, or sample it again"),
        0,
    )
    if reader.header.get("encoding", "parity") != "parity":
        raise ValueError(f"{path} holds QAC replicas; decode those with paritylab.decode_qac")
    width = reader.header["spins"]
    at_once = max(1, CELLS_AT_ONCE // width)
    for piece in reader.pieces():
        for first in range(0, len(piece["readout"]), at_once):
            rows = slice(first, first + at_once)
            spins = unpack(piece["readout"][rows], width)
            extras: parquet.Columns = {
                name: piece[name][rows] for name in ("chain", "step", "p") if name in piece
            }
            yield Block(spins, np.arange(len(spins)) + done + 1, "row", None, True, "spins", extras)
            done += len(spins)


def parquet_blocks(path: str | Path, problem: Problem | None) -> Iterator[Block]:
    try:
        with pq.ParquetFile(path, pre_buffer=False) as file:
            if b"paritylab" in (file.metadata.metadata or {}):
                yield from _own_blocks(path)
                return
            names, done = file.schema_arrow.names, 0
            try:
                columns = by_names(names, problem)
            except ValueError as error:
                raise ValueError(f"{path}: {error}") from None
            for batch in file.iter_batches(max(1, CELLS_AT_ONCE // len(names)), use_threads=False):
                arrays = [column.to_numpy(zero_copy_only=False) for column in batch.columns]
                used = [*columns.spins, *([] if columns.count is None else [columns.count])]
                if not columns.spins or any(arrays[n].dtype.kind not in "biuf" for n in used):
                    raise ValueError(
                        f"{path} is no table of readouts; give it a column of numbers a spin"
                    )
                values = np.column_stack([arrays[n] for n in columns.spins])
                counts = None if columns.count is None else arrays[columns.count]
                yield Block(values, np.arange(len(values)) + done + 1, "row", counts, columns.named)
                done += len(values)
    except (pa.ArrowException, OSError):
        raise ValueError(
            f"{path} is truncated, damaged or compressed; copy the parquet file again"
        ) from None
