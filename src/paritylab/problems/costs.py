"""The cost of a state, by which every command and every study judges a result.

Without constraints, the cost is the energy. With constraints, the cost of a feasible state is the
energy of the objective alone, and the cost of an infeasible state is infinite. Slack bits and the
weight of the penalties never enter a cost.
"""

import numpy as np

from paritylab.kernels.bits import pack, unpack
from paritylab.problems.energy import packed_energies
from paritylab.problems.problem import Problem


def objective_energies(problem: Problem, states: np.ndarray) -> np.ndarray:
    """Compute the energy without penalties of packed states (n, W), feasible or not."""
    objective = problem.without_penalties
    if objective.K < problem.K:
        states = pack(unpack(states, objective.K))
    return packed_energies(objective, states)


def packed_costs(problem: Problem, states: np.ndarray) -> np.ndarray:
    """Compute the cost of packed states (n, W)."""
    energies = objective_energies(problem, states)
    if problem.constraints:
        energies[~problem.feasible(unpack(states, problem.K))] = np.inf
    return energies


def state_cost(problem: Problem, state: np.ndarray) -> float:
    """Compute the cost of one state of spins (K,)."""
    objective = problem.without_penalties
    return float(objective.energy(state[: objective.K])) if problem.feasible(state) else np.inf


def cost_tolerance(problem: Problem) -> float:
    """Give the distance within which two costs count as equal."""
    return problem.without_penalties.tolerance


def objective_of_cost(problem: Problem, cost: float) -> float:
    """Turn a cost into the user's direction of optimisation. The same call turns it back."""
    return 0.0 - cost if problem.maximize else cost
