"""The annealing study's device, its choice of settings, and its tables."""

import numpy as np
import pandas as pd
import pytest
from running import ROOT, paritylab, rules_run, stamps
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.stats import spearmanr

import paritylab as pl
from paritylab.annealing.classical_recipes import ClassicalRecipe, classical_shots
from paritylab.encodings.encoding import parity_encoding
from paritylab.io.stored import parquet
from paritylab.io.stored.problems import read_stored_problem
from paritylab.kernels.bits import unpack
from paritylab.problems.families import ProblemFamily, _terms
from paritylab.statistics.solution_times import time_to_solution
from paritylab.studies.annealing import device, settings
from paritylab.studies.annealing.agreement import rank_correlation
from paritylab.studies.annealing.claims import gap
from paritylab.studies.annealing.conditions import reference
from paritylab.studies.annealing.decoding import with_own_decoders
from paritylab.studies.annealing.outcomes import Outcomes, Results
from paritylab.studies.annealing.placements import Placements, embedded
from paritylab.studies.annealing.questions import Contrast
from paritylab.studies.annealing.restarts import PERTURBED, lowest_energies
from paritylab.studies.annealing.route_map import clear_winner
from paritylab.studies.annealing.settings import AnnealSetting

PROBLEM = pl.Problem.random(10)


def run_at(regime=settings.FREE, shape=settings.IN_STEP, penalty=0.0):
    return AnnealSetting("dwave", 12, 16, regime, shape, penalty)


@pytest.mark.parametrize("encoding", ["parity", "chimera", "zephyr", "qac"])
@pytest.mark.parametrize("penalty", [0.5, 8])
def test_every_encoding_fills_the_same_range_and_has_the_same_errors(encoding, penalty):
    model = device.on_the_device(Placements().encoded(parity_encoding(PROBLEM), encoding))
    errors = np.random.default_rng(0).standard_normal(len(model.local))
    free, scaled, noisy, fitted = (
        (held := device.programmed(model, run_at(regime, penalty=penalty), errors)).local
        + held.penalty
        for regime in settings.REGIMES
    )
    assert np.allclose(free[model.penalty != 0], -penalty / 2)
    assert np.allclose(scaled, free / np.abs(free).max())
    assert np.allclose(noisy - scaled, 0.05 * errors)
    assert (model.terms.lengths == 1).sum() == model.size
    is_field = model.terms.lengths == 1
    shares = np.where(is_field, np.abs(fitted) / 4, np.maximum(fitted, -fitted / 2))
    assert shares.max() == pytest.approx(1)
    assert np.allclose(fitted / np.abs(fitted).max(), scaled)


def test_the_control_flips_each_sign_at_its_rate():
    parity, J = parity_encoding(PROBLEM), PROBLEM.J[np.triu_indices(10, 1)]
    thermal = 1 / (1 + np.exp(3 * np.abs(J) / np.abs(J).max()))
    weak = 0.5 * (np.abs(J) < np.sort(np.abs(J))[-9])
    for shape, value, rates in (
        ("uniform", 0.1, 0.1),
        ("thermal", 1.5, thermal),
        ("strongest", 0.2, weak),
    ):
        recipe = ClassicalRecipe(shape, value)
        words = classical_shots(parity, recipe, 20_000, np.random.default_rng(0))
        assert np.allclose((unpack(words, 45) == np.sign(J)).mean(axis=0), rates, atol=0.012)


def test_the_greedy_recipe_satisfies_the_strongest_tree_and_a_descent_ends_in_a_minimum():
    parity, generator = parity_encoding(PROBLEM), np.random.default_rng(0)
    greedy, descended = (
        pl.decode(unpack(classical_shots(parity, recipe, 20, generator), 45), "none").logical
        for recipe in (ClassicalRecipe("greedy", 0), ClassicalRecipe("descent", 0))
    )
    i, j = minimum_spanning_tree(-np.abs(PROBLEM.J)).nonzero()
    assert (greedy[:, i] * greedy[:, j] == -np.sign(PROBLEM.J[i, j])).all()
    assert (descended * (descended @ PROBLEM.J) <= 0).all()
    assert len(np.unique(descended, axis=0)) > 1


