"""Steepest descent on the logical energy."""

import numpy as np

from paritylab.kernels.jit import kernel
from paritylab.problems.problem import Problem


def descend(problem: Problem, spins: np.ndarray) -> np.ndarray:
    """From each state (n, K), flip the spin that lowers the energy most, until none does."""
    result = np.array(spins, dtype=np.int8, order="C")
    _descend(problem.J, problem.h, problem.tolerance, result, np.empty(problem.K))
    return result


@kernel
def _descend(
    J: np.ndarray, h: np.ndarray, tolerance: float, states: np.ndarray, fields: np.ndarray
) -> None:
    K = len(h)
    for n in range(len(states)):
        for j in range(K):
            fields[j] = h[j]
        for i in range(K):
            spin = float(states[n, i])
            for j in range(K):
                fields[j] += spin * J[i, j]
        while True:
            chosen, gain = -1, tolerance
            for i in range(K):
                if states[n, i] * fields[i] > gain:
                    chosen, gain = i, states[n, i] * fields[i]
            if chosen < 0:
                break
            states[n, chosen] = -states[n, chosen]
            change = 2.0 * states[n, chosen]
            for j in range(K):
                fields[j] += change * J[chosen, j]
