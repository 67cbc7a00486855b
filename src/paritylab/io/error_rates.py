"""Read a file with an error rate for each physical spin, in the layout's order."""

from pathlib import Path

from paritylab.io.text.cells import Numbers, is_text, rows_of
from paritylab.io.text.files import filled_lines, read_document


def read_error_rates(path: Path) -> list[float]:
    rows = rows_of(filled_lines(path, read_document(path)))
    rows = rows[1:] if rows and is_text(rows[0].cells) else rows
    numbers = Numbers(path, rows)
    return [numbers.real(line, cell) for line, cells in rows for cell in cells]
