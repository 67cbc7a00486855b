"""Intervals and verdicts."""

import numpy as np
import pytest
from scipy import stats

from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim
from paritylab.statistics.intervals import Estimate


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
