"""Read Matrix Market files. The matrix has the same meaning as in the format ``matrix``."""

import re
from collections.abc import Iterable

import numpy as np

from paritylab.io.problems.listings import Listing, Term
from paritylab.io.problems.matrix_files import from_matrix
from paritylab.io.problems.source import Source
from paritylab.io.text.cells import Row, fault
from paritylab.problems.quadratic import Quadratic

_BANNER = re.compile(
    r"%?matrixmarket\W+matrix\W+(coordinate|array)\W+(\w+)\W+([\w-]+)", re.IGNORECASE
)


def _array_entries(listing: Listing, size: int, symmetry: str) -> Iterable[Term]:
    """Yield the entries column by column. A symmetric matrix lists only its lower half."""
    header, *rows = listing.rows
    if symmetry == "general":
        columns, places = np.divmod(np.arange(size * size), size)
    else:
        columns, places = np.triu_indices(size, symmetry == "skew-symmetric")
    values = [listing.numbers.real(line, cell) for line, cells in rows for cell in cells]
    if len(values) != len(places):
        message = f"this size takes {len(places)} numbers, and the file has {len(values)}"
        raise fault(listing.path, header.line, f"{message}; is it cut short?")
    return zip(places.tolist(), columns.tolist(), values, strict=True)


def read_mtx(source: Source) -> Quadratic:
    path = source.path
    listing = Listing(source.path, source.text)
    line, comment = listing.comments[0] if listing.comments else (1, "")
    banner = _BANNER.match(comment)
    if not banner:
        wanted = "`%%MatrixMarket matrix coordinate real general`"
        raise fault(path, line, f"a Matrix Market file starts with a line such as {wanted}; add it")
    storage, field, symmetry = (word.lower() for word in banner.groups())
    if field == "complex" or symmetry not in ("general", "symmetric", "skew-symmetric"):
        raise fault(path, line, f"the matrix is {field[:20]} {symmetry[:20]}; save a real one")
    header, *rows = listing.rows
    wanted = "rows columns" if storage == "array" else "rows columns entries"
    if len(header.cells) != len(wanted.split()):
        raise fault(path, header.line, f"the size line must be `{wanted}`; mend it")
    size = listing.variables(header, 0)
    if listing.count(header, 1, "the number of columns") != size:
        raise fault(path, header.line, "the matrix must be square; save one row for each variable")
    labels = range(1, size + 1)
    if storage == "array":
        entries = _array_entries(listing, size, symmetry)
    else:
        listing.check_count(header, 2, len(rows), "entries")
        ones = ["1"] if field == "pattern" else []
        entries = listing.terms((Row(row.line, row.cells + ones) for row in rows), labels)
    matrix = np.zeros((size, size))
    for i, j, value in entries:
        matrix[i, j] += value
    if symmetry != "general":
        mirrored = matrix.T - np.diag(matrix.diagonal())
        if (matrix.astype(bool) & mirrored.astype(bool)).any():
            message = "a symmetric file lists one half of its matrix, and this one has both"
            raise fault(path, line, f"{message}; call it general")
        matrix = matrix + (mirrored if symmetry == "symmetric" else -mirrored)
    listing.mention_constants()
    return from_matrix(source, matrix, labels, [f"row {n}" for n in labels])