def test_restarts_keep_the_lowest_energy_within_each_budget():
    problem, generator = pl.Problem.random(12, 5), np.random.default_rng(0)
    states = generator.choice([-1, 1], (50, 12)).astype(np.int8)
    budgets, energies, _ = zip(*lowest_energies(problem, states, PERTURBED, generator), strict=True)
    assert budgets == settings.DESCENTS and (np.diff(energies, axis=0) <= 0).all()
    assert energies[0] == pytest.approx(problem.energy(states))
    for _ in range(30):  # A steepest descent in plain NumPy.
        gains = states * (states @ problem.J)
        rows = np.flatnonzero(gains.max(axis=1) > 0)
        states[rows, gains[rows].argmax(axis=1)] *= -1
    assert energies[1] == pytest.approx(problem.energy(states))
    assert np.isclose(energies[-1], pl.ground_state(problem).energy).mean() > 0.9


def test_the_map_names_a_route_only_if_it_stands_clear_of_all_others():
    names, generator = ("chimera", "zephyr", "parity"), np.random.default_rng(0)
    plan = settings.Plan(names, ("dwave",), (12,), (10,), (0,), (1,), 10, ("hardware",))
    cohort = settings.Cohort(ProblemFamily("dense", 8), plan, (), ())
    same = {"encoding": names, "decoder": "vote", "help": "blind", "qubits": 9, "run": 0}
    table = pd.DataFrame(same | {"shortfall": 0.5, "seconds": 0.0})

    def winner(shares):
        hits = generator.binomial(32, shares, (12, 3))
        results = Results([table.assign(hits=own) for own in hits], 32)
        sides = {name: {"route": name} for name in names}
        return clear_winner(Outcomes(cohort, results, results), sides, reference(plan))

    assert [winner([0.2, 0.5, 0.5]) for _ in range(60)].count(None) >= 57
    assert winner([0.2, 0.7, 0.5]) == "zephyr"


def results_of(hits, runs, reads):
    same = {"encoding": "zephyr", "decoder": "vote", "help": "blind", "qubits": 9}
    same |= {"run": runs, "shortfall": 0.5, "seconds": 0.0}
    return Results([pd.DataFrame(same | {"hits": own}) for own in np.transpose(hits)], reads)


def test_pilots_choose_by_each_measure_and_fresh_instances_measure():
    plan = settings.Plan(("zephyr",), ("dwave",), (12,), (10, 100), (0, 1), (1,), 100, ("free",))
    cohort = settings.Cohort(ProblemFamily("dense", 8), plan, (), ())
    # Both penalties at 10 sweeps, and then at 100. The first is all or nothing.
    pilots = results_of([[10, 0, 0], [2, 2, 0], [3, 3, 3], [1, 1, 1]], range(4), 10)
    at = Outcomes(cohort, pilots, results_of([[1, 0], [2, 2], [20, 5]], range(3), 20))
    assert [at.tuned({}, measure).setting.run for measure in ("success", "time", "solved")] == [
        0,
        1,
        2,
    ]
    best = at.tuned({})
    assert (best.success.value, best.solved.value) == (0.025, 0.5)
    assert at.tuned({"penalty": 1, "sweeps": 100}) is None  # No fresh instance had it.


def test_a_gap_counts_its_reads_notes_uncoupled_layouts_and_can_choose_in_hindsight():
    routes = ("zephyr", "parity")
    plan = settings.Plan(routes, ("dwave",), (12,), (10,), (0, 1), (1,), 10, ("free",))
    cohort = settings.Cohort(ProblemFamily("dense", 8), plan, (), ())

    def results(hits):
        """Give three instances these hits, for each route at the penalties 0 and 1."""
        same = {"decoder": "vote", "help": "blind", "qubits": 9, "shortfall": 0.5, "seconds": 0.0}
        rows = {"encoding": np.repeat(routes, 2), "run": [0, 1, 0, 1], "hits": hits}
        return Results([pd.DataFrame(same | rows)] * 3, 10)

    at = Outcomes(cohort, results([5, 1, 5, 1]), results([2, 7, 4, 9]))
    minor, layout = ({"route": route} for route in routes)

    def measured(first, second, **options):
        found = gap([at], Contrast("", "", "", "", first, second, **options), reference(plan))
        return found and (round(found.estimate().value, 9), found.trials, found.uncoupled)

    assert measured(layout, minor) == (0.2, 30, 1)
    assert measured(minor, layout) == (-0.2, 30, 1)
    assert measured(minor, layout, in_hindsight=True) == (-0.7, 30, 0)
    assert measured(minor, layout | {"penalty": 0}, measure=settings.SOLVED) == (0, 3, 0)
    assert measured(minor, {"route": "chimera"}) is None


