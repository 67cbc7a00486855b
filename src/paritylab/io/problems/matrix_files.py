"""Read the matrix format: a square table of couplings with h on its diagonal, or a QUBO's Q."""

from collections.abc import Hashable, Sequence

import numpy as np

from paritylab.io.problems.source import Source
from paritylab.io.text import npy
from paritylab.io.text.cells import (
    INDEX_NAMES,
    Numbers,
    Row,
    counts_up,
    fault,
    is_numeric,
    is_text,
    rows_of,
)
from paritylab.io.text.files import filled_lines, first_bytes, open_bytes
from paritylab.problems.quadratic import Quadratic
from paritylab.problems.terms import MAX_VARIABLES
from paritylab.support.errors import InputError


def read_matrix(source: Source) -> Quadratic:
    path = source.path
    labels: Sequence[Hashable]
    with open_bytes(path) as stream:
        if first_bytes(stream, len(npy.MAGIC)) == npy.MAGIC:
            shape, by_columns, dtype = npy.read_header(path, stream)
            if len(shape) != 2 or shape[0] != shape[1] or not 1 <= shape[0] <= MAX_VARIABLES:
                raise InputError(
                    f"{path} has shape {shape}; a square of 1 to {MAX_VARIABLES} rows is needed"
                )
            values = npy.read_values(path, stream, dtype, shape[0] ** 2).astype(float)
            matrix = values.reshape(shape, order="F" if by_columns else "C")
            labels = range(shape[0])
            places = [f"row {n + 1}" for n in range(shape[0])]
        else:
            matrix, labels, places = _read_table(source)
    return from_matrix(source, matrix, labels, places)


def from_matrix(
    source: Source, matrix: np.ndarray, labels: Sequence[Hashable], places: list[str]
) -> Quadratic:
    """Convert a matrix.

    Over bits it means x'Qx, and over spins each coupling counts once.

    Over spins, the two halves of the matrix must therefore not contradict each other.
    """
    path = source.path
    if not np.isfinite(matrix).all():
        i, j = np.argwhere(~np.isfinite(matrix))[0]
        raise InputError(f"{path}, {places[i]}: column {j + 1} is not a finite number; correct it")
    upper = np.triu(matrix, 1)
    lower = np.tril(matrix, -1).T
    quadratic = Quadratic(labels, binary=source.vartype == "binary")
    if not quadratic.binary and upper.any() and lower.any():
        differs = np.abs(upper - lower) > 1e-12 * np.abs(upper).max()
        if differs.any():
            i, j = np.argwhere(differs)[0]
            raise InputError(
                f"{path}, {places[j]}: column {i + 1} is {matrix[j, i]:g}, but its mirror image on "
                f"{places[i]} is {matrix[i, j]:g}; couplings of spins must be symmetric or "
                "triangular, and if this is a QUBO, --vartype binary minimises x'Qx over bits"
            )
    half = upper + lower if quadratic.binary else upper if upper.any() else lower
    quadratic.pairs = half + half.T
    quadratic.linear = matrix.diagonal().copy()
    return quadratic


def _without_headings(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """Return any column names, and the rows of numbers without an index column."""
    names: list[str] = []
    start = 0
    while start < len(rows):
        cells = rows[start].cells
        below = len(rows) - start - 1
        labelled_row = len(names) > 0 and cells[0] in names[:2] and cells[0] != ""
        numbered = (
            cells[0].lower() in INDEX_NAMES and counts_up(cells[1:]) and len(cells) == below + 1
        )
        # A first row 0, 1, 2, … is a header only if the table is one row too long with it.
        numbered = numbered or (counts_up(cells) and len(cells) == below)
        if not numbered and (labelled_row or not is_text(cells)):
            break
        names = cells
        start = start + 1
    rows = rows[start:]
    first = [row.cells[0] for row in rows]
    size = len(rows)
    widest = max((len(row.cells) for row in rows), default=0)
    if widest == size + 1 and (
        counts_up(first) or first == names[-size:] or not any(map(is_numeric, first))
    ):
        rows = [Row(row.line, row.cells[1:]) for row in rows]
        names = names if len(names) >= size else first
    return (names[-size:] if len(names) in (size, size + 1) else []), rows


def _read_table(source: Source) -> tuple[np.ndarray, Sequence[Hashable], list[str]]:
    path = source.path
    rows = rows_of(filled_lines(source.path, source.text))
    names, rows = _without_headings(rows)
    size = len(rows)
    if not 1 <= size <= MAX_VARIABLES:
        raise InputError(f"{path} has {size} rows of numbers; the limit is 1 to {MAX_VARIABLES}")
    # A triangle may be left blank, if all of it is.
    blank_above = all(len(row.cells) == n + 1 for n, row in enumerate(rows))
    blank_below = all(not any(row.cells[:n]) for n, row in enumerate(rows))
    numbers = Numbers(path, rows)
    matrix = np.zeros((size, size))
    for n, (line, cells) in enumerate(rows):
        if len(cells) != size and not blank_above:
            message = f"{len(cells)} numbers, in a table of {size} rows; the matrix must be square"
            raise fault(path, line, message)
        start = n if blank_below else 0
        matrix[n, start : len(cells)] = [numbers.real(line, cell) for cell in cells[start:]]
    labels: Sequence[Hashable] = range(size)
    if len(set(names)) == size:
        labels = [int(name) for name in names] if counts_up(names) else names
    return matrix, labels, [f"line {row.line}" for row in rows]
