"""Spin-vector Monte Carlo, against a numerical integral over the angles."""

from itertools import product

import numpy as np
import pytest
from scipy.stats import chisquare

import paritylab as pl

TERMS = {(0,): 0.4, (2,): -0.3, (0, 1): 0.9, (1, 2): -0.6, (0, 1, 2): 1.1}
READS = 20_000


def integral(energy, size, A):
    """The law of the signs of cos θ, by Gauss–Legendre on each half of each angle's range."""
    nodes, weights = np.polynomial.legendre.leggauss(20)
    measure = np.prod(np.meshgrid(*[weights] * size), axis=0)
    law = []
    for halves in product((0, 1), repeat=size):
        angles = np.meshgrid(*((nodes + 1 + 2 * half) * np.pi / 4 for half in halves))
        law.append((measure * np.exp(A * np.sin(angles).sum(0) - energy(np.cos(angles)))).sum())
    return np.array(law) / sum(law)


def p_value(shots, law):
    states = (shots.spins() < 0) @ (1 << np.arange(shots.encoding.size))[::-1]
    return chisquare(np.bincount(states, minlength=len(law)), READS * law).pvalue


@pytest.mark.parametrize("A", [0, 1.5])
def test_the_law_of_terms_of_any_order(A):
    def energy(z):
        return 2 * sum(value * z[list(term)].prod(axis=0) for term, value in TERMS.items())

    schedule, options = pl.Schedule([A, A], [1, 1]), {"encoding": "none", "reads": READS}
    shots = pl.anneal(pl.Problem.from_terms(TERMS), schedule, "rotor", beta=2, sweeps=80, **options)
    assert p_value(shots, integral(energy, 3, 2 * A)) > 1e-3
    assert p_value(shots, integral(energy, 3, 2 * A + 1)) < 1e-6


def test_the_law_of_a_layout_whose_check_has_its_own_weight():
    def energy(z):
        return 0.5 * z[0] - z[1] + 0.8 * z[2] - 3 / 2 * z.prod(axis=0)

    problem = pl.Problem.from_terms({(0, 1): 0.5, (0, 2): -1, (1, 2): 0.8})
    schedule = pl.Schedule([1, 1], [1, 1], [3, 3])
    shots = pl.anneal(problem, schedule, "rotor", sweeps=60, reads=READS)
    assert p_value(shots, integral(energy, 3, 1)) > 1e-3


def test_a_read_depends_on_the_seed_and_its_index_alone():
    def spins(**options):
        return pl.anneal(pl.Problem.random(6), "linear", "rotor", sweeps=30, **options).spins()

    assert np.array_equal(spins(reads=50, threads=2)[:19], spins(reads=19))
    assert not np.array_equal(spins(reads=19, seed=1), spins(reads=19))


def test_cold_rotors_stay_in_the_valley_where_they_start():
    problem = pl.Problem(np.eye(6) - 1)
    starts = np.outer([1, -1, -1, 1], np.ones(6))
    options = {"encoding": "none", "reads": 4, "initial_states": starts, "beta": 20}
    shots = pl.anneal(problem, pl.Schedule([0, 1, 0], [1, 1, 1]), "rotor", **options)
    assert np.array_equal(shots.spins(), starts)
