"""The exact optimum of a problem: its best feasible state, found by trying all the user's bits."""

from typing import NamedTuple

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, popcount, shifted
from paritylab.problems.constraints import Constraint, bit_of
from paritylab.problems.costs import state_cost
from paritylab.problems.exhaustive import LOW_BITS, evaluate_block
from paritylab.problems.ground import MAX_EXACT, ground_state, is_quick_to_enumerate
from paritylab.problems.model import Model
from paritylab.problems.problem import Problem

_QUICK_STATES = 1.2e9


class Optimum(NamedTuple):
    """One optimal state with its best slack bits, and its cost.

    If no state is feasible, the cost is infinite and the spins mean nothing.
    """

    spins: np.ndarray
    cost: float


def is_enumerable(problem: Problem) -> bool:
    return problem.without_penalties.K <= MAX_EXACT


def is_quick_to_solve(problem: Problem) -> bool:
    """Estimate whether ``exact_optimum`` takes about a second or less. No clock decides that."""
    if problem.model is None:
        return is_quick_to_enumerate(problem)
    objective = problem.model.objective
    products = [len(c.products) for c in problem.constraints]
    work = 1 + (len(objective.terms) + sum(products)) / 600
    return is_enumerable(problem) and 2**objective.K * work <= _QUICK_STATES


def exact_optimum(problem: Problem) -> Optimum:
    """Find the optimum of a problem that ``is_enumerable``."""
    if problem.model is None:
        ground = ground_state(problem)
        return Optimum(ground.spins, ground.energy)
    spins = problem.model.with_best_slack(_best_feasible_state(problem.model))
    return Optimum(spins, state_cost(problem, spins))


class _BlockConstraints(NamedTuple):
    """The constraints, for states that are numbers. A block of states shares its high bits.

    Constraint c owns the products ``starts[c]`` to ``starts[c + 1]``. A product is 1 where the
    state's bits under its mask equal its pattern. Row ``tables[c]`` of ``low_sums`` holds, for each
    value of the low bits, the sum of those products that are ``tabled``.
    """

    starts: np.ndarray
    masks: np.ndarray
    patterns: np.ndarray
    weights: np.ndarray
    tabled: np.ndarray
    tables: np.ndarray
    low_sums: np.ndarray
    limits: np.ndarray


def _for_blocks(
    constraints: tuple[Constraint, ...], places: list[int], size: int
) -> _BlockConstraints:
    products = [product for constraint in constraints for product in constraint.products]
    masks = np.array([sum(1 << places[bit_of(v)] for v in own) for own in products], np.int64)
    patterns = np.array([sum(1 << places[v] for v in own if v >= 0) for own in products], np.int64)
    weights = np.array([w for constraint in constraints for w in constraint.weights], float)
    starts = np.cumsum([0, *(len(constraint.products) for constraint in constraints)])
    tabled, tables = np.zeros(len(masks), np.bool_), np.zeros(len(constraints), np.int64)
    low_sums = [np.zeros(size)]
    for c in range(len(constraints)):
        low = starts[c] + np.flatnonzero(masks[starts[c] : starts[c + 1]] < size)
        if len(low) > 1:
            tabled[low] = True
            tables[c] = len(low_sums)
            low_sums.append((np.arange(size)[:, None] & masks[low] == patterns[low]) @ weights[low])
    limits = np.array([constraint.limits for constraint in constraints]).reshape(-1, 2)
    return _BlockConstraints(
        starts, masks, patterns, weights, tabled, tables, np.array(low_sums), limits
    )


def _best_feasible_state(model: Model) -> np.ndarray:
    """Search the user's bits. Ties go to the state with +1 in the earliest places."""
    objective = model.objective
    bits = max(objective.K, 2)
    places = list(range(bits))[::-1][: objective.K]
    size = 1 << min(bits, LOW_BITS)
    masks = np.array([sum(1 << places[v] for v in term) for term in objective.terms], np.int64)
    order = np.argsort(masks % size, kind="stable")
    state = _search(
        masks[order],
        objective.term_arrays[1][order],
        _for_blocks(model.constraints, places, size),
        bits,
        objective.tolerance,
        np.empty(size),
        np.empty(size),
    )
    return (1 - 2 * (state >> np.array(places) & 1)).astype(np.int8)


@helper
def _lower_bound(masks: np.ndarray, coefficients: np.ndarray, high: int, size: int) -> float:
    """Bound a block's objective from below. Terms with the same low bits must be neighbours."""
    bound = joint = 0.0
    for t in range(len(masks)):
        joint += coefficients[t] * (1 - 2 * (popcount(masks[t] & high) & 1))
        low = masks[t] & (size - 1)
        if t + 1 == len(masks) or masks[t + 1] & (size - 1) != low:
            bound += -abs(joint) if low else joint
            joint = 0.0
    return bound


@helper
def _may_be_feasible(rows: _BlockConstraints, high: int, size: int) -> bool:
    """Check that the low bits could still bring each constraint's activity within its limits."""
    for c in range(len(rows.tables)):
        least = most = 0.0
        for p in range(rows.starts[c], rows.starts[c + 1]):
            weight = rows.weights[p] * ((high ^ rows.patterns[p]) & rows.masks[p] < size)
            is_open = rows.masks[p] & (size - 1) != 0
            least += min(weight, 0.0) if is_open else weight
            most += max(weight, 0.0) if is_open else weight
        if most < rows.limits[c, 0] or least > rows.limits[c, 1]:
            return False
    return True


@helper
def _strike_out(
    rows: _BlockConstraints, c: int, high: int, bar: float, values: Pointer, sums: np.ndarray
) -> int:
    """Make the values infinite where constraint c is missed, and count those below the bar."""
    size = len(sums)
    activity = pointer(sums)
    constant = 0.0
    low_sums = shifted(pointer(rows.low_sums), rows.tables[c] * size)
    for n in range(size):
        activity[n] = low_sums[n]
    for p in range(rows.starts[c], rows.starts[c + 1]):
        if rows.tabled[p] or (high ^ rows.patterns[p]) & rows.masks[p] >= size:
            continue
        mask = rows.masks[p] % size
        pattern = rows.patterns[p] % size
        weight = rows.weights[p]
        constant += 0.0 if mask else weight
        for n in range(size if mask else 0):
            activity[n] += weight if n & mask == pattern else 0.0
    least = rows.limits[c, 0] - constant
    most = rows.limits[c, 1] - constant
    left = 0
    for n in range(size):
        values[n] = values[n] if (least <= activity[n]) & (activity[n] <= most) else np.inf
        left += values[n] < bar
    return left


@kernel
def _search(
    masks: np.ndarray,
    coefficients: np.ndarray,
    rows: _BlockConstraints,
    bits: int,
    tolerance: float,
    work: np.ndarray,
    sums: np.ndarray,
) -> int:
    """Find the first feasible state of lowest objective, block by block, or 0 if there is none.

    A block is skipped if it can hold no feasible state, or no state better than the best so far.
    """
    values = pointer(work)
    size = len(work)
    bar = np.inf
    best = 0
    for high in range(0, 1 << bits, size):
        if not _may_be_feasible(rows, high, size):
            continue
        if _lower_bound(masks, coefficients, high, size) >= bar:
            continue
        evaluate_block(masks, coefficients, high, values, size)
        left = size
        for c in range(len(rows.tables)):
            if left:
                left = _strike_out(rows, c, high, bar, values, sums)
        for n in range(size if left else 0):
            if values[n] < bar:
                bar, best = values[n] - tolerance, high + n
    return best
