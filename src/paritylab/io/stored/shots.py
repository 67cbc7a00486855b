"""Store shots so that their file stands alone, and read back the columns of such files."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.packed_shots import PackedShots
from paritylab.encodings.triangle import triangle_of_width
from paritylab.io.stored import parquet
from paritylab.io.stored.embedded import problem_header
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import read_stored_problem
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import Problem

# Earlier releases would read each row of a file with weights as one shot.
_WEIGHTS_FORMAT = 5


def write_shots(
    path: str | Path,
    encoding: Encoding,
    header: parquet.Header,
    blocks: Iterable[PackedShots],
    notes: Sequence[str] = (),
) -> None:
    """Store blocks of shots with their layout and their problem.

    The first block decides whether the file has losses, sent states, and counts or probabilities.
    """
    size = encoding.layout.size
    remaining = iter(blocks)
    first = next(remaining)
    weights_name = "count" if first.weights.dtype.kind == "i" else "probability"

    def columns(block: PackedShots) -> parquet.Columns:
        piece = {"readout": parquet.as_bytes(block.words, size), weights_name: block.weights}
        if first.lost is not None:
            lost = np.zeros_like(block.words) if block.lost is None else block.lost
            piece["lost"] = parquet.as_bytes(lost, size)
        if block.sent is not None:
            piece["sent"] = parquet.as_bytes(block.sent, size)
        return piece

    whole = parquet.merged(
        header,
        {"format": _WEIGHTS_FORMAT, "spins": size},
        problem_header(encoding) if encoding.problem else {},
        layout_header(encoding),
    )
    parquet.write(path, "readouts", whole, map(columns, chain([first], remaining)), notes)


def shots_of(reader: parquet.Reader, piece: parquet.Columns) -> PackedShots:
    """Interpret some rows of any stored file of readouts."""
    words = piece["readout"]
    weights = piece.get("count", piece.get("probability", np.ones(len(words), np.int64)))
    sent = piece.get("sent")
    if sent is not None and "layout" not in reader.header:  # Such a file holds logical states.
        triangle = triangle_of_width(reader.header["spins"])
        sent = pack(triangle.encode(unpack(sent, triangle.K)))
    return PackedShots(words, piece.get("lost"), weights, sent)


def stored_shots(reader: parquet.Reader) -> Iterator[PackedShots]:
    """Yield the blocks that ``write_shots`` was given."""
    return (shots_of(reader, piece) for piece in reader.pieces())


def _header(path: str | Path, kind: str) -> parquet.Header:
    """Read a file's header. Any file that is not one of ours of this kind has an empty one."""
    try:
        return parquet.Reader(path, kind).header if Path(path).is_file() else {}
    except (ValueError, OSError, OverflowError):
        return {}


def is_stored_shots(path: str | Path) -> bool:
    return bool(_header(path, "readouts"))


def problem_beside(path: str | Path) -> Problem | None:
    """Find the problem of readouts that a study stored, in the results folder around them."""
    header = _header(path, "readouts")
    if "problem" not in header or "whole problem" in header:
        return None
    for folder in Path(path).resolve().parents:
        for candidate in sorted(folder.glob("instances/*.parquet")):
            if _header(candidate, "problem").get("problem") == header["problem"]:
                return read_stored_problem(str(candidate))
    return None
