"""Simulated annealing on the user's bits of a constrained problem, with moves that repair.

A move flips one bit at random. While a constraint is missed, the move flips a further bit of that
constraint: the one that leaves the least violation, and among those the best objective. So a move
swaps two items under a fixed cardinality, and exchanges two jobs in an assignment. The whole move
is accepted or undone by the Metropolis rule. No slack bits and no squared penalties are involved.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from paritylab.kernels.jit import helper, kernel, rare
from paritylab.kernels.lanes import Pointer, pointer
from paritylab.problems.constraints import Constraint, bit_of, literal_values
from paritylab.problems.model import Model
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows, Term
from paritylab.sampling.streams import draw_words, next_uniform, seed_streams

_RUNS = 16
# The work of a run is counted in array entries visited, so that no clock changes a result.
_WORK_FOR_EACH_BIT, _MOST_WORK = 150_000, 60_000_000
_LONGEST_MOVE = 8
# Temperatures, and the largest price of a violation, in units of a typical flip's effect.
_HOT, _COLD, _HIGHEST_PRICE = 0.5, 0.002, 1e3
# The price rises after a move that ends infeasible and falls otherwise, by these factors.
_PRICE_RISE, _PRICE_FALL = 1.002, 0.99
_REPAIR_TEMPERATURE = 0.2  # For the violation alone, while the price is at its highest.


class _Objective(NamedTuple):
    """The pair terms as lists of neighbours, and the longer terms with the terms of each spin."""

    neighbours: Rows
    couplings: np.ndarray
    terms: Rows
    coefficients: np.ndarray
    terms_of: Rows


class _Links(NamedTuple):
    """A link joins a bit to a constraint that holds it. Each bit's links are consecutive.

    ``linear`` is the change of the activity when the bit is set. The link also owns the longer
    products from ``first_product`` on. Each of those changes the activity by its weight if all its
    ``other_literals`` are true. Activities are in units of the constraint's mean weight.
    """

    first_of_bit: np.ndarray
    of_constraint: Rows
    bit: np.ndarray
    constraint: np.ndarray
    linear: np.ndarray
    first_product: np.ndarray
    other_literals: Rows
    weights: np.ndarray
    limits: np.ndarray


class _State(NamedTuple):
    """The state of the search.

    ``missed`` lists the unmet constraints, and ``places`` indexes it.
    """

    spins: np.ndarray
    fields: np.ndarray
    activities: np.ndarray
    missed: np.ndarray
    places: np.ndarray
    missed_count: np.ndarray
    move: np.ndarray
    is_moved: np.ndarray


def _grouped(keys: np.ndarray, values: np.ndarray, count: int) -> Rows:
    """Collect the values in one row for each key."""
    starts = np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=count))])
    return Rows(starts, values[np.argsort(keys, kind="stable")].astype(np.int32))


def _objective(problem: Problem, unit: float) -> _Objective:
    i, j = np.nonzero(problem.J)
    terms = Rows.of(problem.higher)
    owners = np.arange(len(problem.higher)).repeat(terms.lengths)
    return _Objective(
        _grouped(i, j, problem.K),
        problem.J[i, j] / unit,
        terms,
        np.array(list(problem.higher.values()), float) / unit,
        _grouped(terms.entries, owners, problem.K),
    )


def _links(constraints: tuple[Constraint, ...], units: np.ndarray, bits: int) -> _Links:
    linear: dict[tuple[int, int], float] = defaultdict(float)
    longer: dict[tuple[int, int], list[tuple[Term, float]]] = defaultdict(list)
    for c, constraint in enumerate(constraints):
        for product, weight in zip(constraint.products, constraint.weights, strict=True):
            for literal in product:
                change = (weight if literal >= 0 else -weight) / units[c]
                link = (bit_of(literal), c)
                linear[link] += change if len(product) == 1 else 0
                if len(product) > 1:
                    longer[link].append((tuple(v for v in product if v != literal), change))
    links = sorted(linear)
    bit, owner = np.array(links, np.int64).reshape(-1, 2).T.copy()
    products = [product for link in links for product in longer.get(link, ())]
    return _Links(
        np.searchsorted(bit, np.arange(bits + 1)),
        _grouped(owner, np.arange(len(links)), len(constraints)),
        bit,
        owner,
        np.array([linear[link] for link in links], float),
        np.cumsum([0, *(len(longer.get(link, ())) for link in links)]),
        Rows.of([others for others, _ in products]),
        np.array([change for _, change in products], float),
        np.array([constraint.limits for constraint in constraints]) / units[:, None],
    )


def searched_states(model: Model, seed: int) -> np.ndarray:
    """Anneal from random states, and give each run's best state (n, K) with its best slack bits."""
    problem, constraints = model.objective, model.constraints
    terms, values = problem.term_arrays
    effects = 2 * np.sqrt(np.bincount(terms.entries, (values**2).repeat(terms.lengths), 1))
    unit = float(np.median(effects[effects > 0])) if effects.any() else 1.0
    units = np.array([np.abs(np.array(own.weights, float)).mean() for own in constraints])
    objective = _objective(problem, unit)
    links = _links(constraints, units, problem.K)
    work = min(_WORK_FOR_EACH_BIT * problem.K, _MOST_WORK)
    streams = seed_streams(f"{seed} constrained", range(_RUNS))
    best = np.where(draw_words(streams, problem.K) & np.uint64(1), -1, 1).astype(np.int8)
    values = literal_values(best < 0)
    activities = np.column_stack([own.activity(values) for own in constraints]) / units
    for run, spins in enumerate(best):
        state = _State(
            spins.copy(),
            (problem.J @ spins + problem.h) / unit,
            activities[run],
            np.empty(len(constraints), np.int64),
            np.full(len(constraints), -1),
            np.zeros(1, np.int64),
            np.empty(_LONGEST_MOVE, np.int64),
            np.zeros(problem.K, np.bool_),
        )
        _anneal(objective, links, state, streams[run], work, spins)
    return model.with_best_slack(best)