def test_the_time_to_solution_is_that_of_repeated_reads():
    low, high = time_to_solution(np.array([16, 32, 0]), 32, 10)
    assert 1 - 0.5 ** (low[0] / 10) == pytest.approx(0.99)
    assert (low[1], high[1], high[2]) == (10, 10, np.inf)
    # At the bound, 32 reads would all miss one time in twenty.
    assert (0.01 ** (10 / low[2])) ** 32 == pytest.approx(0.05, rel=0.01)


def test_the_rank_correlation_is_spearmans():
    a, b = np.random.default_rng(0).integers(0, 4, (2, 6, 9))
    assert rank_correlation(a, b) == pytest.approx(
        [spearmanr(*own)[0] for own in zip(a, b, strict=True)]
    )


def test_the_sparse_families_are_what_they_are_called():
    generator = np.random.default_rng(0)
    edges, triples = (
        _terms(ProblemFamily(*own), generator) for own in (("regular", 10), ("cubic", 9, 9))
    )
    assert np.bincount(np.ravel(edges)).tolist() == [3] * 10
    assert (len(set(triples)), len(np.unique(triples))) == (9, 9)
    assert {len(set(term)) for term in edges + triples} == {2, 3}


@pytest.mark.parametrize("name", ["parity-zephyr", "zephyr-gadgets", "zephyr-products"])
def test_a_stored_placement_anneals_to_the_ground_state(name, tmp_path):
    problem = pl.Problem.from_terms({(0, 1, 2): 1, (1, 2, 3): -0.7, (0, 3): -0.5, (1,): 0.3})
    parity = parity_encoding(problem, "derived")
    Placements(None, {name: embedded(parity, name)}).write(tmp_path / "p.parquet", {})
    placed = Placements.read(parquet.Reader(tmp_path / "p.parquet", "placements"))
    encoded, run = placed.encoded(parity, name), run_at(penalty=4)._replace(sweeps=500)
    assert placed.encoded(parity, "grid") is None
    H = device.programmed(device.on_the_device(encoded), run, None)
    assert H.terms.lengths.max() == 2
    words = device.anneal(H, device.schedule_of("dwave"), run, 32, "test")
    energies = [own.energies for own in with_own_decoders(name, encoded, words)]
    assert energies[1].min() == pytest.approx(pl.ground_state(problem).energy)


def test_stored_placements_open():
    stored = ROOT / "tests/stored/format-1"
    placed = Placements.read(parquet.Reader(stored / "placements.parquet", "placements"))
    plain = pd.read_parquet(stored / "placements.parquet").groupby("encoding").qubit.agg(list)
    assert {name: own.qubits for name, own in placed.embeddings.items()} == plain.to_dict()
    assert placed.grid.positions.shape == (placed.grid.size, 2)


@pytest.mark.parametrize("seed", range(3))
def test_the_search_alone_is_exact_where_it_tries_every_state(seed):
    problem = pl.Problem.random(9, seed)
    parity = parity_encoding(problem)
    words = classical_shots(parity, ClassicalRecipe("uniform", 0), 1, np.random.default_rng(0))
    (found,) = with_own_decoders("search-alone", parity, words)
    assert found.energies == pytest.approx([pl.ground_state(problem).energy])


def stored_success(results, encoding, case, decoder):
    """For each setting in the file, through the public interface."""
    path = results / f"readouts/anneals/{encoding}/{case}.parquet"
    problem = read_stored_problem(results / f"instances/anneal-{case}.parquet")
    runs = [AnnealSetting(*run) for run in parquet.Reader(path, "readouts").header["runs"]]
    energies = problem.energy(pl.decode(pl.read_shots(path), decoder).logical)
    hits = energies.reshape(len(runs), -1) < pl.ground_state(problem).energy + 1e-9
    return dict(zip(runs, hits.mean(axis=1), strict=True))


