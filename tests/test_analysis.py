"""Statistics, channels, QAC strategies and restarts, against closed forms and plain loops."""

import numpy as np
import pytest
import reference as ref
from scipy import stats

import paritylab as pl
from paritylab.encodings.channels import BinarySymmetric, Gaussian, decode_repetition, random_spins
from paritylab.encodings.triangle import Triangle, parity_hamiltonian
from paritylab.kernels.bits import unpack
from paritylab.sampling import retention
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.replay import packed_states
from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim
from paritylab.statistics.intervals import Estimate
from paritylab.studies.channels.posterior import exact_marginals, sampled_marginals


@pytest.mark.parametrize("hits", [0, 7, 30])
def test_intervals_agree_with_scipy(hits):
    peer = stats.binomtest(hits, 30).proportion_ci(method="wilson")
    assert intervals.proportion(hits, 30)[1:3] == pytest.approx(tuple(peer))
    values = np.random.default_rng(hits).normal(size=9)
    assert intervals.mean(values)[1:3] == pytest.approx(
        tuple(stats.ttest_1samp(values, 0).confidence_interval())
    )


@pytest.mark.parametrize(
    ("low", "high", "strict", "verdict"),
    [
        (1, 2, False, "reproduced"),
        (1, 2, True, "inconclusive"),
        (2, np.inf, True, "reproduced"),
        (0, 1, True, "not reproduced"),
        (0, 0.9, False, "not reproduced"),
        (np.nan, np.nan, False, "inconclusive"),
    ],
)
def test_verdicts(low, high, strict, verdict):
    assert (
        Claim("", "", "", "", Estimate(1, low, high, 5), least=1, strict=strict).verdict()
        == verdict
    )


@pytest.mark.parametrize("channel", [BinarySymmetric(0.3), Gaussian(1.5)])
@pytest.mark.parametrize("copies", [1, 4, 7])
def test_the_repetition_code_meets_its_closed_form(channel, copies):
    generator = np.random.default_rng(copies)
    sent = random_spins(generator, 50_000, 1)
    ratios = channel.log_likelihood_ratios(channel.send(sent.repeat(copies, axis=1), generator))
    wrong = (decode_repetition(ratios) != sent[:, 0]).sum()
    assert stats.binomtest(wrong, 50_000, channel.repetition_failure(copies)).pvalue > 1e-4
    # Only true ratios make tanh(K) the mean of the sent spin.
    assert abs((ratios * (sent - np.tanh(ratios))).mean()) < 0.01


def test_posterior_marginals():
    ratios = np.random.default_rng(0).normal(0, 0.5, (10, 10))
    code = ref.encode(ref.states(5))
    weights = np.exp(ratios @ code.T / 0.8)
    expected = weights @ code / weights.sum(axis=1, keepdims=True)
    assert np.allclose(exact_marginals(Triangle(5), ratios, 0.8), expected)
    assert np.abs(sampled_marginals(Triangle(5), ratios, 0.8, 0) - expected).mean() < 0.04
    for found in (
        exact_marginals(Triangle(5), ratios, 0),
        sampled_marginals(Triangle(5), ratios, 0, 0),
    ):
        assert np.array_equal(found, code[weights.argmax(axis=1)])


@pytest.mark.parametrize(
    ("K", "R", "fields"), [(3, 1, False), (3, 4, True), (30, 5, True), (70, 2, False)]
)
def test_qac_strategies(K, R, fields):
    problem = pl.Problem.random(K, 0, fields=fields)
    z = random_spins(np.random.default_rng(0), 300, R, K)
    z[:5] = z[:5, :1]
    a, b, c = (
        pl.decode_qac(z.reshape(300, -1), name, problem=problem)
        for name in ("energy-minimisation", "best-replica", "majority-vote")
    )
    assert np.array_equal(a.valid, (z == z[:, :1]).all(axis=(1, 2)))
    assert np.array_equal(a.logical, z[:, 0])
    assert np.allclose(problem.energy(b.logical), problem.energy(z).min(axis=1))
    assert np.array_equal(c.logical, ref.sign_or_own(z.sum(axis=1), z[:, 0]))
    assert np.array_equal(
        pl.decode_qac(-z.reshape(300, -1), "majority-vote", problem=problem).logical, -c.logical
    )


@pytest.mark.parametrize(
    ("window", "stride", "room"), [(30, 1, 1 << 20), (30, 3, 64), (400, 1, 64), (7, 5, 1 << 20)]
)
def test_kept_readouts_are_the_window_and_first_visits(window, stride, room, monkeypatch):
    monkeypatch.setattr(retention, "_WORDS_AT_ONCE", room)
    monkeypatch.setattr(retention, "_FLIPS_AT_ONCE", room)
    H = parity_hamiltonian(pl.Problem.random(5, 0), 1, 1.5)
    series = unpack(
        packed_states(Sampler(H, LatticeEngine).start(3, range(5), "x").advance(400)), 10
    )
    expected, seen = [], set()
    for chain, step in np.ndindex(5, 400):
        state = chain, series[chain, step].tobytes()
        first_visit = ref.violated(series[chain, step]) == 0 and state not in seen
        seen.add(state)
        if first_visit or ((step + 1) % stride == 0 and step < window * stride):
            expected.append((chain, step + 1, *series[chain, step]))
    pieces = retention.kept_readouts(
        Sampler(H, LatticeEngine), 3, "x", retention.Retention(5, 400, window, stride)
    )
    assert np.array_equal(
        np.vstack([np.column_stack([*p[:2], unpack(p.words, 10)]) for p in pieces]), expected
    )
