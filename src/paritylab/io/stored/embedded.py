"""Store a whole problem in the header of a file of anneals, so that the file stands alone."""

from typing import Any

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.io.labels import as_label, plain_label
from paritylab.io.stored import parquet
from paritylab.io.stored.models import (
    MODEL_FORMAT,
    constraint_of_data,
    model_data,
    model_of_data,
    problem_of_terms,
    terms_data,
)
from paritylab.problems.model import Model, Variable
from paritylab.problems.penalties import (
    BitPolynomial,
    add_penalty,
    default_weight,
    placed_penalties,
)
from paritylab.problems.problem import Problem, checked_problem
from paritylab.problems.quadratic import Quadratic
from paritylab.support.checks import whole
from paritylab.support.errors import InputError

MAX_TERMS = 200_000


def problem_header(encoding: Encoding) -> parquet.Header:
    """Describe the problem. One with more than ``MAX_TERMS`` terms gets only its digest."""
    problem = checked_problem(encoding.problem)
    header: parquet.Header = {"problem": problem.digest, "K": problem.K}
    if len(problem.terms) <= MAX_TERMS:
        header["whole problem"] = {
            "terms": terms_data(problem),
            "labels": plain_label(problem.labels),
            "binary": problem.binary,
            "maximize": problem.maximize,
        }
        if problem.model:
            header["format"] = MODEL_FORMAT
            header["whole problem"]["model"] = model_data(problem.model)
    return header


def embedded_problem(reader: parquet.Reader) -> Problem | None:
    data = reader.header.get("whole problem")
    if data is None:
        return None
    try:
        labels = list(map(as_label, data["labels"]))
        problem = problem_of_terms(data["terms"], labels, data["binary"], data["maximize"])
        if "model" in data:
            problem.model = model_of_data(data["model"], problem)
        elif data.get("constraints"):
            slack = whole("slack", data["slack"], 0, problem.K - 1)
            problem.model = _model_of_format_3(data["constraints"], slack, problem)
        return problem
    except (ValueError, TypeError, LookupError):
        raise InputError(f"{reader.path} is damaged; anneal again") from None


def _model_of_format_3(constraints: Any, slack: int, problem: Problem) -> Model:
    """Rebuild a model of which only the linear constraints were stored, in whole numbers.

    The objective is the energy without the penalties. Their weight was the default one, so it is
    the power of two at which the objective that is left has that same default weight.
    """
    bits = problem.K - slack
    rows = tuple(
        constraint_of_data([name, [[v] for v in variables], *rest], bits)
        for name, variables, *rest in constraints
    )
    penalties = placed_penalties(rows, bits)
    unit = BitPolynomial(problem.labels, {})
    for penalty in penalties:
        add_penalty(unit, penalty, 1)
    energy = Quadratic.energy_of(problem)
    sign = -1 if problem.maximize else 1

    def objective(weight: float, size: int) -> BitPolynomial:
        left = BitPolynomial(problem.labels[:size], {})
        penalty = unit.quadratic
        left.quadratic.offset = sign * (energy.offset - weight * penalty.offset)
        left.quadratic.linear = sign * (energy.linear - weight * penalty.linear)[:size]
        left.quadratic.pairs = sign * (energy.pairs - weight * penalty.pairs)[:size, :size]
        return left

    def misfit(weight: float) -> float:
        return abs(np.log2(default_weight(objective(weight, problem.K)) / weight))

    estimate = default_weight(objective(0, problem.K)) / default_weight(unit)
    weight = min((estimate * 2.0**n for n in (0, 1, -1, 2, -2, *range(3, 12))), key=misfit)
    variables = (Variable(label, 0, (n,), (1,)) for n, label in enumerate(problem.labels[:bits]))
    alone = objective(weight, bits).problem(problem.maximize, binary=True)
    return Model(alone, tuple(variables), rows, penalties)