@helper
def _violation(links: _Links, c: int, activity: float) -> float:
    return max(links.limits[c, 0] - activity, activity - links.limits[c, 1], 0.0)


@helper
def _activity_change(links: _Links, link: int, spins: np.ndarray) -> float:
    """Compute how a flip of the link's bit changes the activity of the link's constraint."""
    change = links.linear[link]
    starts, literals = links.other_literals
    for p in range(links.first_product[link], links.first_product[link + 1]):
        is_true = True
        for k in range(starts[p], starts[p + 1]):
            literal = literals[k]
            is_true &= spins[literal] < 0 if literal >= 0 else spins[~literal] > 0
        change += links.weights[p] * is_true
    return change * spins[links.bit[link]]


@helper
def _violation_change(links: _Links, state: _State, bit: int) -> float:
    change = 0.0
    for link in range(links.first_of_bit[bit], links.first_of_bit[bit + 1]):
        c = links.constraint[link]
        after = state.activities[c] + _activity_change(links, link, state.spins)
        change += _violation(links, c, after) - _violation(links, c, state.activities[c])
    return change


@helper
def _objective_change(objective: _Objective, state: _State, bit: int) -> float:
    energy = state.spins[bit] * state.fields[bit]
    (starts, members), (firsts, own) = objective.terms, objective.terms_of
    for n in range(firsts[bit], firsts[bit + 1]):
        value = objective.coefficients[own[n]]
        for k in range(starts[own[n]], starts[own[n] + 1]):
            value *= state.spins[members[k]]
        energy += value
    return -2 * energy


@helper
def _work_of(objective: _Objective, links: _Links, bit: int) -> int:
    """Count the entries that are visited to judge a flip of the bit."""
    first, last = links.first_of_bit[bit], links.first_of_bit[bit + 1]
    products = links.first_product[last] - links.first_product[first]
    terms = objective.terms_of.starts[bit + 1] - objective.terms_of.starts[bit]
    return 2 + 2 * (last - first + products + terms)


@helper
def _note_constraint(links: _Links, state: _State, c: int) -> None:
    """Bring the list of missed constraints up to date for one constraint."""
    is_missed = _violation(links, c, state.activities[c]) > 0
    place = state.places[c]
    if is_missed and place < 0:
        state.missed[state.missed_count[0]] = c
        state.places[c] = state.missed_count[0]
        state.missed_count[0] += 1
    elif not is_missed and place >= 0:
        state.missed_count[0] -= 1
        last = state.missed[state.missed_count[0]]
        state.missed[place], state.places[last] = last, place
        state.places[c] = -1


