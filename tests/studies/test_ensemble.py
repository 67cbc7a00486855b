"""The protocol on one instance, and claims over many, against closed forms and plain loops."""

import gc
import weakref
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import reference as ref

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.families import holed_triangle, regular
from paritylab.encodings.triangle import Triangle
from paritylab.io.stored.problems import Target
from paritylab.kernels.bits import pack, unpack
from paritylab.pipeline.config.loading import load_config
from paritylab.statistics.claims import claims_table
from paritylab.statistics.ensembles import ensemble_table, median_claim
from paritylab.statistics.first_hits import NEVER
from paritylab.statistics.intervals import Censored
from paritylab.studies.landscape.decoder_groups import choice
from paritylab.studies.landscape.hits import FirstHitTally
from paritylab.studies.landscape.searches import Search
from paritylab.studies.landscape.series import joined
from paritylab.studies.landscape.settings import Point
from paritylab.studies.landscape.study import Landscape
from paritylab.studies.paper import best_points, readout_measures
from paritylab.studies.paper.best_points import Axes, Quota, Race
from paritylab.studies.paper.protocol import Experiment
from paritylab.studies.paper.settings import Protocol
from paritylab.studies.paper.stages.single_setting import InTurn
from paritylab.studies.paper.study import Paper
from paritylab.studies.qac import ensemble as qac
from paritylab.studies.qac.settings import QacInstance
from paritylab.studies.qac.stages.longest_chain import may_be_best
from paritylab.studies.qac.study import Qac


class Geometric(Search):
    """Each step hits with probability 1/mean."""

    def __init__(self, mean, length, *seed):
        self.mean, self.length, self.seed = mean, length, seed

    def first_hits(self, restarts, stop_early=True):
        first = np.random.default_rng([*self.seed, restarts.start]).geometric(
            1 / self.mean, len(restarts)
        )
        return np.where(first <= self.length, first, NEVER)


@pytest.mark.parametrize("length", [40, 300, 5000])
def test_the_cost_of_a_hit_does_not_depend_on_where_a_memoryless_chain_is_cut(length):
    cost = best_points.measure(Geometric(500, length, 0), Quota(5000, 10**6))
    assert cost.mean.low == pytest.approx(500, rel=0.05)
    assert cost.median.low == pytest.approx(500 * np.log(2), rel=0.05)
    assert cost.success == pytest.approx(1 - np.exp(-length / 500), rel=0.05)


def test_a_point_with_no_hit_is_censored():
    cost = best_points.measure(Geometric(1e15, 100, 0), Quota(10, 30))
    assert (cost.mean.low, cost.mean.high, cost.median.high) == (1000, np.inf, np.inf)


def test_a_dozen_hits_give_costs_that_are_as_often_too_high_as_too_low():
    costs = [best_points.measure(Geometric(500, 600, n), Quota(12, 320)) for n in range(3000)]
    assert np.median([cost.mean.low for cost in costs]) == pytest.approx(500, rel=0.06)
    assert np.median([c.median.low for c in costs]) == pytest.approx(500 * np.log(2), rel=0.06)


def bowl(lowest):
    """The cost doubles with each step from its lowest point: a factor of two in β, or 1 in γ."""

    def search_at(point, purpose):
        steps = abs(np.log2(point.beta / lowest.beta)) + abs(point.gamma - lowest.gamma)
        return Geometric(100 * 2**steps, 1000, int(8 * point.beta), int(point.gamma))

    return search_at


@pytest.mark.parametrize(
    ("lowest", "reached", "on_edge"),
    [((8, 3), (8, 3), False), ((64, 0), (64, 0), False), ((512, 1), (128, 1), True)],
)
def test_the_climb_goes_on_past_the_grid(lowest, reached, on_edge):
    axes = Axes((1, 2, 4, 8, 16), (0, 1, 2, 3, 4)).widened()
    found = Race(bowl(Point(*lowest)), Quota(256, 4096)).climb(axes, [Point(4, 2)])
    assert (found, axes.on_edge(found)) == (Point(*reached), on_edge)


def test_a_race_spends_little_on_those_that_are_behind():
    race, points = Race(bowl(Point(1, 0)), Quota(400, 10**5)), [Point(1, g) for g in (5, 0, 3, 9)]
    assert race.winner(points[1::-1] + points[2:]) == Point(1, 0)
    assert sum(effort.flips for effort in race.efforts.values()) < 1.5 * 400 * 100


