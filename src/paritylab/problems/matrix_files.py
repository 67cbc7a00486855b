"""The matrix format: a square table, symmetric or triangular, with h on its diagonal."""

from collections.abc import Hashable, Sequence
from pathlib import Path

import numpy as np

from paritylab.parsing import npy
from paritylab.parsing.cells import (
    INDEX_NAMES,
    Numbers,
    Row,
    comment_in,
    counts_up,
    fault,
    is_numeric,
    is_text,
    split,
)
from paritylab.parsing.text import first_bytes, open_bytes, read_document
from paritylab.problems.problem import MAX_VARIABLES
from paritylab.problems.quadratic import Quadratic


def read_matrix(path: str | Path) -> Quadratic:
    labels: Sequence[Hashable]
    with open_bytes(path) as stream:
        if first_bytes(stream, len(npy.MAGIC)) == npy.MAGIC:
            shape, by_columns, dtype = npy.read_header(path, stream)
            if len(shape) != 2 or shape[0] != shape[1] or not 1 <= shape[0] <= MAX_VARIABLES:
                raise ValueError(
                    f"{path} has shape {shape}; a square of 1 to {MAX_VARIABLES} rows is needed"
                )
            values = npy.read_values(path, stream, dtype, shape[0] ** 2).astype(float)
            matrix, labels = (
                values.reshape(shape, order="F" if by_columns else "C"),
                range(shape[0]),
            )
            places = [f"row {n + 1}" for n in range(shape[0])]
        else:
            matrix, labels, places = _read_table(path)
    for i, j in np.argwhere(~np.isfinite(matrix))[:1]:
        raise ValueError(f"{path}, {places[i]}: column {j + 1} is not a finite number; correct it")
    upper, lower = np.triu(matrix, 1), np.tril(matrix, -1).T
    if upper.any() and lower.any():
        for i, j in np.argwhere(np.abs(upper - lower) > 1e-12 * np.abs(upper).max())[:1]:
            raise ValueError(
                f"{path}, {places[j]}: column {i + 1} is {matrix[j, i]:g}, but its mirror image on "
                f"{places[i]} is {matrix[i, j]:g}; the matrix must be symmetric or triangular"
            )
    half = upper if upper.any() else lower
    quadratic = Quadratic(labels, binary=False)
    quadratic.pairs, quadratic.linear = half + half.T, matrix.diagonal().copy()
    return quadratic


def _without_headings(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The column names, if any, and the rows of numbers without an index column."""
    names: list[str] = []
    while rows:
        cells, below = rows[0].cells, rows[1:]
        labelled_row = len(names) > 0 and cells[0] in names[:2] and cells[0] != ""
        numbered = (
            cells[0].lower() in INDEX_NAMES and counts_up(cells[1:]) and len(cells) == len(rows)
        )
        # A first row 0, 1, 2, … is a header only if the table is one row too long with it.
        numbered = numbered or (counts_up(cells) and len(cells) == len(below))
        if not numbered and (labelled_row or not is_text(cells)):
            break
        names, rows = cells, below
    first, size = [row.cells[0] for row in rows], len(rows)
    widest = max((len(row.cells) for row in rows), default=0)
    if widest == size + 1 and (
        counts_up(first) or first == names[-size:] or not any(map(is_numeric, first))
    ):
        rows = [Row(row.line, row.cells[1:]) for row in rows]
        names = names if len(names) >= size else first
    return (names[-size:] if len(names) in (size, size + 1) else []), rows


def _read_table(path: str | Path) -> tuple[np.ndarray, Sequence[Hashable], list[str]]:
    lines = enumerate(read_document(path).split("\n"), 1)
    rows = [
        Row(n, cells) for n, line in lines if comment_in(line) is None and (cells := split(line))
    ]
    names, rows = _without_headings(rows)
    size = len(rows)
    if not 1 <= size <= MAX_VARIABLES:
        raise ValueError(f"{path} has {size} rows of numbers; the limit is 1 to {MAX_VARIABLES}")
    # A triangle may be left blank, if all of it is.
    blank_above = all(len(row.cells) == n + 1 for n, row in enumerate(rows))
    blank_below = all(not any(row.cells[:n]) for n, row in enumerate(rows))
    numbers, matrix = Numbers(path, rows), np.zeros((size, size))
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
