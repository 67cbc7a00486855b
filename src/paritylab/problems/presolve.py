"""Prepare a program for its encoding in bits: remove helper variables, and bound the integers.

Modelling tools add continuous variables that are no part of the answer. A constant in the objective
becomes a variable that is fixed at 1, and a constraint with two bounds becomes an equality with a
range variable. Both kinds can be removed exactly. Any other continuous variable is refused.
"""

import math

from paritylab.problems.constraints import FEASIBILITY_TOLERANCE, bit_of
from paritylab.problems.programs import Column, Domain, Program, ProgramRow

# A bound beyond this counts as missing. dimod writes 2^53 − 1 for an integer that has none.
LARGEST_INTEGER = 10**9
_BOUND_ROUNDS = 20


def _rows_of_continuous(program: Program) -> dict[int, list[ProgramRow]]:
    rows: dict[int, list[ProgramRow]] = {
        n: [] for n, column in enumerate(program.columns) if column.domain is Domain.CONTINUOUS
    }
    for row in program.rows if rows else ():
        for n in {bit_of(v) for term in row.terms for v in term} & rows.keys():
            rows[n].append(row)
    return rows


def _fix_by_equality(program: Program, n: int, rows: list[ProgramRow]) -> None:
    """Fix the column if a row such as `constant = 1` states its value."""
    column = program.columns[n]
    for row in rows:
        if row.terms.keys() == {(n,)} and row.low == row.high:
            value = row.low / row.terms[n,]
            if column.low <= value <= column.high:
                column.low = column.high = value


def _times(factor: float, column: Column) -> tuple[float, float]:
    """Give the least and the greatest value of factor·column."""
    ends = factor * column.low, factor * column.high
    return min(ends), max(ends)


def remove_helpers(program: Program) -> None:
    """Fold slack and range variables into the bounds of their rows. Constants stay, as fixed."""
    continuous = _rows_of_continuous(program)
    in_objective = {v for term in program.objective for v in term}
    equalities = {id(row) for row in program.rows if row.low == row.high}
    for n, rows in continuous.items():
        _fix_by_equality(program, n, rows)
    for n, rows in continuous.items():
        column = program.columns[n]
        if column.low == column.high and math.isfinite(column.low):
            continue
        is_slack = (
            n not in in_objective
            and column.low < column.high
            and len(rows) == 1
            and id(rows[0]) in equalities
            and [term for term in rows[0].terms if n in term] == [(n,)]
        )
        if not is_slack:
            raise program.fault(
                column.line,
                f"the variable {str(column.name)[:40]} is real, and a continuous variable cannot "
                "be encoded in spins; declare it binary or integer",
            )
        least, most = _times(rows[0].terms.pop((n,)), column)
        rows[0].low -= most
        rows[0].high -= least
        column.low = column.high = 0


def _derive_bounds(program: Program, row: ProgramRow, unbounded: set[int]) -> None:
    """Tighten the bounds of the unbounded columns in a linear row, by those of the others."""
    ranges = {n: _times(factor, program.columns[n]) for (n,), factor in row.terms.items()}
    for n in unbounded & ranges.keys():
        column = program.columns[n]
        factor = row.terms[n,]
        most = row.high - sum(least for other, (least, _) in ranges.items() if other != n)
        least = row.low - sum(most for other, (_, most) in ranges.items() if other != n)
        low, high = sorted([least / factor, most / factor])
        margin = FEASIBILITY_TOLERANCE / abs(factor)
        column.low = max(column.low, low - margin)
        column.high = min(column.high, high + margin)
        _round_bounds(column)


def _round_bounds(column: Column) -> None:
    low = min(column.low - FEASIBILITY_TOLERANCE, LARGEST_INTEGER + 1)
    high = max(column.high + FEASIBILITY_TOLERANCE, -LARGEST_INTEGER - 1)
    column.low = math.ceil(low) if low > -LARGEST_INTEGER - 1 else -math.inf
    column.high = math.floor(high) if high < LARGEST_INTEGER + 1 else math.inf


def bound_integers(program: Program) -> None:
    """Give each integer whole bounds. A bound that is missing is derived from the linear rows."""
    integers = {n: c for n, c in enumerate(program.columns) if c.domain is Domain.INTEGER}
    for column in integers.values():
        _round_bounds(column)
    unbounded = {n for n, column in integers.items() if math.isinf(column.high - column.low)}
    linear = [row for row in program.rows if all(len(term) == 1 for term in row.terms)]
    for _ in range(_BOUND_ROUNDS if unbounded else 0):
        before = [(integers[n].low, integers[n].high) for n in unbounded]
        for row in linear:
            _derive_bounds(program, row, unbounded)
        if before == [(integers[n].low, integers[n].high) for n in unbounded]:
            break
    for column in integers.values():
        name = str(column.name)[:40]
        if math.isinf(column.high - column.low):
            raise program.fault(
                column.line,
                f"the integer {name} has no bounds within ±{LARGEST_INTEGER:,}, and none follow "
                "from the constraints; give it a lower and an upper bound",
            )
        if column.low > column.high:
            message = f"no whole number lies within the bounds of {name}; correct them"
            raise program.fault(column.line, message)
