import os
import subprocess
import sys

import numpy as np
import pytest
import reference as ref
from scipy import stats

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.replicas import unencoded
from paritylab.kernels.bits import unpack
from paritylab.sampling import weighted_choice
from paritylab.sampling.chains import Chains, Sampler
from paritylab.sampling.exact import TOY, TOY_STATES, stationary_law, transition_kernels
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.interface import ALGORITHMS, rejection_free
from paritylab.sampling.replay import packed_states
from paritylab.sampling.streams import draw_words, seed_streams
from paritylab.sampling.visits import code_visits


def parity_energies(problem, beta, gamma, size):
    return np.array(
        [ref.physical_energy(problem.J, problem.h, beta, gamma, z) for z in ref.states(size)]
    )


def assert_follows(law, indices, weights=None):
    """Frequencies lie within five standard errors of ``law``, judged by the scatter of chains."""
    weights = np.ones(indices.shape) if weights is None else weights
    sums = np.array([np.bincount(i, w, len(law)) for i, w in zip(indices, weights, strict=True)])
    excess = (sums - law * sums.sum(axis=1, keepdims=True)) / sums.sum(axis=1).mean()
    error = excess.std(axis=0, ddof=1) / np.sqrt(len(sums))
    assert (np.abs(excess.mean(axis=0)) <= 5 * error + 10 / indices.size).all()
    assert error.max() < 0.01


def assert_drawn_from(probabilities, draws):
    expected = probabilities * len(draws)
    counts = np.bincount(draws, minlength=len(expected))
    common = expected >= 10
    assert counts[~common].sum() <= stats.poisson.isf(1e-5, expected[~common].sum() + 1e-9)
    chi2 = ((counts - expected)[common] ** 2 / expected[common]).sum()
    assert chi2 < stats.chi2.isf(1e-5, common.sum())


def test_the_generator_is_numpys_sfc64():
    streams = seed_streams("any", range(1))
    peer = np.random.SFC64()
    peer.state = {**peer.state, "state": {"state": streams[0].copy()}}
    assert np.array_equal(draw_words(streams, 1000)[0], peer.random_raw(1000))


@pytest.mark.parametrize("algorithm", ["rejection-free", "rejection-discarded", "metropolis"])
@pytest.mark.parametrize(
    ("K", "fields", "scale"), [(4, False, 1e6), (3, True, 1e-6), (5, False, 1)]
)
def test_frequencies_match_enumeration(algorithm, K, fields, scale):
    base = pl.Problem.random(K, 3, fields=fields)
    problem = pl.Problem(scale * base.J, scale * base.h)
    run = pl.sample(problem, 3 / scale, 1.2, steps=10_100, chains=64, algorithm=algorithm)
    spins = run.spins()[:, 100:]
    pi, jump, log_alpha = ref.laws(parity_energies(base, 3, 1.2, spins.shape[-1]))
    indices = ref.state_index(spins)
    assert_follows(pi if algorithm == "metropolis" else jump, indices)
    assert_follows(pi, indices, run.weights()[:, 100:])
    assert_follows(pi, indices, run.multiplicities()[:, 100:])
    assert np.allclose(run.escape_probabilities()[:, 100:], np.exp(log_alpha)[indices], rtol=1e-9)
    assert run.multiplicities().min() == 1


@pytest.mark.parametrize("engine", [rejection_free, GeneralEngine])
@pytest.mark.parametrize("depth", [8, 10, 11, 40, 1e6])
def test_a_deep_minimum_is_left_in_the_right_proportions(engine, depth):
    """Every rate is near exp(−2·depth): first a few tickets, then none, then below float64."""
    small = pl.Problem.random(4, 1).J
    problem = pl.Problem(small - depth * (1 - np.eye(4)))
    H = parity_encoding(problem).hamiltonian.at(1, 0.3)
    path = Sampler(H, engine).start(0, range(16)).advance(20_000)
    indices = ref.state_index(unpack(packed_states(path), 6))[:, 100:]
    assert_follows(ref.laws(parity_energies(problem, 1, 0.3, 6))[1], indices)
    assert np.isfinite(pl.sample(problem, 1, 0.3, 100).weights()).all()


