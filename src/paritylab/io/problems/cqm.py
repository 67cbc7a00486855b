"""Read dimod's ConstrainedQuadraticModel from memory. This module does not import dimod."""

import math
from collections import defaultdict
from typing import Any

from paritylab.problems.programs import Column, Domain, Program, ProgramRow
from paritylab.problems.terms import Term

_DOMAINS = {"SPIN": Domain.SPIN, "REAL": Domain.CONTINUOUS}


def _terms(expression: Any, places: dict[Any, int]) -> dict[Term, float]:
    terms: dict[Term, float] = defaultdict(float)
    for label, bias in expression.iter_linear():
        terms[places[label],] += float(bias)
    for u, v, bias in expression.iter_quadratic():
        terms[tuple(sorted((places[u], places[v])))] += float(bias)
    return dict(terms)


def program_of_cqm(cqm: Any) -> Program:
    places = {label: n for n, label in enumerate(cqm.variables)}
    columns = [
        Column(
            label,
            _DOMAINS.get(cqm.vartype(label).name, Domain.INTEGER),
            float(cqm.lower_bound(label)),
            float(cqm.upper_bound(label)),
        )
        for label in places
    ]
    objective = _terms(cqm.objective, places) | {(): float(cqm.objective.offset)}
    program = Program("the model", columns, objective)
    for label, comparison in cqm.constraints.items():
        if comparison.lhs.is_soft():
            raise program.fault(
                0,
                f"the constraint {str(label)[:40]} is soft; add it without a weight, or add its "
                "penalty to the objective",
            )
        bound = float(comparison.rhs - comparison.lhs.offset)
        sense = comparison.sense.value
        low = -math.inf if sense == "<=" else bound
        high = math.inf if sense == ">=" else bound
        program.rows.append(ProgramRow(str(label), _terms(comparison.lhs, places), low, high))
    return program
