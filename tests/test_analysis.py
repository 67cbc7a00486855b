"""Statistics, channels, QAC strategies and restarts, against closed forms and plain loops."""

import numpy as np
import pandas as pd
import pytest
import reference as ref
from scipy import stats

import paritylab as pl
from paritylab.codes.channels import BinarySymmetric, Gaussian, decode_repetition, random_spins
from paritylab.codes.parity import Layout, parity_hamiltonian
from paritylab.kernels.bits import unpack
from paritylab.sampling import keeping
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.replay import packed_states
from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim
from paritylab.statistics.first_hits import NEVER
from paritylab.statistics.intervals import Censored, Estimate
from paritylab.studies.channels.posterior import exact_marginals, sampled_marginals
from paritylab.studies.verdict.analysis import Costs, median, summary
from paritylab.studies.verdict.methods import METHODS
from paritylab.studies.verdict.restarts import HitSearch, Instance, Setting, restarts_for_99
from paritylab.studies.verdict.tuning import Tuner, edges


@pytest.mark.parametrize("hits", [0, 7, 30])
def test_intervals_agree_with_scipy(hits):
    peer = stats.binomtest(hits, 30).proportion_ci(method="wilson")
    assert intervals.proportion(hits, 30)[1:3] == pytest.approx(tuple(peer))
    values = np.random.default_rng(hits).normal(size=9)
    assert intervals.mean(values)[1:3] == pytest.approx(
        tuple(stats.ttest_1samp(values, 0).confidence_interval())
    )


def test_censored_samples_are_kept_as_bounds():
    steps = np.arange(1.0, 102)
    seen = summary(median, Censored.of(np.minimum(steps, 90), steps <= 90))
    assert (seen["value"], seen["bound"]) == (51, "")
    assert 38 < seen["low"] < 51 < seen["high"] < 64
    hidden = summary(median, Censored.of(np.minimum(steps, 20), steps <= 20))
    assert (hidden["value"], hidden["bound"], hidden["high"]) == (20, "lower", np.inf)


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
    assert np.allclose(exact_marginals(Layout(5), ratios, 0.8), expected)
    assert np.abs(sampled_marginals(Layout(5), ratios, 0.8, 0) - expected).mean() < 0.04
    for found in (
        exact_marginals(Layout(5), ratios, 0),
        sampled_marginals(Layout(5), ratios, 0, 0),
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
    monkeypatch.setattr(keeping, "_WORDS_AT_ONCE", room)
    monkeypatch.setattr(keeping, "_FLIPS_AT_ONCE", room)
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
    pieces = keeping.kept_readouts(
        Sampler(H, LatticeEngine), 3, "x", keeping.Retention(5, 400, window, stride)
    )
    assert np.array_equal(
        np.vstack([np.column_stack([*p[:2], unpack(p.words, 10)]) for p in pieces]), expected
    )


def instance(K, seed):
    problem = pl.Problem.random(K, seed)
    return Instance(problem, problem.energy(ref.states(K)).min())


@pytest.mark.parametrize(
    "name",
    ["none", "none_metropolis", "two-vote", "two-vote_metropolis", "majority-vote", "unencoded"],
)
def test_restarts_find_the_first_hits_of_the_whole_series(name):
    case, method = instance(6, 0), METHODS[name]
    search = HitSearch(method, case, Setting(2, 2, 0, 16), 0, "x")
    path = search.sampler.start(0, range(60), "x").advance(search.length)
    spins = unpack(packed_states(path), path.start.shape[1])
    if method.family == "parity":
        out = pl.decode(spins, method.decoder)
    else:
        out = pl.decode_qac(spins, "majority-vote", problem=case.problem)
    hit = out.valid & (case.problem.energy(out.logical) < case.energy + 1e-9)
    assert hit.any()
    assert np.array_equal(
        search.first_hits(range(60)), np.where(hit.any(axis=1), hit.argmax(axis=1) + 1, NEVER)
    )


def test_restarts_for_99():
    assert restarts_for_99(90, 100) == pytest.approx(2)
    assert restarts_for_99(100, 100) == 1
    assert restarts_for_99(0, 1000) == pytest.approx(1000 * np.log(0.01) / np.log(0.05))


def test_the_tuner_finds_that_undecoded_chains_need_constraints():
    chosen = Tuner(METHODS["none"], [instance(8, n) for n in range(3)], 0, 0.02).choose(None)
    assert 2 <= chosen.gamma <= 5
    assert edges(METHODS["two-vote"], Setting(128, 1, 0, 16)) == "beta"
    assert edges(METHODS["two-vote_gamma-0"], Setting(16, 0, 0, 16)) == ""


def test_growth_is_fitted_over_the_uncensored_sizes():
    rows = [
        (method, K, n * 1.5**K, K > 12)
        for method in METHODS
        for K in (8, 10, 12, 14)
        for n in range(1, 31)
    ]
    fit = (
        Costs(pd.DataFrame(rows, columns=["arm", "K", "flips", "censored"]), "flips")
        .growth()
        .iloc[0]
    )
    assert (fit.K, fit.factor_a_spin) == ("8 10 12", pytest.approx(1.5))
    assert 1.2 < fit.low < 1.5 < fit.high < 1.9
