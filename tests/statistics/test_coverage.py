"""Each interval covers a known truth as often as it promises, and each verdict is seldom false.

A test that bounds the coverage from both sides also fails for an interval that is too wide.
"""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import paritylab as pl
from paritylab.cli.readout_summary import ReadoutSummary
from paritylab.cli.state_summary import StateSummary
from paritylab.encodings.encoding import parity_encoding
from paritylab.kernels.bits import pack
from paritylab.report.distinct import joint_verdict, with_groups
from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim, claims_table
from paritylab.statistics.correlation import SerialCorrelation
from paritylab.statistics.differences import (
    clear_best,
    paired_difference,
    pairs_among,
    unpaired_difference,
)
from paritylab.statistics.ensembles import median_claim
from paritylab.statistics.intervals import Censored, Estimate
from paritylab.statistics.solution_times import time_to_solution
from paritylab.studies.annealing.claims import Gap


@pytest.fixture
def generator():
    return np.random.default_rng(0)


def coverage(estimates, truth):
    return np.mean([own.low <= truth <= own.high for own in estimates])


def assert_is_95_percent(estimates, truth):
    """Each side must miss about one time in forty, within the error of the simulation."""
    lows, highs = np.array([(own.low, own.high) for own in estimates]).T
    margin = 3 * np.sqrt(0.025 / len(lows))
    for missed in ((lows > truth).mean(), (highs < truth).mean()):
        assert missed < 0.032 + margin
    assert 0.94 - margin < ((lows <= truth) & (truth <= highs)).mean() < 0.96 + margin


@pytest.mark.parametrize(("share", "trials"), [(0.5, 200), (0.1, 150), (0.97, 400)])
def test_a_proportion(share, trials, generator):
    hits = generator.binomial(trials, share, 4000)
    assert_is_95_percent([intervals.proportion(k, trials) for k in hits], share)


@pytest.mark.parametrize("count", [3, 30])
def test_a_mean(count, generator):
    assert_is_95_percent(list(map(intervals.mean, generator.normal(2, 3, (4000, count)))), 2)


def test_a_mean_share_allows_for_chains_that_differ_and_for_rare_hits(generator):
    differing = generator.binomial(100, generator.beta(4, 4, (2000, 16))) / 100
    assert_is_95_percent([intervals.mean_share(own, 1600) for own in differing], 0.5)
    rare = generator.binomial(100, 0.001, (2000, 16)) / 100
    assert coverage([intervals.mean_share(own, 1600) for own in rare], 0.001) > 0.94


def test_a_bootstrap(generator):
    samples = generator.normal(size=(300, 40))
    assert_is_95_percent([intervals.bootstrap(np.add.reduce, own / 40) for own in samples], 0)


def test_a_median_with_censored_runs(generator):
    times, truth = generator.exponential(size=(400, 41)), np.log(2)

    def medians(limit):
        samples = (Censored.of(own.clip(max=limit), own < limit) for own in times)
        return [intervals.censored_estimate(intervals.median, own) for own in samples]

    assert_is_95_percent(medians(3), truth)
    mostly_censored = medians(0.4)
    assert coverage(mostly_censored, truth) > 0.95
    assert np.median([own.low for own in mostly_censored]) == 0.4


@pytest.mark.parametrize("paired", [False, True])
def test_a_ratio_of_medians(paired, generator):
    def ratio(above, below):
        return intervals.median(above).over(intervals.median(below))

    shared = paired * generator.normal(0, 2, (300, 1, 41))
    pairs = np.exp(shared + generator.normal([[1], [0]], 1, (300, 2, 41)))
    found = [
        intervals.censored_estimate(ratio, *(Censored.of(x, True) for x in pair), paired=paired)
        for pair in pairs
    ]
    assert coverage(found, np.e) > 0.93
    assert np.median([own.high / own.low for own in found]) < (6.5 if paired else 3.5)


def test_a_ratio_of_ranges_holds_every_ratio_of_their_values():
    assert Censored(2.0, 6.0).over(Censored(1.0, 4.0)) == (0.5, 6)


def test_a_bootstrap_of_groups_covers_what_a_group_shares(generator):
    groups = np.arange(12).repeat(5)
    values = generator.normal(size=(200, 12))[:, groups] + generator.normal(0, 0.1, (200, 60))
    samples = [Censored.of(own, True) for own in values]
    nested = [intervals.censored_estimate(intervals.median, s, groups=groups) for s in samples]
    plain = [intervals.censored_estimate(intervals.median, own) for own in samples]
    assert coverage(plain, 0) < 0.8 < 0.9 < coverage(nested, 0)


