"""What counts as a hit."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.problems.ground import MAX_EXACT, ground_state
from paritylab.support.checks import finite_array, spin_array
from paritylab.support.errors import InputError

EXACT, GIVEN, BEST_SEEN = "the exact optimum", "the given target", "the best objective seen"


@dataclass(frozen=True)
class Goal:
    """A hit reaches the ``energy``, or where there is no problem, the logical ``state``.

    The energy is infinite if it is to be the lowest that any decoder finds.
    """

    known_as: str
    energy: float = np.inf
    state: np.ndarray | None = None


def goal_of(encoding: Encoding, target: Any) -> Goal | None:
    """``target`` is an objective, a logical state, or None."""
    problem = encoding.restricted_problem
    if target is None:
        if problem and problem.K <= MAX_EXACT:
            return Goal(EXACT, ground_state(problem).energy)
        return Goal(BEST_SEEN) if problem else None
    if isinstance(target, Real):
        if not problem:
            raise InputError("a target that is a number is an objective; give the problem too")
        objective = float(finite_array("target", float(target)))
        return Goal(GIVEN, -objective if problem.maximize else objective)
    state = spin_array("target", target, encoding.layout.K)
    if state.ndim != 1:
        raise InputError(f"target must be one logical state, not of shape {state.shape}; give one")
    return Goal(GIVEN, float(problem.energy(state)) if problem else np.inf, state)