@pytest.mark.parametrize("engine", [rejection_free, GeneralEngine])
@pytest.mark.parametrize("K", [14, 15, 16, 40, 70, 140])
def test_the_next_flip_follows_the_rates_after_a_long_run(engine, K):
    """The sums that updates have built choose as the energies say, at every depth of the tree."""
    H = parity_encoding(pl.Problem.random(K, 0)).hamiltonian.at(6, 1.5)
    sampler = Sampler(H, engine)
    whole = sampler.start(0, range(3))
    flips = whole.advance(6000).flips
    pieces = sampler.start(0, range(3))  # Each piece builds its sums afresh.
    assert np.array_equal(np.hstack([pieces.advance(n).flips for n in (1, 2999, 3000)]), flips)
    if K <= 40:
        state, count = whole.spins[0], 20_000
        costs = H.energy(state * (1 - 2 * np.eye(H.size, dtype=np.int8))) - H.energy(state)
        rates = np.exp(-np.maximum(costs, 0))
        copies = Chains(whole.engine, np.tile(state, (count, 1)), seed_streams("x", range(count)))
        assert_drawn_from(rates / rates.sum(), copies.advance(1).flips[:, 0])


@pytest.mark.parametrize("engine", [rejection_free, GeneralEngine])
def test_part_tickets_remove_the_rounding(engine, monkeypatch):
    monkeypatch.setattr(weighted_choice, "ticket_scale", lambda spins: 3.0)
    problem = pl.Problem.random(4, 3)
    path = (
        Sampler(parity_encoding(problem).hamiltonian.at(3, 1), engine)
        .start(0, range(32))
        .advance(10_000)
    )
    indices = ref.state_index(unpack(packed_states(path), 6))[:, 100:]
    assert_follows(ref.laws(parity_energies(problem, 3, 1, 6))[1], indices)


def test_large_layouts_give_independent_spins_their_boltzmann_mean():
    problem = pl.Problem.random(140, 0)
    chains = Sampler(parity_encoding(problem).hamiltonian.at(4, 0), rejection_free).start(
        0, range(16)
    )
    chains.advance(100_000)
    J = ref.upper(problem.J)
    mean, variance = -np.tanh(4 * J) @ J, (J**2 / np.cosh(4 * J) ** 2).sum()
    assert abs((chains.spins @ J).mean() - mean) < 5 * np.sqrt(variance / 16)


def test_a_chain_depends_on_its_index_alone():
    problem = pl.Problem.random(14, 0)
    spins = pl.sample(problem, 3, 4, steps=500, chains=21, seed=5).spins()
    assert (spins.shape, spins.dtype) == ((21, 500, 91), np.int8)
    assert ((spins[:, 1:] != spins[:, :-1]).sum(axis=-1) == 1).all()
    for threads in (2, 5):
        assert np.array_equal(pl.sample(problem, 3.0, 4.0, 500, 21, 5, threads).spins(), spins)
    assert np.array_equal(pl.sample(problem, 3, 4, 70, 3, 5).spins(), spins[:3, :70])
    assert not np.array_equal(pl.sample(problem, 3, 4, 500, 21, 6).spins(), spins)


@pytest.mark.parametrize("algorithm", ["rejection-free", "metropolis"])
def test_code_visits_are_all_changes_of_code_state(algorithm):
    H = parity_encoding(pl.Problem.random(5, 0)).hamiltonian.at(1, 1.5)
    path = Sampler(H, ALGORITHMS[algorithm]).start(0, range(30)).advance(2000)
    spins, expected = unpack(packed_states(path), 10), []
    for chain, series in enumerate(spins):
        last = None
        for step in np.flatnonzero(H.layout.penalty(series) == 0):
            if last != (last := series[step].tobytes()):
                expected.append((chain, step))
    chains, steps, states = code_visits(H.layout, path)
    assert list(zip(chains, steps, strict=True)) == expected
    assert np.array_equal(unpack(states, 10), spins[chains, steps])


