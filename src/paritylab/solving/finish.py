"""The finishing step: plain simulated annealing on the logical problem, then descent."""

import numpy as np

from paritylab.annealing.monte_carlo import annealed_reads
from paritylab.annealing.schedules import Curves
from paritylab.annealing.sweeps import Course
from paritylab.annealing.thermal import Thermal
from paritylab.encodings.replicas import unencoded
from paritylab.kernels.bits import unpack
from paritylab.problems.descent import descend
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import normalised

# Reads, the share of the longest run's sweeps that each gets, and how cold most of them get.
# Slow anneals do best on most problems, but on some all of them end in the same wrong valley.
_RUNS = ((32, 1, 10), (256, 1 / 8, 5))
_TERMS_VISITED = 6e8, 5e9  # By a slow read, at least and at most.


def _cooling(problem: Problem, cold: float) -> Curves:
    """Make a schedule that lingers where the typical spin freezes, and ends colder than that."""
    terms, values = problem.term_arrays
    fields = np.sqrt(np.bincount(terms.entries, (values**2).repeat(terms.lengths)))
    fields = fields[fields > 0]
    sizes = np.abs(values[values != 0])
    typical = np.median(fields)
    faintest = max(np.quantile(sizes, 0.02), 1e-6 * fields.max())
    betas = [0.5 / fields.max(), 1 / typical, cold / typical, max(20 / typical, 4 / faintest)]
    s = np.linspace(0, 1, 201)
    return Curves(0 * s, np.exp(np.interp(s, [0, 0.06, 0.9, 1], np.log(betas))))


def annealed_states(problem: Problem, seed: int) -> np.ndarray:
    """Give the ends (n, K) of anneals from random states. A scaled problem gives the same ones."""
    scaled = normalised(problem)
    if not scaled.term_arrays[1].any():
        return np.ones((1, problem.K), np.int8)
    lengths = scaled.term_arrays[0].lengths
    a_sweep = np.where(lengths > 2, lengths * (lengths + 2), lengths).sum() + 25 * problem.K
    budget = np.clip(4000 * a_sweep, *_TERMS_VISITED)
    sweeps = int(np.clip(budget / a_sweep, 100, max(500, 3 * problem.K**2)))
    hamiltonian = unencoded(scaled).hamiltonian
    words: list[np.ndarray] = []
    for reads, share, cold in _RUNS:
        annealer = Thermal(Course(hamiltonian, _cooling(scaled, cold), 1.0, int(share * sweeps)))
        words += annealed_reads(annealer, f"{seed} finish {reads}", reads, 1, None)
    return descend(problem, unpack(np.concatenate(words), problem.K))