@rare
def _flip(objective: _Objective, links: _Links, state: _State, bit: int) -> int:
    """Flip the bit, and return the work that it took."""
    for link in range(links.first_of_bit[bit], links.first_of_bit[bit + 1]):
        state.activities[links.constraint[link]] += _activity_change(links, link, state.spins)
        _note_constraint(links, state, links.constraint[link])
    state.spins[bit] = -state.spins[bit]
    starts, neighbours = objective.neighbours
    step = 2.0 * state.spins[bit]
    for n in range(starts[bit], starts[bit + 1]):
        state.fields[neighbours[n]] += step * objective.couplings[n]
    return 2 * _work_of(objective, links, bit) + (starts[bit + 1] - starts[bit]) // 3


@rare
def _repairing_bit(
    objective: _Objective, links: _Links, state: _State, stream: Pointer, temperature: float
) -> tuple[int, int]:
    """Choose a bit that moves a missed constraint towards its limits, or −1. Also give the work.

    Half of the time only a part of the constraint is searched, so that moves are varied.
    """
    c = state.missed[int(next_uniform(stream) * state.missed_count[0])]
    direction = 1.0 if state.activities[c] < links.limits[c, 0] else -1.0
    starts, own = links.of_constraint
    size = starts[c + 1] - starts[c]
    place = int(next_uniform(stream) * size)
    wanted = size if next_uniform(stream) < 0.5 else 1 + int(next_uniform(stream) * size / 4)
    chosen = -1
    least = np.inf
    lowest = np.inf
    work = 0
    for _ in range(size):
        place = place + 1 if place + 1 < size else 0
        link = own[starts[c] + place]
        work = work + 1
        bit = links.bit[link]
        if state.is_moved[bit] or direction * _activity_change(links, link, state.spins) <= 0:
            continue
        violation = _violation_change(links, state, bit)
        work = work + _work_of(objective, links, bit)
        if violation < least + 1e-9:
            cost = _objective_change(objective, state, bit) + 2 * temperature * next_uniform(stream)
            if violation < least - 1e-9 or cost < lowest:
                chosen, least, lowest = bit, violation, cost
        wanted -= 1
        if not wanted:
            break
    return chosen, work


@kernel
def _anneal(
    objective: _Objective,
    links: _Links,
    state: _State,
    generator: np.ndarray,
    budget: int,
    best: np.ndarray,
) -> None:
    """Run one anneal, and write to ``best`` its state of least violation and then lowest objective.

    A move is judged by its objective plus a price for its violation. The price follows the run, so
    that the run stays near the border of the feasible states and can cross short infeasible gaps.
    """
    stream = pointer(generator)
    bits = len(best)
    violation = 0.0
    for c in range(len(state.activities)):
        _note_constraint(links, state, c)
        violation += _violation(links, c, state.activities[c])
    energy = 0.0
    lowest = 0.0
    least = violation
    price = _HIGHEST_PRICE
    work = 0
    while work < budget:
        temperature = _HOT * (_COLD / _HOT) ** (work / budget)
        bit = int(next_uniform(stream) * bits)
        length = 0
        gained = 0.0
        worsened = 0.0
        longest = 1 + int(next_uniform(stream) * _LONGEST_MOVE)
        work += 20
        while bit >= 0:
            gained -= _objective_change(objective, state, bit)
            worsened += _violation_change(links, state, bit)
            work += _flip(objective, links, state, bit)
            state.move[length] = bit
            state.is_moved[bit] = True
            length = length + 1
            if length == longest or not state.missed_count[0]:
                break
            bit, searched = _repairing_bit(objective, links, state, stream, temperature)
            work += searched
        allowance = -np.log(1 - next_uniform(stream))
        if violation > 0 and price >= _HIGHEST_PRICE:
            is_accepted = worsened <= _REPAIR_TEMPERATURE * allowance
        else:
            is_accepted = price * worsened - gained <= temperature * allowance
        if not state.missed_count[0] and (least > 0 or energy - gained < lowest - 1e-12):
            least = 0.0
            lowest = energy - gained
            for n in range(bits):
                best[n] = state.spins[n]
        for n in range(length):
            state.is_moved[state.move[n]] = False
            if not is_accepted:
                work += _flip(objective, links, state, state.move[n])
        if is_accepted:
            energy -= gained
            violation = max(violation + worsened, 1e-12) if state.missed_count[0] else 0.0
        if violation < least - 1e-9:
            least, lowest = violation, energy
            for n in range(bits):
                best[n] = state.spins[n]
        price *= _PRICE_RISE if violation > 0 else _PRICE_FALL
        price = min(max(price, _COLD), _HIGHEST_PRICE)
