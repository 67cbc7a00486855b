"""`compare`, against `decode` and plain NumPy, and the summary of `decode`."""

import json
import math
import re
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from running import ROOT, paritylab
from scipy.stats import binomtest, norm

import paritylab as pl
from paritylab.encodings import packed_shots
from paritylab.support.printing import percent, tidy

PROBLEM = pl.Problem.random(8, 3)
GROUND = pl.ground_state(PROBLEM)
CUBIC = pl.read_problem(ROOT / "examples/cubic.terms")
NAMES = ["none", "mvd", "bit-flip", "nearest"]


def noisy(state, rate, count=400, seed=0):
    return np.where(np.random.default_rng(seed).random((count, len(state))) < rate, -state, state)


SHOTS = noisy(pl.encode(GROUND.spins), 0.15)


def timeless(table):
    return table.drop(columns="microseconds")


def test_every_column_is_what_decode_gives():
    table, hits = pl.compare(SHOTS, PROBLEM), {}
    assert {*NAMES, "iterated", "best-line", "minimum-weight"} < set(table.index)
    for name, row in table.drop("no device").iterrows():
        out = pl.decode(SHOTS, name, problem=PROBLEM)
        energies = PROBLEM.energy(out.logical)
        hits[name] = out.valid & np.isclose(energies, GROUND.energy)
        interval = binomtest(int(hits[name].sum()), 400).proportion_ci(method="wilson")
        assert (row.valid, row.hit) == pytest.approx((out.valid.mean(), hits[name].mean()))
        assert (row.hit_low, row.hit_high) == pytest.approx(interval)
        assert row.difference == pytest.approx(row.hit - table.hit.iloc[0])
        assert row.best_objective == pytest.approx(energies[out.valid].min())
        assert row.mean_objective == pytest.approx(energies[out.valid].mean())
        assert row.microseconds >= 0
    assert table.hit.drop("no device").is_monotonic_decreasing
    # Paired, the interval is that of the shot-by-shot differences.
    each = hits["bit-flip"] * 1.0 - hits[table.index[0]]
    half = (table.difference_high - table.difference_low)["bit-flip"] / 2
    z = norm.isf(0.025 / math.comb(len(hits), 2))
    assert half == pytest.approx(z * each.std() / 20, rel=0.05)


def test_counts_blocks_and_files_give_the_same_table(tmp_path, monkeypatch):
    shots = noisy(pl.encode(GROUND.spins), 0.05)
    whole = timeless(pl.compare(shots, PROBLEM, NAMES))
    keys = pd.Series(["".join("01"[int(z < 0)] for z in row) for row in shots]).value_counts()
    (tmp_path / "c.json").write_text(json.dumps({**keys.to_dict(), "1" * 28: 0}))
    np.savetxt(tmp_path / "s.csv", shots, "%d", ",")
    counted = pl.read_shots(tmp_path / "c.json", bit_order="as-written")
    monkeypatch.setattr(packed_shots, "CELLS_AT_ONCE", 28 * 50)
    for readouts in (counted, tmp_path / "s.csv", shots.reshape(4, 100, 28)):
        pd.testing.assert_frame_equal(timeless(pl.compare(readouts, PROBLEM, NAMES)), whole)


def test_probabilities_have_no_intervals(tmp_path):
    (tmp_path / "p.json").write_text('{"000": 0.75, "001": 0.25}')
    row = pl.compare(pl.read_shots(tmp_path / "p.json", bit_order="qiskit")).loc["none"]
    assert (row.valid, row.difference) == (0.75, -0.25)
    assert row[["valid_low", "difference_high", "shots"]].isna().all()


def test_a_decoder_that_always_prefers_plus_gains_nothing_from_the_target(tmp_path):
    def plus(readouts):
        return np.ones((len(readouts), 4))

    (tmp_path / "c.json").write_text('{"000000": 4000}')
    for shots in (np.ones((4000, 6)), pl.read_shots(tmp_path / "c.json", bit_order="qiskit")):
        table = pl.compare(shots, decoders=[plus, "nearest"], target=[1, 1, 1, 1], gauge=True)
        assert table.hit["nearest"] == 1
        assert table.hit["plus"] == pytest.approx(1 / 8, abs=0.02)


def test_a_target_is_a_state_or_an_objective():
    cut = pl.Problem(PROBLEM.J, maximize=True)
    usual = pl.compare(SHOTS, cut, NAMES)
    assert usual.best_objective["nearest"] == pytest.approx(-GROUND.energy)
    for problem, target in ((cut, -GROUND.energy), (cut, GROUND.spins), (None, -GROUND.spins)):
        table = pl.compare(SHOTS, problem, NAMES, target=target)
        assert table.hit[NAMES].tolist() == usual.hit[NAMES].tolist()
    assert "hit" not in pl.compare(SHOTS, decoders="none")