def test_differences_of_shares(generator):
    cells = generator.multinomial(200, [0.1, 0.03, 0.87], 4000)
    assert_is_95_percent([paired_difference(a, b, 200) for a, b, _ in cells], 0.07)
    hits = generator.binomial([80, 300], [0.9, 0.3], (3000, 2))
    sides = [(intervals.proportion(a, 80), intervals.proportion(b, 300)) for a, b in hits]
    assert_is_95_percent([unpaired_difference(*pair) for pair in sides], 0.6)


def test_simultaneous_differences_hold_together(generator):
    hits = generator.random((500, 6, 300)) < 0.5
    only = (hits[:, :, None] & ~hits[:, None]).sum(axis=-1)
    pairs = list(zip(*np.triu_indices(6, 1), strict=True))
    all_hold = [
        coverage([paired_difference(n[i, j], n[j, i], 300, pairs_among(6)) for i, j in pairs], 0)
        for n in only
    ]
    assert 0.94 < np.mean(np.equal(all_hold, 1)) < 0.99


def test_a_best_estimate_is_named_only_if_it_stands_clear(generator):
    def winners(shares):
        runs = generator.binomial(200, shares, (300, len(shares)))
        return [clear_best([intervals.proportion(k, 200) for k in run]) for run in runs]

    assert winners([0.5] * 8).count(None) >= 0.95 * 300
    assert winners([0.5, 0.8, 0.8]).count(None) >= 0.95 * 300
    assert winners([0.5, 0.8, 0.4]).count(1) >= 0.95 * 300
    apart = [Estimate(0, -1, 1, 9), Estimate(2.1, 1.1, 3.1, 9)]  # Apart only one by one.
    assert clear_best(apart) is None


def test_a_gap_between_routes_over_few_instances(generator):
    def gap(each, reads):
        return Gap(each, each[intervals.resample(len(each))].mean(axis=1), reads * len(each))

    differences = generator.normal(0.1, 0.2, (1000, 6))
    assert_is_95_percent([gap(own, 32).estimate() for own in differences], 0.1)
    rare = generator.binomial(32, 0.002, (500, 30)) / 32
    assert coverage([gap(own, 32).estimate() for own in rare], 0.002) > 0.95
    wide_bootstrap = Gap(np.zeros(30), np.linspace(-0.4, 0.4, 2001), 960).estimate()
    assert wide_bootstrap[1:3] == pytest.approx((-0.38, 0.38), abs=1e-3)


def test_a_censored_time_to_solution_is_a_lower_bound_at_95_percent():
    bound = time_to_solution(np.array([0]), 32, 1).low[0]
    success = 1 - 0.01 ** (1 / bound)
    assert stats.binom.pmf(0, 32, success) == pytest.approx(0.05, rel=0.01)


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("side", ["least", "most"])
def test_verdicts_are_seldom_false_and_find_a_clear_truth(side, strict, generator):
    def verdicts(truth):
        samples = generator.normal(truth if side == "least" else -truth, 1, (1000, 10))
        claims = (Claim("", "", "", "", intervals.mean(own), strict=strict) for own in samples)
        return pd.Series([claim._replace(**{side: 0}).verdict() for claim in claims])

    assert (verdicts(-1e-9) == "reproduced").mean() < 0.04
    assert (verdicts(1e-9) == "not reproduced").mean() < 0.04
    assert (verdicts(2) == "reproduced").mean() > 0.99
    assert (verdicts(-2) == "not reproduced").mean() > 0.99
    on_the_bound = Claim("", "", "", "", intervals.exact(0, 1), strict=strict, **{side: 0})
    assert on_the_bound.verdict() == ("not reproduced" if strict else "reproduced")
    assert on_the_bound.holds(np.zeros(1)).tolist() == [not strict]


def test_a_claim_on_a_median_is_seldom_false_and_keeps_censored_instances(generator):
    values = generator.lognormal(size=(300, 33))
    verdicts = [median_claim("", "", "", "", own, least=1).verdict() for own in values]
    assert verdicts.count("inconclusive") > 0.9 * 300
    slow = Censored.of([1.0] * 5 + [9.0] * 28, np.arange(33) < 5)
    assert median_claim("", "", "", "", slow, most=10).verdict() == "inconclusive"
    assert median_claim("", "", "", "", slow, most=5).verdict() == "not reproduced"


@pytest.mark.parametrize(
    ("verdicts", "published", "joint"),
    [
        (["reproduced"] * 2, None, "reproduced"),
        (["reproduced"] * 2, (300, 400), "reproduced"),
        (["reproduced"] * 2, (360, 400), "partly reproduced"),
        (["reproduced"] * 2, (0, 200), "partly reproduced"),
        (["reproduced", "inconclusive"], None, "partly reproduced"),
        (["reproduced", "not reproduced"], None, "partly reproduced"),
        (["inconclusive", "not reproduced"], None, "not reproduced"),
        (["inconclusive"] * 2, (360, 400), "inconclusive"),
    ],
)
def test_the_verdict_on_a_claim_with_variants(verdicts, published, joint):
    variants = pd.DataFrame({"verdict": verdicts, "low": 254, "high": 313})
    assert joint_verdict(variants, published) == joint


