"""The annealing study's device, its choice of settings, and its tables."""

import numpy as np
import pandas as pd
import pytest
from running import paritylab, rules_run, stamps

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding
from paritylab.kernels.bits import unpack
from paritylab.studies.annealing import device, settings
from paritylab.studies.annealing.outcomes import Outcomes
from paritylab.studies.annealing.settings import AnnealSetting

PROBLEM = pl.Problem.random(10)


def run_at(regime=settings.FREE, shape=settings.IN_STEP, penalty=0.0):
    return AnnealSetting("dwave", 12, 16, regime, shape, penalty)


@pytest.mark.parametrize("encoding", ["parity", "chimera", "zephyr", "qac"])
@pytest.mark.parametrize("penalty", [0.5, 8])
def test_every_encoding_fills_the_same_range_and_has_the_same_errors(encoding, penalty):
    model = device.on_the_device(device.encoded(parity_encoding(PROBLEM), encoding))
    errors = np.random.default_rng(0).standard_normal(len(model.local))
    free, scaled, noisy = (
        (held := device.programmed(model, run_at(regime, penalty=penalty), errors)).local
        + held.penalty
        for regime in settings.REGIMES
    )
    assert np.allclose(free[model.penalty != 0], -penalty / 2)
    assert np.allclose(scaled, free / np.abs(free).max())
    assert np.allclose(noisy - scaled, 0.05 * errors)
    assert (model.terms.lengths == 1).sum() == model.size


def test_the_control_flips_each_sign_at_its_rate():
    model, J = device.on_the_device(parity_encoding(PROBLEM)), PROBLEM.J[np.triu_indices(10, 1)]
    thermal = 1 / (1 + np.exp(3 * np.abs(J) / np.abs(J).max()))
    for shape, value, rates in ((settings.UNIFORM, 0.1, 0.1), (settings.THERMAL, 1.5, thermal)):
        words = device.without_annealer(
            model, run_at(shape=shape, penalty=value), 20_000, np.random.default_rng(0)
        )
        assert np.allclose((unpack(words, 45) == np.sign(J)).mean(axis=0), rates, atol=0.012)


def test_pilots_choose_and_fresh_instances_measure():
    settings = pd.DataFrame({"decoder": ["a", "b", "c"], "sweeps": [10, 10, 1]})
    pilots, fresh = np.array([[9, 0], [0, 8], [1, 1]]), np.array([[1] * 5, [9] * 5, [3] * 5])
    at = Outcomes(8, settings, pilots, np.zeros((3, 2)), fresh, 10)
    best = at.tuned({})
    assert (best.setting.decoder, best.estimate().value) == ("a", pytest.approx(0.1))
    assert best.estimate().high == pytest.approx(0.9)  # Other pilots might well have chosen b.
    assert at.tuned({}, a_sweep=True).setting.decoder == "c"
    assert at.tuned({"decoder": "d"}) is None


@pytest.mark.workflow
def test_a_claim_follows_from_the_stored_readouts(quick_run):
    results, gaps = quick_run.folder / "results/quick", []
    runs = settings.Plan(("parity",), ("dwave",), (24,), (8, 32), (0, 0.5, 8), 16).runs("parity")
    for name in (f"K{K}-fresh-{n}" for K in (5, 6) for n in range(2)):
        terms = pd.read_parquet(results / f"instances/anneal-{name}.parquet")
        upper = terms.pivot(index="i", columns="j", values="value").fillna(0).to_numpy()
        problem = pl.Problem(upper + upper.T)
        spins = (
            pl.read_shots(results / f"readouts/anneals/parity/{name}.parquet")
            .spins()
            .reshape(len(runs), 16, -1)
        )
        weak = spins[
            runs.index(AnnealSetting("dwave", 24, 32, settings.FREE, settings.IN_STEP, 0.5))
        ]
        energies = [
            problem.energy(pl.decode(weak, d).logical) for d in ("nearest", "spanning-tree")
        ]
        hits = np.mean(np.array(energies) < pl.ground_state(problem).energy + 1e-9, axis=1)
        gaps.append(hits[0] - hits[1])
    claims = pd.read_csv(results / "claims.csv", index_col="id")
    assert claims.measured["anneal-decoder-or-schedule-nearest-weak"] == pytest.approx(
        np.mean(gaps)
    )


@pytest.mark.workflow
def test_an_own_problem_gets_advice_and_a_new_decoder_reruns_no_anneal(tmp_path):
    np.savetxt(tmp_path / "J.txt", 50 * pl.Problem.random(5).J)
    (tmp_path / "mine.py").write_text(
        "import paritylab as pl\ndef f(r): return pl.decode(r, 'bp')\n"
    )
    config = ["problem={path: J.txt, format: matrix}", "anneal_instances=2", "anneal_pilots=1"]
    config += ["anneal_sweeps=[16]", "anneal_penalties=[0, 2]"]
    paritylab("reproduce", "annealing", "-c", 1, "--config", *config, cwd=tmp_path)
    results = tmp_path / "results/problems/J.txt"
    assert "does best, with" in (results / "report.html").read_text()
    before, table = stamps(results / "logs"), "results/problems/J.txt/tables/anneal-penalties.csv"
    paritylab("reproduce", table, "-c", 1, "--config", *config, "decoders=[mine:f]", cwd=tmp_path)
    assert rules_run(results, before) == {"decode_anneals", "aggregate_anneals"}
    success = (
        pd.read_csv(tmp_path / table).query("encoding == 'parity'").set_index("decoder").success
    )
    assert success["mine:f"].tolist() == success["bp"].tolist()
