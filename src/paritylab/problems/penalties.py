"""Turn linear constraints on bits into penalties, so that the best state meets them if any does.

A constraint is scaled to whole numbers, so that it can only be missed by 1 or more. Its penalty is
the square of that miss, with slack bits to take up the room that an inequality leaves. The weight
of the penalties exceeds all that the objective can gain.
"""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count, islice

import numpy as np

from paritylab.problems.constraints import Constraint
from paritylab.problems.problem import MAX_VARIABLES, Problem, checked_problem
from paritylab.problems.quadratic import Quadratic
from paritylab.support.errors import InputError

_LARGEST_SUM, _FINEST_FRACTION = 10**9, 10**6
MAX_PRODUCTS = 10**8


def _fraction(value: float) -> Fraction:
    """0.1 is a tenth, and 0.3333333333333333 a third."""
    near = Fraction(value).limit_denominator(_FINEST_FRACTION)
    return near if abs(near - value) <= 1e-14 * abs(value) else Fraction(value)


def whole_constraint(
    name: str, weights: Mapping[int, float], low: float, high: float
) -> Constraint | None:
    """With the tightest bounds in whole numbers, or None if every state meets it."""
    exact = {variable: _fraction(value) for variable, value in weights.items() if value}
    common = math.lcm(*(value.denominator for value in exact.values()))
    scale = Fraction(common, math.gcd(*(int(value * common) for value in exact.values())) or 1)
    whole = [int(value * scale) for value in exact.values()]
    if sum(map(abs, whole)) > _LARGEST_SUM:
        raise InputError(
            f"in whole numbers, the coefficients of the constraint {name[:40]} add up to more than "
            f"{_LARGEST_SUM:,}; round them to fewer digits"
        )
    least, most = sum(w for w in whole if w < 0), sum(w for w in whole if w > 0)
    low, high = (min(max(bound, -1e300), 1e300) for bound in (low, high))
    lowest = max(least, math.ceil(_fraction(low) * scale))
    highest = min(most, math.floor(_fraction(high) * scale))
    if lowest > highest:
        raise InputError(f"no bits can meet the constraint {name[:40]}; correct it")
    is_idle = (lowest, highest) == (least, most)
    return None if is_idle else Constraint(name, tuple(exact), tuple(whole), lowest, highest)


def _slack_weights(constraint: Constraint) -> list[int]:
    """Their sums are the numbers from 0 to the room. A room of 1 needs no slack."""
    room = constraint.high - constraint.low
    powers = [1 << n for n in range(room.bit_length() - 1)]
    return [*powers, room - sum(powers)] if room > 1 else []


def _slack_labels(taken: Sequence[Hashable]) -> Iterator[str]:
    known = set(taken)
    return (label for n in count() if (label := f"slack{n}") not in known)


def penalised(objective: Quadratic, constraints: Sequence[Constraint]) -> Problem:
    """The problem of an objective over bits, whose own variables are followed by the slack."""
    slacks, own = list(map(_slack_weights, constraints)), len(objective.labels)
    more = sum(map(len, slacks))
    if own + more > MAX_VARIABLES:
        raise InputError(
            f"with {more:,} slack bits for its inequalities it has {own + more:,} variables, past "
            f"the limit of {MAX_VARIABLES}; use a smaller problem"
        )
    sizes = (len(c.variables) + len(slack) for c, slack in zip(constraints, slacks, strict=True))
    if sum(size**2 for size in sizes) > MAX_PRODUCTS:
        raise InputError(
            f"squared, its constraints pass the limit of {MAX_PRODUCTS:,} products; use fewer"
        )
    labels = [*objective.labels, *islice(_slack_labels(objective.labels), more)]
    total = Quadratic(labels, True, objective.offset, objective.maximize)
    total.linear[:own], total.pairs[:own, :own] = objective.linear, objective.pairs
    span = np.abs(objective.linear).sum() + np.abs(objective.pairs).sum() / 2
    alone, weight = total.problem(), 2.0 ** math.frexp(span or 0.5)[1]
    _add_penalties(total, constraints, [-weight if total.maximize else weight] * len(constraints))
    problem = total.problem()
    problem.constraints, problem.slack = tuple(constraints), more
    problem.without_penalties = alone if constraints else None
    return problem


def _with_places(constraints: Sequence[Constraint], K: int) -> Iterator[tuple[Constraint, range]]:
    """Each constraint, and where its slack bits are among all K."""
    start = K - sum(len(_slack_weights(constraint)) for constraint in constraints)
    for constraint in constraints:
        places = range(start, start + len(_slack_weights(constraint)))
        yield constraint, places
        start = places.stop


def _add_penalties(
    total: Quadratic, constraints: Sequence[Constraint], weights: list[float]
) -> None:
    placed = _with_places(constraints, len(total.labels))
    for (constraint, slack), weight in zip(placed, weights, strict=True):
        places = [*constraint.variables, *slack]
        w = np.array([*constraint.weights, *(-s for s in _slack_weights(constraint))], float)
        # With t = Σ w·bit, (t − a)(t − b) is zero at t = a and t = b, and else at least 1.
        a, b = constraint.low, constraint.low if slack else constraint.high
        total.pairs[np.ix_(places, places)] += 2 * weight * (np.outer(w, w) - np.diag(w * w))
        total.linear[places] += weight * w * (w - a - b)
        total.offset += weight * a * b


def softened(problem: Problem, strength: float) -> Problem:
    """With weaker penalties, which a search can cross. Its best state need not be feasible.

    At a ``strength`` of 1, to miss a constraint by a typical weight costs a typical flip's gain.
    """
    total = Quadratic.energy_of(checked_problem(problem.without_penalties))
    gains = np.hypot(total.linear, np.linalg.norm(total.pairs, axis=1))
    gain = float(gains[gains > 0].mean()) if gains.any() else 1.0
    weights = [
        strength * gain / float(np.square(c.weights, dtype=float).mean())
        for c in problem.constraints
    ]
    _add_penalties(total, problem.constraints, weights)
    return total.problem()


def with_best_slack(problem: Problem, states: np.ndarray) -> np.ndarray:
    """The states (n, K), with the slack bits that make their penalties least."""
    bits = problem.own_values(states).astype(np.int64)
    for constraint, slack in _with_places(problem.constraints, problem.K):
        left = bits[:, list(constraint.variables)] @ constraint.weights - constraint.low
        for weight, place in sorted(zip(_slack_weights(constraint), slack, strict=True))[::-1]:
            bits[:, place] = left >= weight
            left -= weight * bits[:, place]
    return (1 - 2 * bits).astype(np.int8)
