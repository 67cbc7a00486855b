"""Read the header of a .npy stream, so that its size is known before its data is."""

import math
from pathlib import Path
from tokenize import TokenError
from typing import IO, NamedTuple

import numpy as np

from paritylab.support.errors import InputError

MAGIC = b"\x93NUMPY"


class NpyHeader(NamedTuple):
    shape: tuple[int, ...]
    by_columns: bool
    dtype: np.dtype


def read_header(path: str | Path, stream: IO[bytes]) -> NpyHeader:
    formats = np.lib.format
    try:
        first = formats.read_magic(stream) == (1, 0)
        start = stream.tell()
        if not first and int.from_bytes(stream.read(4), "little") > 2**16:
            raise ValueError  # NumPy would take that much memory for the header.
        stream.seek(start)
        read = formats.read_array_header_1_0 if first else formats.read_array_header_2_0
        header = NpyHeader(*read(stream))
        if min(header.shape, default=0) < 0 or math.prod(header.shape) >= 2**48:
            raise ValueError
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError, MemoryError, Warning):
        raise InputError(f"{path} is truncated or damaged; save it again") from None
    if header.dtype.kind not in "biuf":
        raise InputError(f"{path} holds {header.dtype} values; save an array of real numbers")
    return header


def read_values(path: str | Path, stream: IO[bytes], dtype: np.dtype, count: int) -> np.ndarray:
    data = stream.read(count * dtype.itemsize)
    if len(data) < count * dtype.itemsize:
        raise InputError(f"{path} ends before its header says it should; save it again")
    return np.frombuffer(data, dtype)
