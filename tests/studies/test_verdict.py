"""The verdict study's searches, tuning and statistics, against plain loops and enumeration."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import reference as ref
from scipy import stats

import paritylab as pl
from paritylab.encodings.replicas import replicated
from paritylab.kernels.bits import unpack
from paritylab.sampling.chains import Walk
from paritylab.sampling.replay import packed_states
from paritylab.statistics.first_hits import NEVER
from paritylab.statistics.intervals import Censored, median
from paritylab.studies.landscape.searches import Effort, Search
from paritylab.studies.landscape.settings import Point
from paritylab.studies.verdict.analysis import Costs
from paritylab.studies.verdict.methods import METHODS, Setting
from paritylab.studies.verdict.replica_search import ReplicaSearch
from paritylab.studies.verdict.restarts import SolvedInstance, search_for
from paritylab.studies.verdict.tuning import Tuner, edges


def instance(K, seed):
    problem = pl.Problem.random(K, seed)
    return SolvedInstance(problem, problem.energy(ref.states(K)).min())


def replica_path(search, chains):
    flips = np.empty((chains, search.length), np.int32)
    search.first_hits(range(chains), stop_early=False, flips=flips)
    return Walk(search.start(range(chains))[0], flips)


def states_of(path):
    return unpack(packed_states(path), path.start.shape[1])


@pytest.mark.parametrize(
    ("name", "K", "stride"),
    [
        *((name, 6, 1) for name in ("none", "none_metropolis", "two-vote", "two-vote_metropolis")),
        ("two-vote", 6, 9),
        *((name, K, 1) for name in ("majority-vote", "best-replica") for K in (6, 9)),
        ("energy-minimisation", 6, 1),
        ("unencoded", 9, 1),
        ("unencoded_metropolis", 6, 1),
    ],
)
def test_restarts_find_the_first_hits_of_the_whole_series(name, K, stride):
    case, method = instance(K, 0), METHODS[name]
    search = search_for(method, case, Setting(2, 2, 0, 16, stride), 0, "x")
    if method.family == "parity":
        out = pl.decode(
            states_of(search.sampler.start(0, range(60), f"x {name}").advance(search.length)),
            method.decoder,
        )
    else:
        strategy = method.decoder if method.family == "qac" else "majority-vote"
        out = pl.decode_qac(states_of(replica_path(search, 60)), strategy, problem=case.problem)
    hit = out.valid & (case.problem.energy(out.logical) < case.energy + 1e-9)
    hit &= np.arange(1, search.length + 1) % stride == 0
    assert hit.any()
    expected = np.where(hit.any(axis=1), hit.argmax(axis=1) + 1, NEVER)
    assert np.array_equal(search.first_hits(range(60)), expected)


@pytest.mark.parametrize(("K", "R", "metropolis"), [(9, 1, False), (5, 3, False), (6, 2, True)])
def test_replicas_flip_as_their_rates_say_after_a_long_run(K, R, metropolis):
    """Over the chains, each spin's flips match the sum of its probabilities from the energies."""
    problem = pl.Problem.random(K, 1)
    search = ReplicaSearch(
        problem, -np.inf, Point(3, 0.7), R, "best-replica", metropolis, 1000, "x"
    )
    path, H = replica_path(search, 100), replicated(problem, R).hamiltonian.at(3, 0.7)
    before, flipped = states_of(path)[:, -101:-1].reshape(-1, K * R), path.flips[:, -100:].ravel()
    neighbours = before[:, None] * (1 - 2 * np.eye(K * R, dtype=np.int8))
    rates = np.exp(np.minimum(0, H.energy(before)[:, None] - H.energy(neighbours)))
    chances = rates / (K * R if metropolis else rates.sum(axis=1, keepdims=True))
    # By spin, and by whether the flip was a likely one, which is what a wrong rate would distort.
    cells = 2 * np.arange(K * R) + (rates > 0.5)
    expected = np.bincount(cells.ravel(), chances.ravel())
    moved = np.flatnonzero(flipped >= 0)
    seen = np.bincount(cells[moved, flipped[moved]], minlength=len(expected))
    used = expected > 5
    assert stats.chi2.sf(((seen - expected)[used] ** 2 / expected[used]).sum(), used.sum()) > 1e-3


