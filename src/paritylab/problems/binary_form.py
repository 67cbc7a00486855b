"""Write an integer program in bits, and make a Problem of it."""

import math
import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import product
from numbers import Real

from paritylab.problems.constraints import Constraint, bit_of, product_of
from paritylab.problems.model import Variable, counting_weights
from paritylab.problems.penalties import penalised
from paritylab.problems.presolve import bound_integers, remove_helpers
from paritylab.problems.problem import Problem
from paritylab.problems.programs import Column, Domain, Program, ProgramRow
from paritylab.problems.terms import MAX_VARIABLES, Term
from paritylab.problems.whole_numbers import whole_form
from paritylab.support.errors import InputError


def checked_penalty_weight(value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"penalty_weight must be a finite number above 0, not {value!r}")
    return float(value)


def _is_bit(column: Column) -> bool:
    return column.domain is Domain.INTEGER and column.low >= 0 and column.high <= 1


class _Bits:
    """The bits of a program's columns. An integer is its lower bound plus weighted bits."""

    def __init__(self, program: Program) -> None:
        self.labels: list[Hashable] = []
        self.variables: list[Variable] = []
        self._sums: list[list[tuple[Term, float]]] = []
        self._taken = {column.name for column in program.columns}
        discrete = [column for column in program.columns if column.domain is not Domain.CONTINUOUS]
        self._only_spins = all(column.domain is Domain.SPIN for column in discrete)
        for column in program.columns:
            if column.domain is Domain.CONTINUOUS:  # Only constants are left.
                self._sums.append([((), column.low)])
            else:
                self._add(column)

    def _add(self, column: Column) -> None:
        weights: tuple[int, ...]
        if column.domain is Domain.SPIN:
            base = 1
            weights = (-2,)
        elif _is_bit(column):
            base = 0
            weights = (1,)
        else:
            base = int(column.low)
            weights = counting_weights(int(column.high - column.low))
        bits = tuple(range(len(self.labels), len(self.labels) + len(weights)))
        if _is_bit(column) or self._only_spins:
            self.labels.append(column.name)
        else:
            self.labels += [self._free_label(f"{column.name}_bit{n}") for n in range(len(bits))]
        self.variables.append(Variable(column.name, base, bits, weights))
        weighted: list[tuple[Term, float]] = [((b,), w) for b, w in zip(bits, weights, strict=True)]
        self._sums.append([((), base), *weighted] if base else weighted)

    def _free_label(self, label: str) -> str:
        while label in self._taken:
            label += "_"
        self._taken.add(label)
        return label

    def _sum_of(self, column: int) -> list[tuple[Term, float]]:
        if column >= 0:
            return self._sums[column]
        (((bit,), _),) = self._sums[bit_of(column)]
        return [((~bit,), 1)]

    def expanded(self, terms: Mapping[Term, float]) -> dict[Term, float]:
        """Multiply a polynomial of the columns out into products of literals."""
        result: dict[Term, float] = defaultdict(float)
        for term, value in terms.items():
            for factors in product(*map(self._sum_of, term)):
                literals = product_of(literal for own, _ in factors for literal in own)
                if literals is not None:
                    result[literals] += value * math.prod(weight for _, weight in factors)
        return result

    def constraint(self, row: ProgramRow) -> Constraint:
        terms = self.expanded(row.terms)
        constant = terms.pop((), 0.0)
        terms = {literals: value for literals, value in terms.items() if value}
        return Constraint(
            row.name, tuple(terms), tuple(terms.values()), row.low - constant, row.high - constant
        )


def _all_rows(program: Program) -> Iterator[ProgramRow]:
    """Yield the program's rows, after one more row for each bit that its bounds fix."""
    for n, column in enumerate(program.columns):
        if _is_bit(column) and column.low == column.high:
            name = f"on the bounds of {column.name}"
            yield ProgramRow(name, {(n,): 1}, column.low, column.high, column.line)
    yield from program.rows


def _constraints(program: Program, bits: _Bits) -> Iterator[tuple[Constraint, Constraint]]:
    """Yield each constraint that some state misses, and its form in whole numbers."""
    has_warned = False
    for row in _all_rows(program):
        constraint = bits.constraint(row)
        name = row.name[:40]
        (least, most), (low, high) = constraint.extremes, constraint.limits
        if low <= least and most <= high:
            continue
        form = whole_form(constraint) if low <= most and least <= high else None
        if form is None or form.row.low > form.row.high:
            raise program.fault(row.line, f"no bits can meet the constraint {name}; correct it")
        if form.leeway and not has_warned:
            has_warned = True
            warnings.warn(
                f"{program.place(row.line)}: the penalty of the constraint {name} has rounded "
                f"coefficients, and may spare a state that misses it by up to {form.leeway:.2g}; "
                "feasibility is still judged on your numbers; fewer digits give an exact penalty",
                stacklevel=4,
            )
        yield constraint, form.row


def _check_numbers(program: Program) -> None:
    """Refuse numbers that are not finite, and drop the terms whose coefficient is zero."""
    if not sum(map(abs, program.objective.values())) < 1e250:
        raise program.fault(0, "a number of the objective is too large or not finite; correct it")
    program.objective = {term: value for term, value in program.objective.items() if value}
    for row in program.rows:
        has_nan_bound = math.isnan(row.low) or math.isnan(row.high)
        if has_nan_bound or not sum(map(abs, row.terms.values())) < 1e250:
            message = f"the constraint {row.name[:40]} has a number that is not finite; correct it"
            raise program.fault(row.line, message)
        row.terms = {term: value for term, value in row.terms.items() if value}


def problem_of_program(program: Program, penalty_weight: float | None) -> Problem:
    """Encode the program, which is changed on the way. None stands for the default weight."""
    _check_numbers(program)
    remove_helpers(program)
    bound_integers(program)
    bits = _Bits(program)
    if not bits.labels:
        raise program.fault(0, "the model has no variable that is free to change; check it")
    if len(bits.labels) > MAX_VARIABLES:
        raise program.fault(
            0,
            f"the variables need {len(bits.labels):,} bits, past the limit of {MAX_VARIABLES}; use "
            "a smaller problem, or tighter bounds",
        )
    constraints = list(_constraints(program, bits))
    objective = bits.expanded(program.objective)
    try:
        return penalised(
            bits.labels, bits.variables, objective, constraints, program.maximize, penalty_weight
        )
    except InputError as error:
        raise program.fault(0, str(error)) from None