def test_past_the_enumeration_a_hit_is_the_best_that_is_seen(monkeypatch):
    problem = pl.Problem.random(34)
    states = np.random.default_rng(0).choice([-1, 1], (3, 34))
    states = states[np.argsort(-problem.energy(states))].repeat([5, 3, 2], axis=0)
    monkeypatch.setattr(packed_shots, "CELLS_AT_ONCE", 2 * 561)
    table = pl.compare(pl.encode(states), problem, "none")
    assert table.hit["none"] == 0.2
    assert "need not be the optimum" in table.attrs["conclusions"][0]


def test_the_control_tells_a_good_device_from_noisy_signs():
    problem = pl.Problem.random(16, 1)
    good = noisy(pl.encode(pl.ground_state(problem).spins), 0.1)
    useless = noisy(-np.sign(problem.J[np.triu_indices(16, 1)]), 0.45)
    better, worse = (pl.compare(shots, problem, "nearest") for shots in (good, useless))
    assert better.difference_high["no device"] < 0 < worse.difference_low["no device"]
    assert better.attrs["conclusions"][-1].startswith("So the device did better than ")
    assert worse.attrs["conclusions"][-1].endswith(" did better than the device.")


@pytest.mark.filterwarnings("ignore:.*chains are broken")
@pytest.mark.parametrize(
    "options", [{"encoding": "qac"}, {"encoding": "derived", "chip": "zephyr", "chip_size": 2}]
)
def test_anneals_of_any_encoding_are_compared(options):
    shots = pl.anneal(CUBIC, "dwave", "thermal", sweeps=20, **options)
    table, best = pl.compare(shots), pl.ground_state(CUBIC).energy
    name = "majority-vote" if options["encoding"] == "qac" else "nearest"
    assert table.hit[name] == np.isclose(CUBIC.energy(pl.decode(shots, name).logical), best).mean()
    assert table.index[-1] == "no device"


def test_lost_spins_leave_the_decoders_that_can_take_them():
    lost = np.random.default_rng(1).random(SHOTS.shape) < 0.1
    table = pl.compare(SHOTS, target=GROUND.spins, lost=lost)
    found = pl.decode(SHOTS, "nearest", lost=lost)
    assert "iterated" not in table.index
    assert table.hit["nearest"] == (found.physical == pl.encode(GROUND.spins)).all(axis=1).mean()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"decoders": []}, "name at least one"),
        ({"decoders": "nearst"}, "did you mean nearest"),
        ({"decoders": "majority-vote"}, "choose from"),
        ({"decoders": [lambda r: r, lambda r: r]}, "two decoders are called"),
        ({"target": 3.0}, "give the problem too"),
        ({"target": [1, -1]}, "8"),
        ({"readouts": SHOTS[:0]}, "no shot"),
        ({"readouts": 2 * SHOTS}, "readouts"),
    ],
)
def test_what_cannot_be_compared_is_refused(arguments, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.compare(**{"readouts": SHOTS} | arguments)


def test_the_steps_of_a_chain_are_no_independent_shots():
    with pytest.warns(UserWarning, match="correlated"):
        pl.compare(pl.sample(PROBLEM, 8, 1, 10), decoders="none")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_command_gives_the_table_and_a_page_on_which_names_stay_text(tmp_path):
    name = "<script>$x^$&.csv"
    np.savetxt(tmp_path / name, SHOTS, "%d", ",")
    np.save(tmp_path / "J.npy", PROBLEM.J)
    (tmp_path / "=mine.py").write_text("def f(readouts):\n    return readouts\n")
    options = ["--problem", "J.npy", "--decoder", "none,nearest", "--decoder", "=mine:f"]
    done = paritylab(
        "compare", name, *options, "--out", "t.csv", "--report", "r.html", cwd=tmp_path
    )
    table = pd.read_csv(tmp_path / "t.csv", index_col="decoder")
    ours = pl.compare(SHOTS, PROBLEM, {"none": "none", "nearest": "nearest", "'=mine:f": np.copy})
    pd.testing.assert_frame_equal(timeless(table), timeless(ours), check_dtype=False)
    assert re.search(rf"\nnearest +100% .* {percent(ours.hit['nearest'])} ", done.stdout)
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    assert "script" not in page.tags
    assert [source[:10] for source in page.sources] == ["data:,", *["data:image"] * 3]
    for words in (name, "read: spins from the left", *ours.attrs["conclusions"]):
        assert words.replace("'=", "=") in page.text


def test_the_summary_of_decode_is_plain(tmp_path):
    (tmp_path / "p.terms").write_text("0.1 a b\n0.2 b c\n-0.7 a c\n")
    (tmp_path / "one.csv").write_text("-1,1,-1\n")
    summary = paritylab("decode", "one.csv", "--problem", "p.terms", cwd=tmp_path).stderr
    assert "decoder: bit-flip" in summary
    assert "mean objective: -1\nbest objective: -1, in 1 of 1 shot, or 100% (95%" in summary
    assert "best assignment: a=1 b=-1 c=1" in summary
    assert "inf" not in summary


def test_numbers_are_shown_plainly():
    assert [percent(x) for x in (0, 0.5, 0.99996, 1)] == ["0%", "50%", "99.996%", "100%"]
    assert [tidy(x, 1e-12) for x in (-5.999999999999999, 1e-17, 0.1 + 0.2)] == [-6, 0, 0.3]