def test_one_variant_that_excludes_the_papers_value_is_enough():
    variants = pd.DataFrame({"verdict": "reproduced", "low": [254, 350], "high": [313, 450]})
    assert joint_verdict(variants, (360, 400)) == "partly reproduced"
    assert joint_verdict(variants[1:], (360, 400)) == "reproduced"


def test_only_the_papers_rows_are_variants_of_its_claims():
    claim = Claim("speedup", "", "", "", Estimate(277, 254, 313, 384), least=200)
    ours = claim._replace(id="speedup-cpu", source="our own question", least=400)
    table = with_groups(claims_table([claim, claim._replace(id="speedup-per-instance"), ours]))
    assert table.group.tolist() == ["speedup", "speedup", "speedup-cpu"]
    assert table.group_verdict.tolist() == ["partly reproduced"] * 2 + ["not reproduced"]
    assert table.role.tolist() == ["central", "central", ""]


def inflation(series):
    serial = SerialCorrelation(len(series))
    for block in np.array_split(series, 3, axis=1):
        serial.add(block)
    return serial.inflation()


@pytest.mark.parametrize(("share", "trials"), [(0.5, 100), (0.03, 1000), (0.3, 3000)])
def test_independent_trials_are_seldom_called_correlated(share, trials, generator):
    runs = generator.random((400, 4, trials)) < share
    assert np.mean([inflation(run) > 1 for run in runs]) < 0.03


def test_correlated_trials_get_intervals_that_cover(generator):
    repeated = (generator.random((300, 200)) < 0.4).repeat(5, axis=1)
    shares = generator.uniform(0.3, 0.5, (300, 20)).repeat(500, axis=1)
    for runs in (repeated, generator.random(shares.shape) < shares):
        effective = np.array([runs.shape[1] / inflation(run[None]) for run in runs])
        low, high = intervals.wilson(runs.mean(axis=1) * effective, effective)
        assert ((low <= 0.4) & (high >= 0.4)).mean() > 0.9
        assert 3 < runs.shape[1] / np.median(effective) < 15


def markov_chains(share, memory, shape, generator):
    """Each trial repeats the last one with probability `memory`, and is otherwise drawn anew."""
    is_new = generator.random(shape) >= memory
    last_drawn = np.maximum.accumulate(is_new * np.arange(shape[1]), axis=1)
    return np.take_along_axis(generator.random(shape) < share, last_drawn, axis=1)


@pytest.mark.parametrize("share", [0.05, 0.4, 0.95])
def test_a_short_memory_inflates_the_variance_as_in_a_markov_chain(share, generator):
    """The memory is too weak to show in the batches. Other series must not hide it."""
    chains = markov_chains(share, 0.15, (40, 20_000), generator)
    others = [np.zeros(20_000, bool), generator.random(20_000) < 0.5]
    found = [inflation(np.array([chain, *others])) for chain in chains]
    assert np.median(found) == pytest.approx(1.15 / 0.85, rel=0.03)


def test_a_drift_in_one_series_is_seen_and_leaves_at_least_two_independent_trials(generator):
    steady = generator.random(20_000) < 0.5
    drifting = generator.random(20_000) < np.linspace(0.45, 0.55, 20_000)
    assert inflation(np.array([steady, drifting])) > 3
    assert 50 < inflation((np.arange(200) < 100)[None]) <= 100


@pytest.mark.parametrize("outcome", [False, True])
def test_too_few_of_either_outcome_show_no_correlation(outcome):
    assert inflation((np.arange(1000) < 5)[None] == outcome) == 1


def test_the_intervals_in_the_summary_of_decode(generator):
    """On random spins half of the checks are violated, and the mean energy is 0."""
    problem, objectives, checks = pl.Problem.random(4), [], []
    for spins in generator.choice([-1, 1], (400, 60, 6)):
        encoding, ones = parity_encoding(problem), np.ones(60)
        readouts, states = (
            ReadoutSummary(encoding.layout, True, False),
            StateSummary(encoding, True),
        )
        readouts.add_readouts(pack(spins), None, ones)
        states.add_validity(ones > 0, ones)
        states.add_costs(spins[:, :4], problem.energy(spins[:, :4]), ones)
        text = " ".join([*readouts.lines(), *states.lines()])
        mean, half = map(float, re.search(r"mean objective: (\S+) ± (\S+)", text).groups())
        objectives.append(Estimate(mean, mean - half, mean + half, 60))
        low, high = re.search(r"checks: .*? interval (\S+)% to (\S+)%", text).groups()
        checks.append(Estimate(0, float(low), float(high), 60))
    assert_is_95_percent(objectives, 0)
    assert_is_95_percent(checks, 50)
