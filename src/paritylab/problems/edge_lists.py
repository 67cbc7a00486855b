"""The formats that list one term a line: biqmac, rudy, qbsolv and coo."""

import re
from collections.abc import Iterator
from pathlib import Path

from paritylab.parsing.cells import Numbers, Row, comment_in, counts_up, fault, is_text, split
from paritylab.parsing.text import read_document
from paritylab.problems.problem import MAX_VARIABLES
from paritylab.problems.quadratic import Quadratic

_VALUE_NAMES = {"bias", "value", "weight", "coupling", "coefficient", "w", "q"}


class _Listing:
    """A file's rows of numbers, without its comments, titles, column names and index column."""

    def __init__(self, path: str | Path, qbsolv: bool = False) -> None:
        self.path = path
        self.comments: list[tuple[int, str]] = []
        self.rows: list[Row] = []
        for number, line in enumerate(read_document(path).split("\n"), 1):
            comment = comment_in(line)
            if comment is not None:
                self.comments.append((number, comment))
            elif not (qbsolv and re.match(r"""\s*["']?c(\W|$)""", line, re.IGNORECASE)):
                cells = split(line.partition("#")[0] if " #" in line else line)
                if qbsolv and cells and cells[0].lower().split()[:1] == ["p"]:
                    self.rows.append(Row(number, " ".join(cells).split()))
                elif cells and self._is_heading(cells):
                    if _VALUE_NAMES & {cell.lower() for cell in cells[-3:-1]} and len(cells) <= 4:
                        raise fault(path, number, "the values must be the last column: `i j value`")
                elif cells:
                    self.rows.append(Row(number, cells))
        if not self.rows:
            raise ValueError(f"{path} holds no numbers; check the file and its format")
        # An index column numbers either every row, or the terms below a header.
        for start in (0, 1):
            rows = self.rows[start:]
            indexed = all(len(row.cells) == 4 for row in self.rows[1:]) and len(rows) > 1
            if indexed and counts_up([row.cells[0] for row in rows]):
                self.rows[start:] = [Row(row.line, row.cells[1:]) for row in rows]
        self.numbers = Numbers(path, [*self.rows, *self._offsets()])

    def _is_heading(self, cells: list[str]) -> bool:
        """Titles and column names come before the first term."""
        if len(self.rows) > 1 or (self.rows and len(self.rows[0].cells) in (3, 4)):
            return False
        return is_text(cells) or (not cells[0] and counts_up(cells[1:]))

    def _offsets(self) -> Iterator[Row]:
        for line, text in self.comments:
            if found := re.match(r"\s*objective\s*offset[\s:=;,]*(.*)", text, re.IGNORECASE):
                yield Row(line, [found[1].replace("−", "-").strip(' \t;,"')])

    def offset(self) -> float:
        return sum(self.numbers.real(line, cells[0]) for line, cells in self._offsets())

    def count(self, row: Row, place: int, what: str) -> int:
        return self.numbers.whole(row.line, row.cells[place], what)

    def variables(self, row: Row, place: int) -> int:
        count = self.count(row, place, "the number of variables")
        if not 1 <= count <= MAX_VARIABLES:
            message = f"the header claims {count:,} variables; the limit is 1 to {MAX_VARIABLES}"
            raise fault(self.path, row.line, message)
        return count

    def terms(self, rows: list[Row], labels: range | None) -> Iterator[tuple[int, int, float]]:
        """Each row's (i, j, value), with i and j counted from the first of ``labels``."""
        for row in rows:
            if len(row.cells) != 3:
                message = f"{len(row.cells)} cells, where `i j value` is needed; check the format"
                raise fault(self.path, row.line, message)
            i, j = (self.count(row, place, "an index") for place in (0, 1))
            for index in (i, j):
                if labels is not None and index not in labels:
                    message = f"index {index} is out of range; use {labels[0]} to {labels[-1]}"
                    raise fault(self.path, row.line, message)
            first = labels[0] if labels else 0
            yield i - first, j - first, self.numbers.real(row.line, row.cells[2])

    def check_count(self, header: Row, place: int, found: int, what: str) -> None:
        claimed = self.count(header, place, f"the number of {what}")
        if claimed != found:
            message = f"the header promises {claimed} {what}, and the file has {found}"
            raise fault(self.path, header.line, f"{message}; is it cut short, or the header wrong?")

    def sized(self) -> tuple[range, list[tuple[int, int, float]]]:
        """The labels and terms of a file that starts with `n m` and counts from 1."""
        header, *rows = self.rows
        if len(header.cells) != 2:
            raise fault(
                self.path, header.line, "this format starts with a line `n m`; add it, or use coo"
            )
        labels = range(1, self.variables(header, 0) + 1)
        terms = list(self.terms(rows, labels))
        self.check_count(header, 1, len(terms), "terms")
        return labels, terms


def read_biqmac(path: str | Path) -> Quadratic:
    listing = _Listing(path)
    labels, terms = listing.sized()
    quadratic = Quadratic(labels, binary=True, offset=listing.offset())
    for i, j, value in terms:
        quadratic.add(i, j, value if i == j else 2 * value)
    return quadratic


def read_rudy(path: str | Path) -> Quadratic:
    labels, terms = _Listing(path).sized()
    quadratic = Quadratic(labels, binary=False, maximize=True)
    for i, j, weight in terms:
        if i != j:  # A loop is never cut.
            quadratic.add(i, j, -weight / 2)
            quadratic.offset += weight / 2
    return quadratic


def read_qbsolv(path: str | Path) -> Quadratic:
    listing = _Listing(path, qbsolv=True)
    header, *rows = listing.rows
    if len(header.cells) != 6 or header.cells[1].lower() != "qubo":
        raise fault(
            path, header.line, "qbsolv files start with `p qubo 0 maxNodes nNodes nCouplers`"
        )
    quadratic = Quadratic(range(listing.variables(header, 3)), binary=True)
    terms = list(listing.terms(rows, range(len(quadratic.labels))))
    nodes = sum(i == j for i, j, _ in terms)
    listing.check_count(header, 4, nodes, "nodes")
    listing.check_count(header, 5, len(terms) - nodes, "couplers")
    for term in terms:
        quadratic.add(*term)
    return quadratic


def read_coo(path: str | Path, vartype: str | None = None) -> Quadratic:
    """The variables are those that occur. Without a vartype they are spins."""
    listing = _Listing(path)
    for line, text in listing.comments:
        if found := re.search(r"vartype[\s:=;,]*(\w*)", text, re.IGNORECASE):
            own = found[1].lower()
            if own not in ("spin", "binary") or vartype not in (None, own):
                wanted = vartype.upper() if vartype else "SPIN or BINARY"
                raise fault(path, line, f"the vartype is {found[1]!r}, and {wanted} is expected")
            vartype = own
    terms = list(listing.terms(listing.rows, None))
    labels = sorted({index for term in terms for index in term[:2]})
    if len(labels) > MAX_VARIABLES:
        raise ValueError(f"{path} has {len(labels)} variables; the limit is {MAX_VARIABLES}")
    quadratic, place = Quadratic(labels, vartype == "binary"), {v: n for n, v in enumerate(labels)}
    for i, j, value in terms:
        quadratic.add(place[i], place[j], value)
    return quadratic
