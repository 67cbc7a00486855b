"""Solve a problem with no tuning: a pilot, then sampling and decoding, then the finishing steps."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import product

import numpy as np

from paritylab.encodings.fitting import given_layout
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import MIN_NODES, fits_triangle
from paritylab.kernels.bits import pack
from paritylab.problems.costs import cost_tolerance, state_cost
from paritylab.problems.descent import descend
from paritylab.problems.energy import term_energies
from paritylab.problems.ground import MAX_EXACT
from paritylab.problems.optimum import exact_optimum, is_enumerable, is_quick_to_solve
from paritylab.problems.problem import Problem, checked_problem
from paritylab.sampling.chains import Sampler
from paritylab.solving import finish
from paritylab.solving.constrained import searched_states
from paritylab.solving.searches import READOUTS_AT_ONCE, EncodedSearch, LayoutSearch, TriangleSearch
from paritylab.statistics.tuning import best_of
from paritylab.support.checks import weight, whole
from paritylab.support.errors import InputError
from paritylab.support.printing import first_of

# The pilot's values of β and γ: all of them, fewer for a large problem, and then only one.
_GRIDS = (
    ((2.0, 4.0, 8.0, 16.0, 32.0), (0.0, 0.5, 1.0, 2.0)),
    ((8.0, 32.0), (0.0, 1.0)),
    ((16.0,), (0.0,)),
)
_SECONDS = 0.8  # For the pilot and the readouts together, unless their number is given.
_MOST_DESCENTS = 256
MAX_READOUTS = 10**6


@dataclass(frozen=True, repr=False)
class Solution:
    """The result of ``solve``, in the problem's own variables and objective.

    Attributes
    ----------
    objective : float
        The best objective that was found. It never includes a penalty.
    assignment : dict
        The value of each variable in the best state.
    spins : numpy.ndarray
        The best state as ±1, with shape (K,).
    decoded_objective : float
        The objective that sampling and decoding reached, before the finishing steps.
    beta, gamma : float or None
        The weights that were sampled with, on the paper's scale. None if the problem was too small
        to encode.
    readouts : int
        The number of readouts that were decoded.
    states : numpy.ndarray
        Every state that was found, the best first, with shape (n, K).
    proven : bool
        Whether every state was tried, so that the answer is certain to be optimal.
    feasible : bool
        Whether the best state meets all constraints.
    decoded_feasible : bool
        Whether the best state before the finishing steps meets all constraints.

    Examples
    --------
    >>> pl.solve(pl.Problem([[0, 1], [1, 0]], labels="ab")).assignment
    {'a': 1, 'b': -1}
    """

    objective: float
    assignment: dict[Hashable, int]
    spins: np.ndarray
    decoded_objective: float
    beta: float | None
    gamma: float | None
    readouts: int
    states: np.ndarray  # One for each readout and each anneal, the best first.
    proven: bool = False
    feasible: bool = True
    decoded_feasible: bool = True

    def __repr__(self) -> str:
        values = [f"{label}={value}" for label, value in self.assignment.items()]
        first_values = first_of(values, 12, " ")
        remarks = ["proven"] if self.proven else []
        if not self.feasible:
            remarks.append("infeasible")
        remarks.append(f"{self.decoded_objective:.12g} as decoded")
        return (
            f"<Solution: objective {self.objective:.12g} ({', '.join(remarks)}) at {first_values}>"
        )


def _search_for(problem: Problem, layout: Layout | str | None) -> EncodedSearch:
    if layout is None and fits_triangle(problem):
        return TriangleSearch(problem)
    fitted = given_layout("derived" if layout is None else layout, problem)
    return LayoutSearch(fitted.conditions.in_problem(problem), fitted)


def _ranked(problem: Problem, states: np.ndarray) -> np.ndarray:
    """Put the best state first. Equal objectives keep their order, whatever their rounding.

    Feasible states come before the others, which are in the order of their violation.
    """
    if problem.model:
        states = problem.model.with_best_slack(states)
    elif not (problem.has_fields or problem.higher):
        states = states * states[:, :1]
    objective = problem.without_penalties
    energies = term_energies(objective, pack(states[:, : objective.K]))
    violations = problem.model.violation(states) if problem.model else np.zeros(len(states))
    lowest = energies[violations == violations.min()].min()
    return states[np.lexsort([energies.clip(lowest + objective.tolerance), violations])]


def _pilot_points(
    affordable: float, beta: float | None, gamma: float | None
) -> list[tuple[float, float]]:
    for betas, gammas in _GRIDS:
        points = list(
            product(betas if beta is None else [beta], gammas if gamma is None else [gamma])
        )
        if 2 * len(points) <= affordable:
            break
    return points


def _sampled(
    search: EncodedSearch,
    beta: float | None,
    gamma: float | None,
    wanted: int | None,
    seed: int,
    progress: Callable[[int, int], object] | None,
) -> tuple[np.ndarray, tuple[float, float]]:
    """Sample and decode. Return the states, the best first, and the pilot's (β, γ)."""
    problem = search.problem
    usual = 30 * search.problem.K
    affordable = _SECONDS / search.seconds
    points = _pilot_points(max(affordable, (wanted or 0) / READOUTS_AT_ONCE), beta, gamma)
    pilots = points if len(points) > 1 else []
    wanted = wanted or max(1, min(usual, int(affordable - len(pilots)) * READOUTS_AT_ONCE))
    batches = -(-wanted // READOUTS_AT_ONCE)
    total = (len(pilots) + batches) * READOUTS_AT_ONCE
    found = []

    def run(sampler: Sampler, number: int, purpose: str) -> np.ndarray:
        states = search.batch(sampler, seed, number, purpose)
        found.append(problem.model.with_best_slack(states) if problem.model else states)
        if progress:
            progress(len(found) * READOUTS_AT_ONCE, total)
        return found[-1]

    scores = []
    for point in pilots:
        energies = np.sort(term_energies(problem, pack(run(search.sampler(*point), 0, "pilot"))))
        scores.append(energies[: len(energies) // 4].mean())
    chosen = points[0]
    if scores:  # Scores within the tolerance count as equal, so that rounding decides nothing.
        (chosen,) = best_of(points, 1, np.maximum(scores, min(scores) + problem.tolerance))
    sampler = search.sampler(*chosen)
    for number in range(batches):
        run(sampler, number, "solve")
    return _ranked(problem, np.concatenate(found)), chosen


def _finished(
    problem: Problem, states: np.ndarray, seed: int, polish: bool, exact: bool
) -> np.ndarray:
    """Add the states of the finishing steps. Each step runs only if it can still help."""
    optimum = exact_optimum(problem) if exact else None

    def can_improve() -> bool:
        return not optimum or state_cost(problem, states[0]) > optimum.cost + cost_tolerance(
            problem
        )

    if polish:
        decoded = states[:_MOST_DESCENTS]
        descended = descend(problem, decoded)
        # Under weak penalties, a descent can leave the feasible states.
        is_harmless = problem.feasible(descended) | ~problem.feasible(decoded)
        decoded[is_harmless] = descended[is_harmless]
        states = _ranked(problem, states)
    if polish and can_improve():
        states = _ranked(problem, np.concatenate([states, _annealed(problem, seed)]))
    if optimum and can_improve():
        states = np.concatenate([optimum.spins[None], states])
    return states


def _annealed(problem: Problem, seed: int) -> np.ndarray:
    if problem.model and problem.constraints:
        return searched_states(problem.model, seed)
    return finish.annealed_states(problem, seed)


def solve(
    problem: Problem,
    *,
    beta: float | None = None,
    gamma: float | None = None,
    readouts: int | None = None,
    seed: int = 0,
    polish: bool = True,
    progress: Callable[[int, int], object] | None = None,
    layout: Layout | str | None = None,
    exact: bool | None = None,
) -> Solution:
    """Search for the best state of a problem, by sampling its parity encoding and decoding.

    By default, finishing steps follow: greedy descents from the decoded states, plain simulated
    annealing of the unencoded problem, and for a small problem an exhaustive search. Those steps
    usually find the answer. The result also says what decoding alone reached.

    Parameters
    ----------
    problem
        The problem to solve.
    beta
        The weight of the problem's terms, on the paper's scale. By default a pilot run chooses it.
    gamma
        The penalty for each violated check. By default a pilot run chooses it.
    readouts
        The number of readouts to decode, at most 10⁶. The default depends on the problem's size,
        and takes about a second or less.
    seed
        The random seed, 0 by default.
    polish
        Whether to run the finishing steps. The default is True.
    progress
        A function that is called with the readouts done and their total. By default none is called.
    layout
        A ``Layout``, or "derived" or "grid". The default is the full triangle, or the derived
        layout if the triangle cannot hold the problem.
    exact
        True tries every state, for up to 32 variables, and False never does. By default every state
        is tried if that takes about a second or less.

    Returns
    -------
    Solution
        The best objective and assignment, and whether they are feasible and proven optimal.

    Raises
    ------
    InputError
        If an argument is out of range, or ``exact`` is True for more than 32 variables.

    Notes
    -----
    For a problem with constraints, the annealing uses moves that keep a state feasible, and the
    slack bits are set exactly. A feasible state always ranks above an infeasible one. Slack bits do
    not count towards the 32 variables.

    Examples
    --------
    >>> pl.solve(pl.Problem([[0, 1, 1], [1, 0, -1], [1, -1, 0]], labels="abc"))
    <Solution: objective -3 (proven, -3 as decoded) at a=1 b=-1 c=-1>
    """
    beta, gamma = (
        v if v is None else weight(name, v) for name, v in (("beta", beta), ("gamma", gamma))
    )
    wanted = None if readouts is None else whole("readouts", readouts, 1, MAX_READOUTS)
    seed = whole("seed", seed, 0)
    K = checked_problem(problem).K
    if exact and not is_enumerable(problem):
        raise InputError(
            f"trying every state stops at {MAX_EXACT} variables, and this problem has "
            f"{K - problem.slack}; leave --exact out, for the best state that a search finds"
        )
    if layout is None and K + problem.has_fields < MIN_NODES:  # Solved at a glance.
        states = np.tile(exact_optimum(problem).spins, (wanted or READOUTS_AT_ONCE, 1))
        return _solution(problem, states, states[0], (None, None), 0, proven=True)

    search = _search_for(problem, layout)
    states, point = _sampled(search, beta, gamma, wanted, seed, progress)
    decoded = states[0].copy()
    total = len(states)
    read = search.encoding.layout.decoding_map.on_spins
    proven = bool(polish and is_quick_to_solve(search.problem) if exact is None else exact)
    states = _finished(search.problem, states, seed, polish, proven)
    return _solution(problem, read(states), read(decoded), point, total, proven)


def _solution(
    problem: Problem,
    states: np.ndarray,
    decoded: np.ndarray,
    point: tuple[float | None, float | None],
    readouts: int,
    proven: bool,
) -> Solution:
    best = states[0]
    before = float(problem.objective(decoded))
    answer = float(problem.objective(best)), problem.assignment(best), best
    feasible = bool(problem.feasible(best)), bool(problem.feasible(decoded))
    return Solution(*answer, before, *point, readouts, states, proven, *feasible)