def test_the_toy_kernels_are_the_papers_corrected_ones():
    K = 0.25
    P = np.array(
        [
            [3 - K**3 - 2 * K**2, K**3, K**2, K**2, 0, 0, 0, 0],
            [1, 0, 0, 0, 1, 1, 0, 0],
            [1, 0, 1 - K**4, 0, 1, 0, K**4, 0],
            [1, 0, 0, 2 - K**4 - K, 0, K, K**4, 0],
            [0, K**2, K, 0, 3 - 2 * K**2 - K, 0, 0, K**2],
            [0, 1, 0, 1, 0, 0, 0, 1],
            [0, 0, 1, 1, 0, 0, 0, 1],
            [0, 0, 0, 0, 1, 1, K**3, 1 - K**3],
        ]
    )
    moves = P - np.diag(P.diagonal())
    standard, jump = transition_kernels(
        unencoded(TOY).hamiltonian.at(-np.log(K) / 2, 0), TOY_STATES
    )
    assert TOY.energy(TOY_STATES).tolist() == [-5, 1, -1, -1, -3, 1, 7, 1]
    assert np.allclose(standard, P / 3)
    assert np.allclose(jump, moves / moves.sum(axis=1, keepdims=True))
    pi = K ** np.array([-3, 0, -1, -1, -2, 0, 3, 0])
    thirds = [1 + 2 / K, 3, K**3 + 2 / K, K**3 + 1 + 1 / K, 2 + 1 / K, 3, 3 * K**3, K**3 + 2]
    assert np.allclose(stationary_law(standard), pi / pi.sum())
    assert np.allclose(stationary_law(jump), np.array(thirds) / sum(thirds))


@pytest.mark.parametrize(("penalty", "links"), [("star", [0, 0]), ("chain", [0, 1])])
def test_qac_samples_equation_40(penalty, links):
    problem = pl.Problem.random(2, 1, fields=True)
    z = ref.states(6).reshape(-1, 3, 2)
    energies = 4 * problem.energy(z).sum(axis=1) + 0.9 * (z[:, 1:] != z[:, links]).sum(axis=(1, 2))
    run = pl.sample_qac(problem, 4, 0.9, 10_000, 32, replicas=3, penalty=penalty)
    pi, jump, _ = ref.laws(energies)
    assert_follows(jump, ref.state_index(run.spins()))
    assert_follows(pi, ref.state_index(run.spins()), run.weights())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gamma": -1}, "gamma"),
        ({"beta": np.nan}, "beta"),
        ({"beta": 1e308}, "overflows"),
        ({"steps": 0}, "steps"),
        ({"chains": 1.5}, "chains"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
        ({"steps": 10**15}, "memory"),
        ({"algorithm": "gibbs"}, "rejection-free"),
        ({"problem": pl.Problem.random(2)}, "too few spins"),
        ({"problem": pl.Problem.random(1, fields=True)}, "too few spins"),
    ],
)
def test_bad_arguments_are_named(change, message):
    arguments = {"problem": pl.Problem.random(4), "beta": 1, "gamma": 1, "steps": 10, **change}
    with pytest.raises(pl.InputError, match=message):
        pl.sample(**arguments)


def test_a_cpu_without_wide_vectors_gives_the_same_bits():
    """It also shares the kernel cache with this CPU, as the nodes of a cluster do."""
    script = """
import hashlib, paritylab as pl
spins = pl.sample(pl.Problem.random(17), 6, 1, 300, 9).spins()
outs = [pl.decode(spins, name).physical for name in ("iterated", "bit-flip", "bp", "nearest")]
import numpy as np
sparse = pl.Layout([(i, (i + d) % 20) for i in range(20) for d in (1, 2, 5)])
outs.append(pl.decode(np.resize(spins, (40, 60)), "bp", layout=sparse).physical)
for method in ("thermal", "path-integral"):
    outs.append(pl.anneal(pl.Problem.random(5), "dwave", method, beta=0.2, sweeps=30).spins())
print(hashlib.sha256(b"".join(a.tobytes() for a in (spins, *outs))).hexdigest())
"""
    native, generic = (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | variables)
        for variables in ({}, {"NUMBA_CPU_NAME": "generic"})
    )
    assert native == generic
