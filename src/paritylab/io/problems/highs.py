"""Let HiGHS parse an LP or MPS text, and collect its model and all its complaints."""

import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from paritylab.io.text.cells import doubt, fault
from paritylab.problems.programs import Column, Domain, Program, ProgramRow
from paritylab.problems.terms import Term
from paritylab.support.errors import InputError

_SMALLEST_COEFFICIENT = 1e-12  # HiGHS drops smaller ones, and this is the least that it allows.
_OPTIONS = {
    "log_to_console": False,
    "small_matrix_value": _SMALLEST_COEFFICIENT,
    "large_matrix_value": float("inf"),
    "infinite_cost": float("inf"),
}
_ENTRY = re.compile(r"^(?:ERROR|WARNING): *(.*)((?:\n(?: +-->|[ \d]+[|=]).*)*)", re.MULTILINE)
# A repeated variable is summed, which is what the format means by it.
_HARMLESS = re.compile(r"appears more than once in this (constraint|objective)")
_DROPPED_NUMBERS = "at/below tolerance"


class Complaint(NamedTuple):
    """An error or a warning of HiGHS. ``line`` is one of the parsed text, or 0 if it names none."""

    cause: str
    cure: str
    line: int


@dataclass
class Parsed:
    """The result of parsing. ``model`` is HiGHS's own, or None if HiGHS refused the text."""

    model: Any
    complaints: list[Complaint]
    has_dropped_numbers: bool


def _complaint(cause: str, details: str) -> Complaint:
    line, cure = re.search(r"-->.*:(\d+):\d+", details), re.search(r"= help: (.*)", details)
    return Complaint(cause.strip(), cure[1] if cure else "", int(line[1]) if line else 0)


def parse(text: str, ending: str) -> Parsed:
    """Parse the text through a temporary file, since HiGHS reads only files with known endings."""
    import highspy

    with tempfile.TemporaryDirectory(prefix="paritylab-") as folder:
        file, log = Path(folder, f"model{ending}"), Path(folder, "log")
        file.write_text(text, "utf-8", "replace")
        highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            highs.setOptionValue(option, value)
        highs.setOptionValue("log_file", str(log))
        is_refused = highs.readModel(str(file)) == highspy.HighsStatus.kError
        highs.setOptionValue("log_file", "")
        printed = log.read_text("utf-8", "replace").replace(str(file), "the file")
    entries = [_complaint(*entry) for entry in _ENTRY.findall(printed)]
    dropped = [entry for entry in entries if _DROPPED_NUMBERS in entry.cause]
    complaints = [e for e in entries if e not in dropped and not _HARMLESS.search(e.cause)]
    if is_refused and not complaints:
        complaints = [Complaint("HiGHS cannot read the file", "", 0)]
    return Parsed(None if is_refused else highs.getModel(), complaints, bool(dropped))


def _columns(path: str | Path, lp: Any, lines: Mapping[str, int]) -> list[Column]:
    names = list(lp.col_names_)
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * len(names)
    columns = []
    for name, kind, low, high in zip(names, kinds, lp.col_lower_, lp.col_upper_, strict=True):
        if kind not in ("kContinuous", "kInteger"):
            message = f"the variable {name[:40]} is semi-continuous; model it with a binary switch"
            raise fault(path, lines.get(name, 1), message)
        domain = Domain.INTEGER if kind == "kInteger" else Domain.CONTINUOUS
        columns.append(Column(name, domain, float(low), float(high), lines.get(name, 0)))
    return columns


def _entries(matrix: Any) -> list[tuple[int, int, float]]:
    """List the row, the column and the value of each entry of a matrix stored by columns."""
    starts, rows, values = list(matrix.start_), list(matrix.index_), list(matrix.value_)
    return [
        (rows[k], column, values[k])
        for column in range(len(starts) - 1)
        for k in range(starts[column], starts[column + 1])
    ]


def _objective(model: Any) -> dict[Term, float]:
    """Convert HiGHS's objective c + a·x + x·Q·x/2, which stores one triangle of Q."""
    terms: dict[Term, float] = {(): float(model.lp_.offset_)}
    terms |= {(n,): float(cost) for n, cost in enumerate(model.lp_.col_cost_)}
    for i, j, value in _entries(model.hessian_):
        terms[j, i] = value / 2 if i == j else value
    return terms


def program_of(path: str | Path, parsed: Parsed, column_lines: Mapping[str, int]) -> Program:
    """Convert a model that HiGHS has read without a complaint. The rows have no lines yet."""
    lp = parsed.model.lp_
    names = list(lp.row_names_) or [""] * lp.num_row_
    rows = [
        ProgramRow(name, {}, float(low), float(high))
        for name, low, high in zip(names, lp.row_lower_, lp.row_upper_, strict=True)
    ]
    for row, column, value in _entries(lp.a_matrix_):
        rows[row].terms[column,] = value
    objective = _objective(parsed.model)
    if parsed.has_dropped_numbers:
        cause = f"HiGHS reads coefficients of {_SMALLEST_COEFFICIENT:g} or less as zero"
        sizes = [abs(value) for term, value in objective.items() if term]
        if max(sizes, default=0) < 1e-6:
            raise InputError(f"{path}: {cause}; scale the model up")
        doubt(path, f"{cause}; scale the model up if they matter")
    columns = _columns(path, lp, column_lines)
    return Program(str(path), columns, objective, rows, lp.sense_.name == "kMaximize")
