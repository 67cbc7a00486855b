"""Read files that list one term on each line, as rows of cells."""

import math
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from pathlib import Path

from paritylab.io.text.cells import (
    Numbers,
    Row,
    comment_in,
    counts_up,
    doubt,
    fault,
    is_numeric,
    is_text,
    split,
    to_float,
)
from paritylab.io.text.files import filled_lines
from paritylab.io.text.names import check_names
from paritylab.problems.quadratic import Quadratic
from paritylab.problems.terms import MAX_VARIABLES, in_order
from paritylab.support.errors import InputError

_VALUE_NAMES = {"bias", "value", "weight", "coupling", "coefficient", "w", "q"}
_C_COMMENT = re.compile(r"""\s*["']?c(.*)""", re.IGNORECASE)
_CONSTANT = re.compile(
    r"\W*+((?:objective|energy)?+[\s_]*+(?:offset|scale|constant))[\s:=;,]*+([^\s;\"]++)",
    re.IGNORECASE,
)
_COLON = re.compile(r"(?<=\w) ?[:=] (?=[-+−.\d]\S*+\s*+$)")
Term = tuple[int, int, float]
LabelledTerms = Sequence[tuple[Hashable, Hashable, float]]


def is_name(cell: str) -> bool:
    return bool(cell) and math.isnan(to_float(cell))


def _without_colon(line: str) -> str:
    """Turn `a b: 1` and `a b = 1` into `a b 1`."""
    return _COLON.sub(" ", line) if ":" in line or "=" in line else line


def stated_vartype(
    path: str | Path, comments: list[tuple[int, str]], given: str | None
) -> str | None:
    """Read the vartype from a comment `# vartype=SPIN`. A given vartype must agree."""
    for line, text in comments:
        if found := re.search(r"vartype[\s:=;,]*(\w*)", text, re.IGNORECASE):
            own = found[1].lower()
            if own not in ("spin", "binary") or given not in (None, own):
                wanted = given.upper() if given else "SPIN or BINARY"
                message = f"the vartype is {found[1][:40]!r}, and {wanted} is expected"
                raise fault(path, line, message)
            given = own
    return given


