"""Read shots from .npy files, and from stim's format b8."""

import math
from collections.abc import Iterator

import numpy as np

from paritylab.encodings.packed_shots import CELLS_AT_ONCE
from paritylab.io.shots.block import Block, Form, rows_from
from paritylab.io.shots.reading import Reading
from paritylab.io.text import npy
from paritylab.io.text.files import open_bytes
from paritylab.support.errors import InputError


def npy_blocks(reading: Reading) -> Iterator[Block]:
    path = reading.path
    with open_bytes(path) as stream:
        shape, by_columns, dtype = npy.read_header(path, stream)
        if not shape or (by_columns and len(shape) > 2):
            raise InputError(
                f"{path} has shape {shape} or is in Fortran order; save (shots, spins)"
            )
        width = shape[-1]
        try:
            reading.layout_for(width)
        except ValueError as error:
            raise InputError(f"{path}: {error}") from None
        rows = math.prod(shape[:-1])
        start = stream.tell()
        at_once = max(1, CELLS_AT_ONCE // width)
        form = Form("bits" if dtype.kind == "b" else None)
        for first in range(0, rows, at_once):
            count = min(at_once, rows - first)
            if by_columns:
                values = np.empty((count, width), dtype)
                for column in range(width):
                    stream.seek(start + (column * rows + first) * dtype.itemsize)
                    values[:, column] = npy.read_values(path, stream, dtype, count)
            else:
                values = npy.read_values(path, stream, dtype, count * width).reshape(count, width)
            yield Block(values, rows_from(first, count), form, "row")


def b8_blocks(reading: Reading) -> Iterator[Block]:
    """Read b8, in which a shot is padded to whole bytes and its first bit is the lowest."""
    path, width = reading.path, reading.spins
    if width is None:
        raise InputError(
            f"{path} is in stim's format b8, which does not say how many bits a shot has; give "
            "the problem, or --width"
        )
    size = (width + 7) // 8
    done = 0
    cure = "check the problem or --width"
    with open_bytes(path, headless=True) as stream:
        while data := stream.read(size * max(1, CELLS_AT_ONCE // width)):
            if len(data) % size:
                message = f"the file ends within this shot of {width} bits; {cure}"
                raise reading.fault("shot", done + len(data) // size + 1, message)
            packed = np.frombuffer(data, np.uint8).reshape(-1, size)
            bits = np.unpackbits(packed, axis=1, bitorder="little")
            if (is_too_long := bits[:, width:].any(axis=1)).any():
                shot = done + int(is_too_long.argmax()) + 1
                raise reading.fault("shot", shot, f"the shot has over {width} bits; {cure}")
            yield Block(bits[:, :width], rows_from(done, len(bits)), Form("bits"), "shot")
            done += len(bits)