def test_scouts_take_turns_however_their_restarts_are_asked_for():
    class Numbered(Search):
        def __init__(self, name):
            self.name, self.length = name, 1

        def first_hits(self, restarts, stop_early=True):
            return self.name + np.array(restarts)

    pool = InTurn([Numbered(100), Numbered(200), Numbered(300)])
    parts = [pool.first_hits(range(*ends)) for ends in ((0, 2), (2, 7), (7, 8))]
    assert np.concatenate(parts).tolist() == [100, 200, 300, 101, 201, 301, 102, 202]


def members(**keys):
    config = load_config(keys)
    landscape = Landscape(config, str)
    paper = Paper(config, landscape)
    settings = {n: paper.ensemble_member(SimpleNamespace(index=n)) for n in paper.ensemble.indices}
    return settings, paper.single_setting, Qac(config, landscape).ensemble.indices


def test_the_ensembles_leave_out_the_pilot_unless_one_size_is_given():
    paper, _, qac_indices = members()
    assert min(paper) == min(qac_indices) == 32
    paper, _, qac_indices = members(ensemble_instances=5)
    assert list(paper) == list(qac_indices) == [0, 1, 2, 3, 4]
    assert all(member.signs and member.patterns for member in paper.values())


@pytest.mark.parametrize("key", ["speedup_instances", "sign_instances", "pattern_instances"])
def test_growing_an_ensemble_changes_the_jobs_of_its_new_instances_alone(key):
    sizes = {"speedup_instances": 9, "sign_instances": 6, "pattern_instances": 3}
    (before, scouts, _), (after, same, _) = (
        members(**sizes),
        members(**sizes | {key: sizes[key] + 2}),
    )
    assert scouts == same
    assert [n - 32 - sizes[key] for n in after if after[n] != before.get(n)] == [0, 1]


def test_fresh_chains_go_where_the_best_point_may_be():
    rows = pd.DataFrame({"hits": [100, 70, 50, 0], "steps_spent": [1000] * 4})
    assert may_be_best(rows).tolist() == [True, True, False, False]


def test_an_ensembles_claim_keeps_bounds_and_leaves_out_what_has_no_value():
    sample = Censored.of([*range(1, 21), 50, np.nan], [True] * 20 + [False, True])
    claim = median_claim("x", "", "", "", sample, least=4)
    assert (claim.estimate.value, claim.estimate.n, claim.verdict()) == (11, 21, "reproduced")
    assert claims_table([claim]).holds_on[0] == 18 / 21
    assert ensemble_table([claim]).holds.sum() == 18
    assert median_claim("x", "", "", "", [np.nan], least=4).verdict() == "inconclusive"


def test_the_default_shows_a_typical_instance_and_any_other_seed_keeps_its_own():
    def shown(**config):
        return Landscape(load_config(config), str).problem.J

    assert np.array_equal(shown(instance=0), pl.Problem.random(14, 0).J)
    assert not np.array_equal(shown(), shown(instance=0))
    assert np.array_equal(shown(seed=3), pl.Problem.random(14, 3).J)
    assert np.array_equal(shown(spins=9), pl.Problem.random(9, 0).J)


def test_decoders_that_share_their_rounds_hit_where_each_would_alone():
    problem = pl.Problem.random(9, 2)
    least, spins = problem.energy(ref.states(9)).min(), pl.sample(problem, 6, 1, 150, 20).spins()
    decoders = [
        choice(name, f"{name} {n}", rounds=n)
        for name in ("iterated", "best-line")
        for n in (0, 2, 5)
    ]
    tally = FirstHitTally(parity_encoding(problem), least, decoders, 20)
    chain, step = np.indices((20, 150))
    for part in (slice(0, 30), slice(30, 150)):
        words = pack(spins[:, part].reshape(-1, 36))
        tally.note(chain[:, part].ravel(), step[:, part].ravel() + 1, words, list(tally.first))
    for decoder in decoders:
        out = pl.decode(spins, decoder.name, problem=problem, **decoder.options)
        hit = out.valid & (problem.energy(out.logical) < least + 1e-9)
        assert hit.any() or not decoder.options["rounds"]
        assert np.array_equal(
            tally.first[decoder.label], np.where(hit.any(1), hit.argmax(1) + 1, NEVER)
        )


