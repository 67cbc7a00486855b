import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.kernels.bits import pack
from paritylab.problems.descent import descend
from paritylab.problems.energy import packed_energies


def test_energy_counts_each_pair_once():
    base = pl.Problem.random(5, 0, fields=True)
    problem, Z = pl.Problem(base.J, base.h, 2.5), ref.states(5)
    expected = [ref.logical_energy(base.J, base.h, z) + 2.5 for z in Z]
    assert np.allclose(problem.energy(Z), expected)


def test_the_ensemble_is_uniform_in_a_quarter():
    J = ref.upper(pl.Problem.random(200, 0).J)
    assert np.abs(np.sort(J) - np.linspace(-0.25, 0.25, len(J))).max() < 0.007  # KS, p < 1e-3


@pytest.mark.parametrize("K", [1, 2, 5, 12, 13, 16])
@pytest.mark.parametrize("fields", [False, True])
@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_ground_state_and_degeneracy_match_enumeration(K, fields, scale):
    base = pl.Problem.random(K, K, fields=fields)
    J, h = np.rint(5 * base.J), np.rint(5 * base.h)
    energies = pl.Problem(J, h).energy(ref.states(K))
    problem = pl.Problem(scale * J, scale * h)
    ground = pl.ground_state(problem)
    assert ground.energy == problem.energy(ground.spins) == pytest.approx(scale * energies.min())
    assert ground.degeneracy == (energies == energies.min()).sum()


def test_a_planted_state_is_found_at_the_largest_size():
    Z = ref.noisy_code_states(32, 0, 1, 0)[0][0]
    ground = pl.ground_state(pl.Problem(-np.abs(pl.Problem.random(32).J) * np.outer(Z, Z)))
    assert np.array_equal(ground.spins, Z)
    assert ground.degeneracy == 2


@pytest.mark.parametrize("K", [20, 70])
def test_repeated_states_keep_their_own_energies(K):
    """There are more states than the memory has slots, and some differ only in their last spin."""
    generator = np.random.default_rng(0)
    states = generator.choice([-1, 1], (3000, K))
    states[0] = 1
    states[1500:] = states[:1500] * np.r_[np.ones(K - 1, int), -1]
    states = np.concatenate([states[:1], generator.choice(states, 20_000)])
    problem = pl.Problem.random(K, 1)
    expected = np.einsum("ni,ij,nj->n", states, np.triu(problem.J), states, optimize=True)
    assert np.allclose(problem.energy(states[:9]), expected[:9])
    assert np.allclose(packed_energies(problem, pack(states)), expected)


@pytest.mark.parametrize("K", [7, 70])
def test_tabled_energies_and_descent(K):
    problem = pl.Problem.random(K, 1, fields=True)
    Z, _ = ref.noisy_code_states(K + 1, 0, 20, 0)
    assert np.allclose(packed_energies(problem, pack(Z[:, 1:])), problem.energy(Z[:, 1:]))
    ends = descend(problem, Z[:, 1:])
    neighbours = ends[:, None] * (1 - 2 * np.eye(K, dtype=int))
    assert (problem.energy(ends) <= problem.energy(neighbours).min(axis=1)).all()
    assert (problem.energy(ends) <= problem.energy(Z[:, 1:])).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pl.Problem([[0, np.nan], [np.nan, 0]]), "NaN"),
        (lambda: pl.Problem([[0, 1], [0, 0]]), "symmetric"),
        (lambda: pl.Problem([[0, 1e-20], [2e-20, 0]]), "symmetric"),
        (lambda: pl.Problem([[1, 1], [1, 0]]), "diagonal"),
        (lambda: pl.Problem([[0, 1, 2], [1, 0, 2]]), "square"),
        (lambda: pl.Problem([[0, 1], [1, 0]], [1]), "2 entries"),
        (lambda: pl.Problem([[0, 1], [1, 0]], offset=np.inf), "offset"),
        (lambda: pl.Problem.random(10**9), "2048"),
        (lambda: pl.Problem.random(3).energy([1, 0, 1]), r"\+1 or -1"),
        (lambda: pl.ground_state(pl.Problem.random(33)), "32"),
    ],
)
def test_bad_problems_are_named(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()
