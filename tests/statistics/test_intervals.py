"""Intervals and verdicts."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim
from paritylab.statistics.differences import paired_difference, pairs_among, unpaired_difference
from paritylab.statistics.intervals import Censored, Estimate
from paritylab.statistics.running import RunningMean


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


@pytest.mark.parametrize(
    ("first", "second", "low", "high"),
    [((56, 70), (48, 80), 0.0524, 0.3339), ((9, 10), (3, 10), 0.1705, 0.8090)],
)
def test_an_unpaired_difference_gives_newcombes_examples(first, second, low, high):
    """The values are those of method 10 in Statistics in Medicine 17, 873 (1998)."""
    found = unpaired_difference(intervals.proportion(*first), intervals.proportion(*second))
    assert found[1:] == pytest.approx((low, high, first[1]), abs=1e-4)


def test_a_paired_difference_is_walds_after_a_half_is_added_to_each_cell():
    cells = np.array([11.5, 2.5, 8])  # Only the first, only the second, and the rest.
    law = stats.rv_discrete(values=([1, -1, 0], cells / cells.sum()))
    wald = stats.norm.interval(0.95, law.mean(), law.std() / np.sqrt(cells.sum()))
    assert paired_difference(11, 2, 20) == pytest.approx((0.45, *wald, 20))
    assert pairs_among(6) == len(list(combinations(range(6), 2)))


def test_a_share_over_identical_chains_has_the_interval_of_its_readouts():
    assert intervals.mean_share([0.25] * 4, 40)[:3] == pytest.approx(
        intervals.proportion(10, 40)[:3]
    )


@pytest.mark.parametrize(
    ("ends", "point"), [((0, np.inf), np.nan), ((2, 6), 2), ((3, np.inf), 3), ((0, 5), 5)]
)
def test_the_value_that_stands_for_a_range(ends, point):
    assert Censored(*ends).point() == pytest.approx(point, nan_ok=True)


@pytest.mark.parametrize(("strict", "share"), [(False, 4 / 6), (True, 2 / 6)])
def test_the_share_of_instances_on_which_a_claim_holds(strict, share):
    values = np.array([0, 1, 2, 2, 3, 4, np.nan])
    claim = Claim("", "", "", "", intervals.exact(2, 5), 1, 3, strict, values=values)
    assert claim.holds_on() == share


def test_a_running_mean_is_that_of_all_its_blocks():
    generator = np.random.default_rng(0)
    values = 1e9 + generator.normal(size=12)
    counts = generator.integers(0, 4, 12)
    running = RunningMean()
    running.add(np.array([np.inf]), np.ones(1))
    for block in np.split(np.arange(12), 3):
        running.add(values[block], counts[block])
    every = values.repeat(counts)
    mean, low, high, count = running.estimate(inflation=4)
    assert (count, running.lowest) == (len(every), every.min())
    assert mean == pytest.approx(every.mean(), abs=1e-6)
    assert (high - low) / 2 == pytest.approx(2 * 1.96 * stats.sem(every), rel=1e-4)