@pytest.mark.parametrize(
    "layout", [regular(12, 4), regular(36, 6), holed_triangle(18, 9), Triangle(9)], ids=repr
)
def test_a_decoder_that_waits_for_a_better_one_hits_where_it_would_alone(layout):
    generator = np.random.default_rng(0)
    problem = pl.Problem.from_terms({term: generator.normal() for term in layout.terms})
    spins = pl.sample(problem, 0.5, 0.3, 200, 20, layout=layout).spins()
    energies = {
        name: problem.energy(pl.decode(spins, name, problem=problem, layout=layout).logical)
        for name in ("nearest", "lowest-energy")
    }
    bar = np.median(energies["nearest"].min(axis=1))
    tally = FirstHitTally(parity_encoding(problem, layout), bar, map(choice, energies), 20)
    chain, step = np.indices((20, 200))
    for part in (slice(0, 50), slice(50, 200)):
        words = pack(spins[:, part].reshape(-1, layout.size))
        tally.note(chain[:, part].ravel(), step[:, part].ravel() + 1, words, list(energies))
    for name, own in energies.items():
        hit = own <= bar + problem.tolerance
        assert np.array_equal(tally.first[name], np.where(hit.any(1), hit.argmax(1) + 1, NEVER))
    assert (tally.first["lowest-energy"] < tally.first["nearest"]).any()


def test_a_finished_experiment_is_freed_without_the_garbage_collector():
    """One job goes through every instance, and its worker rarely collects garbage."""
    problem = pl.Problem.random(7, 1)
    ground = pl.ground_state(problem)
    settings = Protocol(7, (8,), (1,), 150, 50, 3)
    target = Target(ground.energy, ground.spins, "exact")
    # Compiling can leave cycles that hold the caller's frames, so the kernels are loaded first.
    cost = Experiment(problem, target, settings, 0).cost("two-vote", Point(8, 1))
    gc.disable()
    try:
        experiment = Experiment(problem, target, settings, 0)
        assert experiment.cost("two-vote", Point(8, 1)).success == cost.success
        alive = weakref.ref(experiment)
        del experiment
        assert alive() is None
    finally:
        gc.enable()


def test_the_measures_of_a_series_follow_from_its_matrices():
    problem = pl.Problem.random(7, 1)
    ground = pl.ground_state(problem)
    settings = Protocol(7, (8,), (1,), 150, 50, 3)
    series = Experiment(problem, Target(ground.energy, ground.spins, "exact"), settings, 0).series(
        Point(8, 1), 4, 10
    )
    readouts, gaps, like = unpack(joined(list(series.pieces())).words, 21), [], []
    for r in readouts:
        errors = ref.matrix(r * series.ground)
        voted = ref.matrix(ref.bit_flip(r, 1) * series.ground)
        solved, clean = (voted @ voted > 0).all(axis=1), (errors > 0).all(axis=1)
        if clean.any() and not clean.all():
            gaps.append(solved[clean].mean() - solved[~clean].mean())
        if solved[0] and ref.violated(ref.bit_flip(r, 1)):
            like.append((ref.bit_flip(r, 3) == series.ground).all())
    assert min(len(gaps), len(like)) > 10
    assert readout_measures.line_measures(series)["right_lines_minus_others"] == pytest.approx(
        np.mean(gaps)
    )
    measures = readout_measures.iteration_measures(series, 3)
    assert measures["bit-flip_reaches_target"] == pytest.approx(np.mean(like))
    assert readout_measures.gains_from_decoding(series) == pytest.approx(len(like) / len(readouts))


def test_a_chains_ground_energy_is_that_of_enumeration():
    problem, energy = qac.chain_with_fields(11, np.random.default_rng(0))
    assert energy == pytest.approx(problem.energy(ref.states(11)).min())


def test_the_vote_of_free_spins_meets_its_closed_form():
    """Three spins in fields alone: each is right with probability p, and a vote of five with q."""
    problem, p = pl.Problem(np.zeros((3, 3)), [0.25] * 3), 1 / (1 + np.exp(-1))
    q = pd.Series([10, 5, 1]).dot([p**n * (1 - p) ** (5 - n) for n in (3, 4, 5)])
    found = qac.vote_and_first_replica(
        problem, -0.75, QacInstance(0, 3, 3, 4, (0.5, 2), (0,), 8000, 200), 0
    )
    assert found == pytest.approx({"vote": q**3, "first_replica": p**3}, abs=0.025)