def test_a_control_at_the_same_setting_has_chains_of_its_own():
    first, second = (
        search_for(METHODS[name], instance(6, 0), Setting(8, 0, 0, 16), 0, "x").first_hits(
            range(20)
        )
        for name in ("two-vote", "two-vote_gamma-0")
    )
    assert (first != second).any()


class Coin(Search):
    """Hits at step 3 of 10 in every fourth restart."""

    length = 10

    def first_hits(self, restarts, stop_early=True):
        return np.where(np.array(restarts) % 4 == 3, 3, NEVER)


def test_the_cost_of_a_hit_has_no_floor_and_a_budget_is_kept():
    effort = Coin().spend(1e9, 10)
    assert effort.hits >= 10
    assert effort.flips_a_hit == 3 * 10 + 3
    assert Effort().plus(np.array([1, 2, 3]), 1000).flips_a_hit == 2
    assert 990 <= Coin().spend(1000, 10**6).flips <= 1000
    assert Coin().spend(1, 5) == Effort(1, 0, 10)
    assert Effort(5, 0, 600).flips_a_hit == pytest.approx(600 / -np.log(0.05), rel=0.01)


def test_the_tuner_finds_that_undecoded_chains_need_constraints():
    pilots = [instance(8, n) for n in range(3)]
    weak = replace(METHODS["none"], start=Setting(2, 1, 0, 256))
    assert 2 <= Tuner(weak, pilots, 0, 0.02).choose(None)["flips"].gamma <= 5
    assert edges(METHODS["two-vote"], Setting(512, 1, 0, 16)) == "beta"
    assert edges(METHODS["two-vote_gamma-0"], Setting(16, 0, 0, 16)) == ""


def test_a_dear_decoder_is_given_a_stride_for_time_and_none_for_flips():
    chosen = Tuner(METHODS["nearest"], [instance(12, n) for n in range(2)], 0, 0.05).choose(None)
    assert chosen["flips"].stride == 1 < chosen["time"].stride


def costs_of(flips, tunings):
    rows = [
        (name, K, value(n, K), K > 12, n % tunings)
        for name, value in dict.fromkeys(METHODS, flips).items()
        for K in (8, 10, 12, 14)
        for n in range(32)
    ]
    return Costs(pd.DataFrame(rows, columns=["arm", "K", "flips", "censored", "tuning"]), "flips")


def test_growth_is_fitted_over_the_uncensored_sizes():
    fit = costs_of(lambda n, K: (1 + (n + K) % 32) * 1.5**K, 1).growth().iloc[0]
    assert (fit.K, fit.factor_a_spin) == ("8 10 12", pytest.approx(1.5))
    assert 1.2 < fit.low < 1.5 < fit.high < 1.9


def test_an_interval_includes_the_spread_of_the_tunings():
    """One tuning of four is ten times as dear. Instances alone would never put the median there."""
    for tunings, high in ((4, 10), (1, 1)):
        costs = costs_of(lambda n, K: 10 if n % 4 == 0 else 1, tunings)
        assert costs.estimate(median, costs.of("none", 8))[:3] == (1, 1, high)


def summary(sample):
    return costs_of(lambda n, K: 1, 1).summary(median, sample)


def test_censored_samples_are_kept_as_bounds():
    steps = np.arange(1.0, 102)
    seen = summary(Censored.of(np.minimum(steps, 90), steps <= 90))
    assert (seen["value"], seen["bound"]) == (51, "")
    assert 38 < seen["low"] < 51 < seen["high"] < 64
    hidden = summary(Censored.of(np.minimum(steps, 20), steps <= 20))
    assert (hidden["value"], hidden["bound"], hidden["high"]) == (20, "lower", np.inf)
