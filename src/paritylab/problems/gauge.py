"""A problem in another gauge, in which some of its spins are flipped."""

import numpy as np

from paritylab.problems.constraints import gauged_literals
from paritylab.problems.model import Model, Penalty
from paritylab.problems.problem import Problem


def gauged(problem: Problem, gauge: np.ndarray) -> Problem:
    """Build the problem that has at Z ∘ gauge the energy, objective and feasibility of Z."""
    rows, values = problem.term_arrays
    terms = dict(zip(problem.terms, (values * rows.products(gauge)).tolist(), strict=True))
    terms[()] = problem.offset
    result = Problem.over_spins(terms, problem.labels, problem.binary, problem.maximize)
    if model := problem.model:
        result.model = Model(
            gauged(model.objective, gauge),
            tuple(v._replace(literals=gauged_literals(v.literals, gauge)) for v in model.variables),
            tuple(constraint.gauged(gauge) for constraint in model.constraints),
            tuple(
                Penalty(row.gauged(gauge), gauged_literals(slack, gauge))
                for row, slack in model.penalties
            ),
        )
    return result
