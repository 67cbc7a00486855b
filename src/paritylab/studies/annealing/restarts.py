"""The post-processing that every route gets when routes are compared at equal classical work.

A first decoder turns a read into a logical state. Greedy descents then start from that state and
from perturbed copies of it, and the lowest energy counts. The budget is the number of descents.
"""

import time
from collections.abc import Iterator

import numpy as np

from paritylab.kernels.bits import pack
from paritylab.problems.descent import descend
from paritylab.problems.energy import term_energies
from paritylab.problems.problem import Problem
from paritylab.studies.annealing.settings import DESCENTS

# The probabilities with which the spins of a copy are flipped. The copies take them in turn.
PERTURBED = (0.1, 0.2, 0.3)
FORGOTTEN = (0.5,)


def lowest_energies(
    problem: Problem, states: np.ndarray, rates: tuple[float, ...], generator: np.random.Generator
) -> Iterator[tuple[int, np.ndarray, float]]:
    """Yield each budget of ``DESCENTS``, each state's lowest energy within it, and the CPU time.

    The first descent starts from the state itself. The time is for all the states together.
    """
    descend(problem, states[:1])  # Loading the kernel is not to be timed.
    started = time.process_time()
    done = 0
    lowest = term_energies(problem, pack(states))
    for budget in DESCENTS:
        if budget > done:
            chances = np.array([rates[n % len(rates)] if n else 0 for n in range(done, budget)])
            draws = generator.random((len(chances), *states.shape), np.float32)
            starts = np.where(draws < chances[:, None, None], -states, states)
            ends = descend(problem, starts.reshape(-1, problem.K))
            energies = term_energies(problem, pack(ends)).reshape(len(chances), -1)
            lowest = np.minimum(lowest, energies.min(axis=0))
            done = budget
        yield budget, lowest, time.process_time() - started
