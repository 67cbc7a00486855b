"""Decide what counts as a hit."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from paritylab.encodings.conditions import equations
from paritylab.encodings.encoding import Encoding
from paritylab.problems.costs import objective_of_cost, state_cost
from paritylab.problems.optimum import exact_optimum, is_enumerable
from paritylab.problems.problem import Problem
from paritylab.support.checks import finite_array, spin_array
from paritylab.support.errors import InputError

EXACT, GIVEN, BEST_SEEN = "the exact optimum", "the given target", "the best objective seen"
SENT = "the state that was sent"


@dataclass(frozen=True)
class Goal:
    """The target of a comparison.

    A hit costs at most ``energy``, or else equals the ``state``, or else the state that was sent.

    The state is used only if there is no problem. The energy is infinite if no state is feasible,
    or if the target is the lowest cost that any decoder finds.
    """

    known_as: str
    energy: float = np.inf
    state: np.ndarray | None = None

    @property
    def is_best_seen(self) -> bool:
        return self.known_as == BEST_SEEN


def target_state(problem: Problem | None, K: int, target: Any) -> np.ndarray:
    """Check a state of ±1 or the values of the variables, and return all K logical spins."""
    if isinstance(target, Mapping):
        if not problem:
            raise InputError("a target that names variables needs their problem; give it too")
        state = problem.spins_of("target", target)
    else:
        state = problem.user_spins("target", target) if problem else spin_array("target", target, K)
    if state.ndim != 1:
        raise InputError(f"target must be one logical state, not of shape {state.shape}; give one")
    if not (problem and problem.model):
        return state
    if missed := problem.model.missed(state):
        raise InputError(f"the target misses the constraint {missed[0][:40]}; give a feasible one")
    return problem.model.with_best_slack(state)


def _check_conditions(encoding: Encoding, state: np.ndarray) -> None:
    conditions = encoding.layout.conditions
    is_kept = (conditions.on_spins(state) == state)[sorted(conditions.products)]
    if not is_kept.all():
        missed = equations(conditions, encoding.layout.variables)[is_kept.argmin()]
        raise InputError(
            f"the target misses the layout's condition {missed}; give a state that meets it"
        )


def goal_of(encoding: Encoding, target: Any, has_sent: bool = False) -> Goal | None:
    """Make the goal from a user's ``target``: an objective, a state, named values or None."""
    problem = encoding.restricted_problem
    if target is None:
        if problem and is_enumerable(problem):
            return Goal(EXACT, exact_optimum(problem).cost)
        if problem:
            return Goal(BEST_SEEN)
        return Goal(SENT) if has_sent else None
    if isinstance(target, Real):
        if not problem:
            raise InputError("a target that is a number is an objective; give the problem too")
        return Goal(GIVEN, objective_of_cost(problem, float(finite_array("target", float(target)))))
    state = target_state(problem, encoding.layout.K, target)
    _check_conditions(encoding, state)
    return Goal(GIVEN, state_cost(problem, state) if problem else np.inf, state)
