"""Every route scores a constrained problem on the user's variables, whatever the slack bits."""

import json
import shutil

import dimod
import numpy as np
import pandas as pd
import pytest
from running import ROOT, paritylab

import paritylab as pl
from paritylab import ocean
from paritylab.io.stored import parquet
from paritylab.studies.landscape.outcomes import first_hits

FILE = ROOT / "examples/knapsack.lp"
VALUES, WEIGHTS, BEST = np.array([6, 5, 4, 3, 2]), np.array([4, 3, 2, 2, 1]), 12
OPTIMUM = {"tent": 1, "stove": 0, "rope": 1, "lamp": 0, "map": 1}


def random_states(count=400):
    """Give states with random slack bits, their values, and which of them are feasible."""
    bits = np.random.default_rng(0).integers(0, 2, (count, 8))
    return 1 - 2 * bits, bits[:, :5] @ VALUES, bits[:, :5] @ WEIGHTS <= 7


@pytest.mark.parametrize("weight", [None, 0.01, 1e6])
def test_compare_agrees_with_counting_by_hand(weight):
    problem, (states, values, fits) = pl.read_problem(FILE, penalty_weight=weight), random_states()
    table = pl.compare(pl.encode(states, problem), problem, ["nearest"])
    row = table.loc["nearest"]
    assert row.feasible == pytest.approx(fits.mean())
    assert row.feasible_low < row.feasible < row.feasible_high
    assert row.hit == pytest.approx((fits & (values == BEST)).mean())
    assert (row.best_objective, row.mean_objective) == pytest.approx((BEST, values[fits].mean()))
    assert "Infeasible shots count as misses" in table.attrs["conclusions"][0]


def test_a_target_needs_only_the_users_variables():
    problem, (states, values, fits) = pl.read_problem(FILE), random_states()
    spins = [1 - 2 * bit for bit in OPTIMUM.values()]
    for target in (OPTIMUM, spins, [*spins, -1, -1, -1], BEST):
        table = pl.compare(pl.encode(states, problem), problem, "nearest", target=target)
        assert table.hit["nearest"] == pytest.approx((fits & (values == BEST)).mean())
    for target, cause in (
        ([-1] * 5, "misses the constraint weight"),
        (OPTIMUM | {"tent": 2}, "from 0 to 1.*tent"),
        (OPTIMUM | {"axe": 0}, "'axe', which is no variable"),
    ):
        with pytest.raises(pl.InputError, match=cause):
            pl.compare(pl.encode(states, problem), problem, "nearest", target=target)


def test_shots_that_are_all_infeasible_have_no_objective():
    problem = pl.read_problem(FILE)
    row = pl.compare(pl.encode(-np.ones((5, 8)), problem), problem, "nearest").loc["nearest"]
    assert (row.valid, row.feasible, row.hit) == (1, 0, 0)
    assert np.isnan([row.best_objective, row.mean_objective]).all()


def test_a_users_decoder_gets_the_constraints_in_its_gauge():
    def refusing(readouts, problem):
        logical = pl.decode(readouts, "nearest", problem=problem).logical
        return logical, problem.feasible(logical)

    problem, (states, _, fits) = pl.read_problem(FILE), random_states()
    row = pl.compare(pl.encode(states, problem), problem, refusing, gauge=True).loc["refusing"]
    assert (row.valid, row.feasible) == pytest.approx((fits.mean(), fits.mean()))


def test_the_commands_agree_with_counting_by_hand(tmp_path):
    states, values, fits = random_states()
    np.save(tmp_path / "s.npy", pl.encode(states, pl.read_problem(FILE)))
    options = ["s.npy", "--problem", FILE, "--penalty-weight", 0.01]
    summary = paritylab("decode", *options, "--out", "d.csv", cwd=tmp_path).stderr
    table, hits = pd.read_csv(tmp_path / "d.csv"), (fits & (values == BEST)).sum()
    assert table.objective.to_numpy() == pytest.approx(values)
    assert table.feasible.tolist() == fits.tolist()
    assert f"exact optimum: 12, in {hits} of 400" in summary
    assert f"mean objective: {values[fits].mean():.8g} ±" in summary
    target = ",".join(f"{name}={bit}" for name, bit in OPTIMUM.items())
    options += ["--decoder", "nearest", "--target", target, "--out", "c.csv"]
    assert " feasible " in paritylab("compare", *options, cwd=tmp_path).stdout
    assert pd.read_csv(tmp_path / "c.csv").hit[0] == pytest.approx(hits / 400)
    solved = json.loads(paritylab("solve", FILE, "--penalty-weight", 0.01, "--json").stdout)
    assert (solved["objective"], solved["feasible"], solved["proven"]) == (BEST, True, True)


def test_a_sampleset_is_decoded_to_the_users_integers():
    n, cqm = dimod.Integer("n", upper_bound=5), dimod.ConstrainedQuadraticModel()
    cqm.set_objective(-n - 2 * dimod.Binary("a"))
    cqm.add_constraint(n + 3 * dimod.Binary("a") <= 5)
    problem = ocean.from_cqm(cqm)
    readouts = pl.encode(np.random.default_rng(0).choice([-1, 1], (50, problem.K)), problem)
    labels = list(ocean.to_polynomial(problem, 1, 1, labels="positions").variables)
    samples = dimod.SampleSet.from_samples((readouts, sorted(labels)), "SPIN", energy=0)
    decoded = ocean.decode_sampleset(samples, problem, "nearest")
    for row in decoded.data():
        sample = {name: row.sample[name] for name in cqm.variables}
        assert row.objective == cqm.objective.energy(sample)
        assert row.is_feasible == cqm.check_feasible(sample)
    assert 0 < decoded.record.is_feasible.sum() < 50


@pytest.mark.workflow
@pytest.mark.long
def test_the_workflows_hits_are_feasible_states_at_the_optimum(tmp_path):
    shutil.copy(FILE, tmp_path)
    settings = ["problem={path: knapsack.lp, penalty_weight: 0.01}", "results=2026_01_05"]
    settings += ["betas=[1]", "gammas=[1]", "chains=20", "window=30", "decoders=[nearest]"]
    target, results = "2026_01_05/tables/landscape.csv", tmp_path / "2026_01_05"
    paritylab("reproduce", target, "-c", 1, "--config", *settings, cwd=tmp_path)
    (stored,), (outcomes,) = (
        results.glob(f"{kind}/landscape/**/*.parquet") for kind in ("readouts", "outcomes")
    )
    problem, reader = pl.read_problem(FILE), parquet.Reader(outcomes, "outcomes")
    (nearest,) = (own for own in first_hits(reader) if own.decoder == "nearest")
    bits = pl.decode(pl.read_shots(stored).spins(), "nearest", problem=problem).logical[:, :5] < 0
    rows = pd.read_parquet(stored, columns=["chain", "step"])
    hits = rows[(bits @ WEIGHTS <= 7) & (bits @ VALUES == BEST) & (rows.step <= nearest.budget)]
    found = dict(zip(np.flatnonzero(nearest.hit), nearest.steps[nearest.hit], strict=True))
    assert found and found == hits.groupby("chain").step.min().to_dict()
    assert reader.header["target"] == -BEST