@pytest.mark.workflow
def test_claims_follow_from_the_stored_readouts(quick_run):
    results = quick_run.folder / "results/quick"
    claims = pd.read_csv(results / "claims.csv", index_col="id")
    weak = AnnealSetting("dwave", 24, 32, settings.FREE, settings.IN_STEP, 0.5)
    gaps = [
        stored_success(results, "parity", case, "nearest")[weak]
        - stored_success(results, "parity", case, "spanning-tree")[weak]
        for case in (f"K{K}-fresh-{n}" for K in (5, 6) for n in range(2))
    ]
    assert claims.measured["anneal-decoder-or-schedule-nearest-weak"] == pytest.approx(
        np.mean(gaps)
    )

    routes = pd.read_csv(results / "tables/anneal-routes.csv")
    routes = routes.query("reference and problems == 'cubic'").set_index("route")
    means = {}
    for route in ("parity", "no-annealer", "parity-zephyr"):
        row, cases = routes.loc[route], ["cubic6x8-fresh-0", "cubic6x8-fresh-1"]
        each = [
            success
            for case in cases + ["cubic6x8-extra-0"] * (route != "parity-zephyr")
            for run, success in stored_success(results, route, case, row.decoder).items()
            if (run.penalty, run.method) == (row.penalty, row.method)
            and run.sweeps in (0, 300)
            and run.shape == row["shape"]
        ]
        assert np.mean(each[:2]) == pytest.approx(row.success)
        means[route] = np.mean(each)
    primary = claims.loc["cubic-beats-no-annealer"]
    assert (primary.measured, primary.n) == (
        pytest.approx(means["parity"] - means["no-annealer"]),
        3,
    )
    work = pd.read_csv(results / "tables/anneal-work.csv").query("descents == 128")
    at_budget = work.set_index(["route", "first_decoder"]).success
    gaps = at_budget["parity-zephyr"] - at_budget["zephyr-reduced", "majority-vote"]
    assert claims.measured["cubic-parity-at-equal-work-free-search"] in gaps.tolist()
    assert routes.uncoupled["parity-zephyr"] == (routes.penalty["parity-zephyr"] == 0)
    assert claims.measured["cubic-beats-no-annealer-hindsight"] <= primary.measured


@pytest.mark.workflow
@pytest.mark.long
def test_an_own_problem_gets_advice_and_a_new_decoder_reruns_no_anneal(tmp_path):
    (tmp_path / "J.txt").write_text("50 a b c\n-30 b c d\n20 a d\n40 a b\n-10 c\n")
    (tmp_path / "mine.py").write_text(
        "import paritylab as pl\ndef f(r, layout): return pl.decode(r, 'bp', layout=layout)\n"
    )
    config = [
        "problem={path: J.txt, format: terms, layout: derived}",
        "anneal_instances=2",
        "anneal_pilots=1",
    ]
    config += ["anneal_sweeps=[16]", "anneal_penalties=[0, 2]", "anneal_scales=[1]"]
    paritylab("reproduce", "annealing", "-c", 1, "--config", *config, cwd=tmp_path)
    results = tmp_path / "results/problems/J.txt"
    assert "Of the routes that a chip can hold, " in (results / "report.html").read_text()
    choices = pd.read_csv(results / "tables/anneal-choices.csv")
    routes, alone = set(choices.route), choices[choices.route == "search-alone"]
    assert (alone.low > 0.9).all()  # On one problem, every read counts.
    assert {"grid", "parity-zephyr", "zephyr-reduced", "search-alone"} < routes
    before, table = stamps(results / "logs"), "results/problems/J.txt/tables/anneal-penalties.csv"
    paritylab("reproduce", table, "-c", 1, "--config", *config, "decoders=[mine:f]", cwd=tmp_path)
    assert rules_run(results, before) == {"decode_anneals", "aggregate_anneals"}
    success = (
        pd.read_csv(tmp_path / table).query("encoding == 'parity'").set_index("decoder").success
    )
    assert success["mine:f"].tolist() == success["bp"].tolist()
