"""The experiment's summary, against SciPy and against simulations whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from paritylab.studies.experiment.conclusions import conclusions, on_one_setting
from paritylab.studies.experiment.pooling import Pool, ScoredRow, against_common_targets
from paritylab.studies.experiment.run_scores import RunScores
from paritylab.studies.experiment.settings import TableRow


def scored(hits, problem, evidence=None, simulation=""):
    """Make a run from the hits (decoders, shots) of decoders that are called a, b and so on."""
    hits = np.atleast_2d(hits).astype(float)
    names, shots = list("abcdefgh"[: len(hits)]), hits.shape[1]
    columns = {"decoder": np.array(names), "hit": hits.mean(1), "shots": np.full(len(hits), shots)}
    scores = RunScores(columns, names, hits @ hits.T / shots, shots, problem, 0, None, 0, None, [])
    name = evidence or problem
    return ScoredRow(TableRow(name, name, name, simulation, {}, ""), scores)


def first(count, shots):
    return np.arange(shots) < count


def test_each_problem_counts_once_however_many_shots_it_has():
    shares = [0.2, 0.5, 0.3, 0.6, 0.4]
    sizes = [10_000, 100, 100, 100, 100]
    pool = Pool(scored(first(p * n, n), f"p{p}") for p, n in zip(shares, sizes, strict=True))
    expected = stats.ttest_1samp(shares, 0).confidence_interval()
    assert pool.unit == "problem"
    assert pool.share("hit", "a")[:3] == pytest.approx((0.4, *expected))


def test_repeats_of_a_simulation_pool_their_shots_and_a_devices_runs_do_not():
    def pool(simulation):
        return Pool(scored(first(k, 100), "p", f"run{k}", simulation) for k in (30, 50, 70))

    wilson = stats.binomtest(150, 300).proportion_ci(method="wilson")
    assert pool("flips").share("hit", "a")[1:3] == pytest.approx(tuple(wilson))
    student = stats.ttest_1samp([0.3, 0.5, 0.7], 0).confidence_interval()
    assert pool("").share("hit", "a")[1:3] == pytest.approx(tuple(student))


def test_the_same_shots_are_never_pooled_twice():
    pool = Pool([scored(first(5, 10), "p"), scored(first(8, 20), "p"), scored(first(5, 10), "p")])
    assert (len(pool.runs), pool.shots, pool.share("hit", "a").value) == (1, 20, 0.4)


def test_a_few_problems_that_always_hit_do_not_show_that_their_family_does():
    pool = Pool(scored(first(1000, 1000), f"p{n}") for n in range(3))
    assert pool.share("hit", "a").low < 0.5


def test_runs_are_held_to_the_best_objective_of_their_problem():
    def seeing(best, problem, evidence):
        row, scores = scored(first(5, 10), problem, evidence)
        return ScoredRow(row, replace(scores, best_seen=best))

    rows = against_common_targets(
        [seeing(-7, "p", "x"), seeing(-9, "p", "y"), seeing(-1, "q", "z")]
    )
    assert [own.scores.value("hit", "a") for own in rows] == [0, 0.5, 0.5]


def family(generator, decoders, lead=0.0):
    """Draw problems whose rates differ, and on each of which the decoders differ by chance."""
    for problem in range(6):
        rates = generator.uniform(0.3, 0.6) + generator.uniform(-0.1, 0.1, (decoders, 1))
        rates[0] += lead
        yield scored(generator.random((decoders, 300)) < rates, f"p{problem}")


@pytest.mark.parametrize("decoders", [2, 4])
def test_equal_decoders_seldom_have_a_winner_and_the_intervals_cover(decoders):
    generator = np.random.default_rng(0)
    pools = [Pool(family(generator, decoders)) for _ in range(300)]
    winners = sum(pool.winner is not None for pool in pools)
    misses = sum(not (own := pool.share("hit", "a")).low < 0.45 < own.high for pool in pools)
    most = stats.binom.ppf(0.99, 300, 0.05)
    assert winners <= most
    assert misses <= most
    assert Pool(family(generator, decoders, lead=0.3)).winner == "a"


def test_settings_are_compared_problem_by_problem():
    def setting(gains):
        counts = np.add([100, 300, 500, 700, 200, 600], gains)
        return Pool(scored(first(k, 1000), f"p{n}") for n, k in enumerate(counts))

    def verdict(gains):
        return next(conclusions({"x = 1": setting(0), "x = 2": setting(gains)}, True))

    assert verdict([90, 110, 100, 95, 105, 100]).startswith("The best setting is x = 2")
    assert verdict([290, -90, 200, -95, 205, 90]).startswith("No setting is shown to be the best")
    assert "over 6 problems and 6,000 shots" in on_one_setting("", setting(0))
