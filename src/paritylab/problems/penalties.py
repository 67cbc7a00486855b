"""Turn constraints into penalties, so that an Ising problem stands for a constrained one.

The penalty of a constraint in whole numbers is the square of the amount by which a state misses it.
Slack bits take up the room that an inequality leaves. By default the weight of the penalties
exceeds all that the objective can gain, so the ground state is feasible if any state is.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import combinations, combinations_with_replacement, count, islice

import numpy as np

from paritylab.problems.constraints import Constraint, bit_of, product_of
from paritylab.problems.model import Model, Penalty, Variable, slack_weights
from paritylab.problems.problem import Problem
from paritylab.problems.quadratic import Quadratic
from paritylab.problems.terms import MAX_TERMS, MAX_VARIABLES, Term
from paritylab.support.errors import InputError

MAX_PRODUCTS = 10**8


class BitPolynomial:
    """A sum of products of literals. Products of up to two plain bits are kept in a matrix."""

    def __init__(self, labels: Sequence[Hashable], terms: Mapping[Term, float]) -> None:
        self.quadratic = Quadratic(labels, binary=True)
        self.others: dict[Term, float] = defaultdict(float)
        self._expanded = 0
        for product, value in terms.items():
            self.add(product, value)

    def add(self, product: Term, value: float) -> None:
        if not product:
            self.quadratic.offset += value
        elif len(product) <= 2 and min(product) >= 0:
            self.quadratic.add(product[0], product[-1], value)
        else:
            self._expanded += 0 if product in self.others else 2 ** len(product)
            self.others[product] += value
        if self._expanded > MAX_TERMS:
            raise InputError(
                f"over spins the model would pass the limit of {MAX_TERMS:,} terms, since a "
                "product of n bits has 2^n; use shorter products and clauses"
            )

    def span(self) -> float:
        """Bound the difference between the values of any two states."""
        dense = np.abs(self.quadratic.linear).sum() + np.abs(self.quadratic.pairs).sum() / 2
        return float(dense) + sum(map(abs, self.others.values()))

    def problem(self, maximize: bool, binary: bool) -> Problem:
        self.quadratic.maximize = maximize
        problem = self.quadratic.problem()
        if not self.others and binary:
            return problem
        sign = -1 if maximize else 1
        terms = defaultdict(float, {(): problem.offset, **problem.terms})
        for term, value in product_terms(self.others.items()).items():
            terms[term] += sign * value
        return Problem.over_spins(terms, problem.labels, binary, maximize)


def product_terms(products: Iterable[tuple[Sequence[int], float]]) -> dict[Term, float]:
    """Expand a sum of products of literals over spins. A bit is (1 − Z)/2."""
    terms: dict[Term, float] = defaultdict(float)
    for literals, value in products:
        signs = {bit_of(literal): -1 if literal >= 0 else 1 for literal in literals}
        share = value / 2 ** len(signs)
        for order in range(len(signs) + 1):
            for term in combinations(sorted(signs), order):
                terms[term] += share * math.prod(map(signs.__getitem__, term))
    return terms


def placed_penalties(rows: Iterable[Constraint], first_slack: int) -> tuple[Penalty, ...]:
    """Give each row the next free slack bits."""
    places = count(first_slack)
    return tuple(Penalty(row, tuple(islice(places, len(slack_weights(row))))) for row in rows)


def add_penalty(total: BitPolynomial, penalty: Penalty, weight: float) -> None:
    """Add weight·(t − a)(t − b), where t is the activity minus the slack.

    That is zero at t = a and at t = b, and at least the weight at any other whole number.
    """
    row, slack = penalty
    products = [*row.products, *((bit,) for bit in slack)]
    w = np.array([*row.weights, *(-size for size in slack_weights(row))], float)
    a = row.low
    b = row.low if slack else row.high
    total.add((), weight * a * b)
    if row.is_linear:
        bits = [product[0] for product in products]
        total.quadratic.pairs[np.ix_(bits, bits)] += 2 * weight * (np.outer(w, w) - np.diag(w * w))
        total.quadratic.linear[bits] += weight * w * (w - a - b)
        return
    for i, j in combinations_with_replacement(range(len(products)), 2):
        if product := product_of(products[i] + products[j]):
            total.add(product, weight * w[i] * (w[i] - a - b if i == j else 2 * w[j]))


def default_weight(objective: BitPolynomial) -> float:
    """Take the smallest power of two that exceeds all that the objective can gain."""
    return 2.0 ** math.frexp(objective.span() or 0.5)[1]


def _check_size(bits: int, slack: int, penalties: Sequence[Penalty]) -> None:
    if bits + slack > MAX_VARIABLES:
        raise InputError(
            f"with {slack:,} slack bits for its inequalities, the model has {bits + slack:,} "
            f"variables, past the limit of {MAX_VARIABLES}; use a smaller problem"
        )
    if sum((len(row.products) + len(own)) ** 2 for row, own in penalties) > MAX_PRODUCTS:
        raise InputError(
            f"the squared constraints pass the limit of {MAX_PRODUCTS:,} products; use fewer"
        )


def penalised(
    labels: Sequence[Hashable],
    variables: Sequence[Variable],
    objective: Mapping[Term, float],
    constraints: Sequence[tuple[Constraint, Constraint]],
    maximize: bool,
    weight: float | None,
) -> Problem:
    """Build the Problem of an objective over the bits that have these labels.

    Each constraint comes with its form in whole numbers.
    """
    penalties = placed_penalties((row for _, row in constraints), len(labels))
    slack = sum(len(penalty.slack) for penalty in penalties)
    _check_size(len(labels), slack, penalties)
    # A model whose variables are all spins keeps that vartype.
    binary = not all(variable.weights == (-2,) for variable in variables)
    alone = BitPolynomial(labels, objective)
    if not constraints and [variable.label for variable in variables] == list(labels):
        return alone.problem(maximize, binary)

    taken = {*labels, *(variable.label for variable in variables)}
    free_labels = (label for n in count() if (label := f"slack{n}") not in taken)
    total = BitPolynomial([*labels, *islice(free_labels, slack)], objective)
    weight = default_weight(alone) if weight is None else weight
    with np.errstate(over="ignore", invalid="ignore"):
        for penalty in penalties:
            add_penalty(total, penalty, -weight if maximize else weight)
        if not total.span() < 1e290:
            raise InputError(
                "the penalties are so large that energies overflow; lower their weight"
            )
    problem = total.problem(maximize, binary)
    stated = tuple(constraint for constraint, _ in constraints)
    problem.model = Model(alone.problem(maximize, binary), tuple(variables), stated, penalties)
    return problem
