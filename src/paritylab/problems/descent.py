"""Steepest descent on the logical energy."""

import numpy as np

from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows


def descend(problem: Problem, spins: np.ndarray) -> np.ndarray:
    """From each state (n, K), flip the spin that lowers the energy most, until none does."""
    result = np.array(spins, dtype=np.int8, order="C")
    terms, coefficients = problem.term_arrays
    room = np.empty(len(coefficients)), np.empty(problem.K)
    _descend(terms, terms.transposed(problem.K), coefficients, problem.tolerance, result, *room)
    return result


@kernel
def _descend(
    terms: Rows,
    terms_of: Rows,
    coefficients: np.ndarray,
    tolerance: float,
    states: np.ndarray,
    values: np.ndarray,
    gains: np.ndarray,
) -> None:
    """Run a steepest descent on each row of ``states``, in place.

    ``gains`` holds the sum of each spin's terms, which is half of what flipping that spin would
    gain.
    """
    (starts, members), (firsts, own) = terms, terms_of
    for row in range(len(states)):
        state = pointer(states[row])
        for i in range(len(gains)):
            gains[i] = 0
        for t in range(len(values)):
            values[t] = coefficients[t]
            for k in range(starts[t], starts[t + 1]):
                values[t] *= state[members[k]]
            for k in range(starts[t], starts[t + 1]):
                gains[members[k]] += values[t]
        while True:
            chosen = -1
            gain = tolerance
            for i in range(len(gains)):
                if gains[i] > gain:
                    chosen = i
                    gain = gains[i]
            if chosen < 0:
                break
            state[chosen] = -state[chosen]
            for n in range(firsts[chosen], firsts[chosen + 1]):
                values[own[n]] = -values[own[n]]
                for k in range(starts[own[n]], starts[own[n] + 1]):
                    gains[members[k]] += 2 * values[own[n]]