class Listing:
    """The rows of terms in a file, without comments, titles, column names and index column.

    In a ``lettered`` file, as qbsolv and DIMACS write them, a letter says what each line is. With
    ``names``, the variables may have names in place of numbers.
    """

    def __init__(
        self, path: str | Path, text: str, lettered: bool = False, names: bool = False
    ) -> None:
        self.path = path
        self.comments: list[tuple[int, str]] = []
        rows = list(self._rows(text, lettered))
        self.is_named = names and bool(rows) and self._is_named_term(rows[-1].cells)
        self.rows: list[Row] = []
        self.titles: list[Row] = []
        for row in rows:
            if (lettered and row.cells[0].lower() in ("p", "e", "n")) or not self._is_heading(row):
                self.rows.append(row)
        if not self.rows:
            raise InputError(f"{path} holds no numbers; check the file and its format")
        # An index column numbers either every row, or the terms below a header.
        for start in (0, 1):
            rows = self.rows[start:]
            indexed = all(len(row.cells) == 4 for row in self.rows[1:]) and len(rows) > 1
            if indexed and counts_up([row.cells[0] for row in rows]):
                self.rows[start:] = [Row(row.line, row.cells[1:]) for row in rows]
        self.numbers = Numbers(path, [*self.rows, *self._offsets()])

    def _rows(self, text: str, lettered: bool) -> Iterator[Row]:
        for number, line in filled_lines(self.path, text):
            comment = comment_in(line)
            if comment is None and lettered and (found := _C_COMMENT.match(line)):
                comment = found[1]
            if comment is not None:
                self.comments.append((number, comment))
            elif cells := split(_without_colon(line.partition("#")[0] if " #" in line else line)):
                is_lettered = lettered and cells[0].lower().split()[:1] in (["p"], ["e"])
                yield Row(number, " ".join(cells).split() if is_lettered else cells)

    @staticmethod
    def _is_named_term(cells: list[str]) -> bool:
        return len(cells) in (3, 4) and all(map(is_name, cells[-3:-1])) and is_numeric(cells[-1])

    def _is_heading(self, row: Row) -> bool:
        """Tell whether a row is a title or a header. Those come only before the first term."""
        cells = row.cells
        if len(self.rows) > 1 or (self.rows and len(self.rows[0].cells) in (3, 4)):
            return False
        if self.is_named:
            if self._is_named_term(cells):
                return False
            if cells == ["0", "1", "2"]:
                return True
        if not (is_text(cells) or (not cells[0] and counts_up([c for c in cells if c]))):
            return False
        if _VALUE_NAMES & {cell.lower() for cell in cells[-3:-1]} and len(cells) <= 4:
            raise fault(self.path, row.line, "the values must be the last column: `i j value`")
        self.titles.append(row)
        return True

    def _offsets(self) -> Iterator[Row]:
        for line, text in self.comments:
            if found := re.match(r"\s*objective\s*offset[\s:=;,]*(.*)", text, re.IGNORECASE):
                yield Row(line, [found[1].replace("−", "-").strip(' \t;,"')])

    def offset(self) -> float:
        return sum(self.numbers.real(line, cells[0]) for line, cells in self._offsets())

    def mention_constants(self, but_for_offset: bool = False) -> None:
        """Warn of comments that give a scale or an offset, which the format does not have."""
        applied = {row.line for row in self._offsets()} if but_for_offset else set()
        stated = [
            (line, f"{found[1].strip().lower()} {to_float(found[2]):g}")
            for line, text in self.comments
            if line not in applied
            and (found := _CONSTANT.match(text))
            and abs(to_float(found[2]) - ("scale" in found[1].lower())) > 0
        ][:2]
        if stated:
            what = " and ".join(text for _, text in stated)
            cure = "the objective is that of the terms alone, so adjust it yourself"
            doubt(
                self.path, f"what the comments give ({what}) is not applied; {cure}", stated[0][0]
            )

    def count(self, row: Row, place: int, what: str) -> int:
        return self.numbers.whole(row.line, row.cells[place], what)

    def variables(self, row: Row, place: int) -> int:
        count = self.count(row, place, "the number of variables")
        if not 1 <= count <= MAX_VARIABLES:
            message = f"the header claims {count:.10g} variables; the limit is 1 to {MAX_VARIABLES}"
            raise fault(self.path, row.line, message)
        return count

    def _check_cells(self, row: Row) -> None:
        if len(row.cells) != 3:
            message = f"{len(row.cells)} cells, where `i j value` is needed; check the format"
            raise fault(self.path, row.line, message)

    def terms(self, rows: Iterable[Row], labels: range | None) -> Iterator[Term]:
        """Yield each row's (i, j, value), with i and j counted from the first of ``labels``."""
        for row in rows:
            self._check_cells(row)
            i, j = (self.count(row, place, "an index") for place in (0, 1))
            for index in (i, j):
                if labels is not None and index not in labels:
                    span = f"{labels.start} to {labels.stop - 1}"
                    raise fault(self.path, row.line, f"index {index} is out of range; use {span}")
            first = labels[0] if labels else 0
            yield i - first, j - first, self.numbers.real(row.line, row.cells[2])

    def named_terms(self) -> Iterator[tuple[Hashable, Hashable, float]]:
        names = {cell for row in self.rows for cell in row.cells[:2]}
        for row in self.titles:  # A first term whose value is spoilt looks like a title.
            if len(row.cells) in (2, 3) and not names.isdisjoint(row.cells[:2]):
                self._check_cells(row)
                self.numbers.real(row.line, row.cells[2])
        check_names(self.path, (Row(line, cells[:2]) for line, cells in self.rows))
        for row in self.rows:
            self._check_cells(row)
            if not all(map(is_name, row.cells[:2])):
                message = "the variables are partly numbers and partly names; use one or the other"
                raise fault(self.path, row.line, message)
            yield row.cells[0], row.cells[1], self.numbers.real(row.line, row.cells[2])

    def check_count(self, header: Row, place: int, found: int, what: str) -> None:
        claimed = self.count(header, place, f"the number of {what}")
        if claimed != found:
            message = f"the header promises {claimed} {what}, and the file has {found}"
            raise fault(self.path, header.line, f"{message}; is it cut short, or the header wrong?")


def numbered_terms(
    path: str | Path, terms: LabelledTerms, labels: Sequence[Hashable] = ()
) -> tuple[Sequence[Hashable], list[tuple[int, int, float]]]:
    """Number the variables of the terms. By default the ``labels`` are those that occur."""
    labels = labels or in_order(label for term in terms for label in term[:2])
    if not 1 <= len(labels) <= MAX_VARIABLES:
        raise InputError(f"{path} has {len(labels)} variables; the limit is 1 to {MAX_VARIABLES}")
    place = {label: n for n, label in enumerate(labels)}
    return labels, [(place[u], place[v], value) for u, v, value in terms]


def labelled_quadratic(
    path: str | Path, terms: LabelledTerms, binary: bool, labels: Sequence[Hashable] = ()
) -> Quadratic:
    labels, numbered = numbered_terms(path, terms, labels)
    quadratic = Quadratic(labels, binary)
    for term in numbered:
        quadratic.add(*term)
    return quadratic
