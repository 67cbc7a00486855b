"""Tell what kind of file or object holds the shots, and hand it to its reader."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from paritylab.encodings.packed_shots import rows_at_once
from paritylab.io.shots.binary import b8_blocks, npy_blocks
from paritylab.io.shots.block import Block, Form, rows_from
from paritylab.io.shots.counts import count_blocks, is_counts
from paritylab.io.shots.documents import block_in, document_block, is_document
from paritylab.io.shots.objects import document_of, library_of
from paritylab.io.shots.parquet_files import frame_blocks, parquet_blocks
from paritylab.io.shots.reading import Reading
from paritylab.io.shots.text import text_blocks
from paritylab.io.text import npy
from paritylab.io.text.files import first_bytes, open_bytes, open_text
from paritylab.io.text.kinds import ending
from paritylab.support.errors import InputError


class ShotFile:
    """The blocks of a file as they are written. Each iteration reads them anew."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.path = reading.path

    @cached_property
    def _document(self) -> Block:
        return document_block(self._reading)

    def _document_blocks(self) -> Iterator[Block]:
        whole = self._document
        for start in range(0, len(whole.values), size := rows_at_once(whole.values.shape[1])):
            rows = slice(start, start + size)
            counts, lost = (
                None if own is None else own[rows] for own in (whole.counts, whole.lost)
            )
            yield replace(
                whole,
                values=whole.values[rows],
                places=whole.places[rows],
                counts=counts,
                lost=lost,
            )

    def __iter__(self) -> Iterator[Block]:
        reading = self._reading
        if ending(self.path) == ".b8":
            blocks = b8_blocks(reading)
        else:
            with open_bytes(self.path) as stream:
                start = first_bytes(stream, 8)
            if start.startswith(npy.MAGIC):
                blocks = npy_blocks(reading)
            elif start.startswith(b"PAR1") or ending(self.path) == ".parquet":
                blocks = parquet_blocks(reading)
            else:
                with open_text(self.path) as file:
                    head = file.read(1 << 20)
                if is_document(head) and not is_counts(head):
                    return self._document_blocks()
                blocks = count_blocks(reading, head) if is_counts(head) else text_blocks(reading)
        if (reading.result_number or 1) > 1:
            raise InputError(f"{self.path} holds one result; leave --result-number out")
        return blocks


class ShotObject(ShotFile):
    """The blocks of an object in memory, which is read as its saved form would be."""

    def __init__(self, reading: Reading, source: Any) -> None:
        super().__init__(reading)
        self._source = source

    @cached_property
    def _document(self) -> Block:
        source = self._source
        if isinstance(source, np.ndarray) and source.dtype.kind in "biuf" and source.size:
            rows = source.reshape(-1, source.shape[-1] if source.ndim else 1)
            values = np.ma.filled(rows, 1)
            lost = np.ma.getmaskarray(rows)
            return Block(
                values, rows_from(0, len(rows)), Form(), "row", lost=lost if lost.any() else None
            )
        if library_of(source) == "pandas":  # A Series of counts, or of outcomes.
            source = source.to_dict() if source.dtype.kind in "iuf" else source.to_list()
        return block_in(self._reading, document_of(source))

    def __iter__(self) -> Iterator[Block]:
        if library_of(self._source) in ("pandas", "pyarrow") and hasattr(self._source, "columns"):
            return frame_blocks(self._reading, self._source)
        return self._document_blocks()
