"""The check of a reading against the code: when it warns, and when it stays quiet."""

import warnings

import networkx as nx
import numpy as np
import pytest
import reference as ref

import paritylab as pl


@pytest.fixture
def warning(tmp_path):
    def of(rows, problem=None, **options):
        if isinstance(rows, str):
            (path := tmp_path / "shots.txt").write_text(rows)
        else:
            np.save(path := tmp_path / "shots.npy", rows)
        with warnings.catch_warnings(record=True, action="always") as caught:
            pl.read_shots(path, problem, **options)
        return " ".join(str(one.message) for one in caught)

    return of


@pytest.mark.parametrize(("K", "p"), [(5, 0.05), (8, 0.15), (14, 0.25), (40, 0.25)])
def test_a_wrong_reading_is_met_with_the_option_that_mends_it(warning, K, p):
    spins = ref.noisy_code_states(K, p, 400, K)[1]
    assert warning(spins) == ""
    assert "pass --bit-order qiskit if" in warning(spins[:, ::-1])
    assert "pass --bit-order as-written if" in warning(spins, bit_order="qiskit")
    assert "pass --values dimod-bits if" in warning(spins > 0)
    assert "pass --values inverted-spins if" in warning(-spins)
    assert "pass --bit-order qiskit --values dimod-bits if" in warning(spins[:, ::-1] > 0)
    assert warning(spins[:, ::-1] > 0, bit_order="qiskit", values="dimod-bits") == ""


def test_registers_in_the_other_order(warning):
    words = [
        "".join(row) for row in np.where(ref.noisy_code_states(6, 0.05, 50, 0)[1] < 0, "1", "0")
    ]
    text = "a,b\n" + "".join(f"{word[:6][::-1]},{word[6:][::-1]}\n" for word in words)
    assert "pass --registers 2,1 if" in warning(text, bit_order="qiskit")
    assert warning(text, bit_order="qiskit", registers="b,a") == ""


@pytest.mark.parametrize("K", [3, 4, 5, 7, 14])
def test_quiet_under_any_amount_of_independent_noise(warning, K):
    for seed, (p, shots) in enumerate((p, n) for p in (0, 0.2, 0.4, 0.5) for n in (1, 3, 10, 999)):
        assert warning(ref.noisy_code_states(K, p, shots, seed)[1], values="spins") == ""


@pytest.mark.parametrize("K", [7, 14])
@pytest.mark.parametrize(("beta", "gamma"), [(0, 0), (1, 0.2), (8, 0), (64, 0), (16, 1), (4, 4)])
def test_quiet_on_hot_and_on_frozen_chains(warning, K, beta, gamma):
    for seed in range(4):
        run = pl.sample(pl.Problem.random(K, seed), beta, gamma, steps=600, seed=seed)
        assert warning(run.spins()[0, 100:]) == ""


@pytest.mark.parametrize("density", [0.5, 1])
def test_quiet_on_a_max_cut_whose_spins_all_lean_one_way(warning, density):
    problem = pl.Problem(nx.to_numpy_array(nx.gnp_random_graph(12, density, seed=0)))
    for beta in (0.2, 0.6, 3):
        spins = pl.sample(problem, beta, 0, steps=400, chains=200).spins()[:, -1]
        assert warning(spins, problem) == ""
        assert warning(spins) == "" or (density, beta) == (1, 3)
