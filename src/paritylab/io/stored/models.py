"""Convert a problem's terms and its user's model to plain data, for the headers of stored files."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from paritylab.io.labels import as_label, plain_label
from paritylab.problems.constraints import Constraint, bit_of
from paritylab.problems.model import Model, Penalty, Variable, slack_weights
from paritylab.problems.problem import Problem, check_size
from paritylab.problems.terms import Term

# A file with a model is of this version. Earlier releases would count its penalties as objective.
MODEL_FORMAT = 4


def terms_data(problem: Problem) -> list[tuple[Term, float]]:
    return [((), problem.offset), *problem.terms.items()]


def problem_of_terms(
    data: Any, labels: Sequence[Hashable], binary: bool, maximize: bool
) -> Problem:
    check_size(len(labels))
    return Problem.over_spins(
        {tuple(term): value for term, value in data}, labels, binary, maximize
    )


def _constraint_data(constraint: Constraint) -> list[Any]:
    """Describe a constraint. JSON has no infinity, so a missing bound becomes null."""
    bounds = [bound if np.isfinite(bound) else None for bound in (constraint.low, constraint.high)]
    return [constraint.name, constraint.products, constraint.weights, *bounds]


def model_data(model: Model) -> dict[str, Any]:
    return {
        "bits": model.objective.K,
        "objective": terms_data(model.objective),
        "variables": [[plain_label(label), *rest] for label, *rest in model.variables],
        "constraints": list(map(_constraint_data, model.constraints)),
        "penalties": [[_constraint_data(row), slack] for row, slack in model.penalties],
    }


def _literals(values: Any, bits: int) -> Term:
    if not all(type(value) is int and bit_of(value) < bits for value in values):
        raise ValueError("a literal is out of range")
    return tuple(values)


def constraint_of_data(data: Any, bits: int) -> Constraint:
    name, products, weights, low, high = data
    if not all(products) or not 0 < len(products) == len(np.array(weights, float)):
        raise ValueError("the products and the weights do not match")
    return Constraint(
        str(name),
        tuple(_literals(product, bits) for product in products),
        tuple(weights),
        -np.inf if low is None else float(low),
        np.inf if high is None else float(high),
    )


def model_of_data(data: Any, problem: Problem) -> Model:
    """Rebuild the problem's model. Damaged data raise ValueError, TypeError or LookupError."""
    bits = data["bits"]
    labels = problem.labels[:bits]
    penalties = tuple(
        Penalty(constraint_of_data(row, bits), _literals(slack, problem.K))
        for row, slack in data["penalties"]
    )
    if bits + sum(len(slack_weights(row)) for row, _ in penalties) != problem.K:
        raise ValueError("the slack bits do not match the penalties")
    # A file may hold the labels as text. A variable that is one bit has the label of that bit.
    by_text = {str(label): label for label in labels}
    variables = []
    for stored_label, base, literals, weights in data["variables"]:
        label = as_label(stored_label)
        label = label if label in labels else by_text.get(str(label), label)
        variables.append(Variable(label, int(base), _literals(literals, bits), tuple(weights)))
    return Model(
        problem_of_terms(data["objective"], labels, problem.binary, problem.maximize),
        tuple(variables),
        tuple(constraint_of_data(constraint, bits) for constraint in data["constraints"]),
        penalties,
    )
