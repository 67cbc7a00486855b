"""Experiments, end to end. The library is the reference for their numbers."""

import json
import re
import shutil
from html import escape

import numpy as np
import pandas as pd
import pytest
import yaml
from running import ROOT, paritylab, stamps, tables

import paritylab as pl
from paritylab.studies.experiment.keys import READERS

pytestmark = pytest.mark.workflow
EXAMPLES = ROOT / "examples"
DECODERS = ["none", "bit-flip", "nearest"]
AWKWARD = "=1+1 <b>{x}</b> <results> $(touch no) $\\x$ 'é"
OWN = """
import numpy as np
import paritylab as pl

def device(problem, reads, seed, warmth):
    return pl.anneal(problem, "linear", "thermal", beta=1 / warmth, sweeps=5, reads=reads)

def burst(sent, seed, length=2):
    sent[:, :length] *= -1
    return sent
"""
SHEET = """name;shots;problem;format;layout;bit_order;empty_is_lost;target;method;spins;family;\
terms;beta;gamma;steps;sweeps;time;encoding;schedule;strength;initial_states;error_rate;\
reads;seed;warmth;embedding
plain;shots.csv;ring.rudy;rudy
chip;chip-shots.csv;cubic.terms;;chip.layout;;WAHR
counts;counts.json;ring.rudy;rudy;;qiskit
lossy;lossy.csv;;;;;true;'++++
shares;shares.json;ring.rudy;rudy;;as-written
stored;stored.parquet
thermal;;knapsack.lp;;;;;;thermal;;;;0,5;;;20;;;;0,3;;;40;3
derived;;cubic.terms;;;;;;rotor;;;;;;;10;;;curve.csv;;;;40
grid;;cubic.terms;;grid;;;;path-integral;;;;;;;10;;;;;;;40
exact;;triangle.coo;;;;;;exact;;;;;;;;2;;linear;;;;40
reverse;;ring.rudy;rudy;;;;;thermal;;;;;;;1;;;linear;;start.csv;;40
chains;;ring.rudy;rudy;;;;;thermal;;;;;;;10;;zephyr;linear;;;;40
embedded;;triangle.coo;;;;;;thermal;;;;;;;10;;chimera;linear;;;;40;;;chains.json
sampler;;ring.rudy;rudy;;;;;rejection-free;;;;1;0,5;33;;;;;;;;40
replicas;;ring.rudy;rudy;;;;;metropolis;;;;1;0,5;33;;;qac;;;;;40
flips;;;;;;;;flips;3;;;;;;;;;;;;0,2;4000
family;;;;;;;;thermal;6;cubic;8;;;;10;;;;;;;40
function;;ring.rudy;rudy;;;;;mine:device;;;;;;;;;;;;;;40;;0,25
channel;;;;;;;;mine:burst;9;;;;;;;;;;;;;40
"""


def reproduce(folder, experiment, *arguments, command="reproduce", succeeds=True):
    (folder / "mine.yaml").write_text(yaml.safe_dump({"experiment": experiment}))
    return paritylab(
        command, *arguments, "--configfile", "mine.yaml", cwd=folder, succeeds=succeeds
    )


def read(folder, name="experiment"):
    return pd.read_csv(folder / f"results/tables/{name}.csv")


@pytest.fixture(scope="module")
def every_source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("experiment")
    lab = shutil.copytree(EXAMPLES, folder / "the lab", ignore=shutil.ignore_patterns("exp*"))
    (folder / "mine.py").write_text(OWN)
    (lab / "sheet.csv").write_text(SHEET)
    size = pl.encode([1] * ring().K).size
    (lab / "lossy.csv").write_text("1,,1,-1,1,1\n1,1,1,1,1,1\n-1,-1,,1,1,-1\n")
    (lab / "shares.json").write_text(json.dumps({"0" * size: 0.75, "1" * size: 0.25}))
    (lab / "curve.csv").write_text("s,A,B\n0,2,0\n0.5,1,0.3\n1,0,3\n")
    (lab / "chains.json").write_text('{"0": [0], "1": [4], "2": [1, 5]}')
    (lab / "start.csv").write_text(",".join(["-1"] * size))
    shutil.copy(ROOT / "tests/stored/format-3/chip.parquet", lab / "stored.parquet")
    experiment = {"sheet": "the lab/sheet.csv", "decoders": DECODERS, "group_by": "name"}
    reproduce(folder, experiment, "results/tables/experiment.csv")
    return folder


def ring():
    return pl.read_problem(EXAMPLES / "ring.rudy", "rudy")


def cubic():
    return pl.read_problem(EXAMPLES / "cubic.terms")


def annealed(problem, schedule, method="thermal", **options):
    return {"readouts": pl.anneal(problem, schedule, method, reads=40, **options)}


def last_steps(run):
    return {"readouts": run.spins()[:, -1], "problem": ring(), "layout": run.layout}


IN_THE_LIBRARY = {
    "plain": lambda: {"readouts": "shots.csv", "problem": ring()},
    "chip": lambda: {
        "readouts": pl.read_shots(
            "chip-shots.csv", cubic(), layout=pl.read_layout("chip.layout"), empty_is_lost=True
        )
    },
    "counts": lambda: {"readouts": pl.read_shots("counts.json", ring(), bit_order="qiskit")},
    "lossy": lambda: {
        "readouts": pl.read_shots("lossy.csv", empty_is_lost=True),
        "target": [1] * 4,
    },
    "shares": lambda: {"readouts": pl.read_shots("shares.json", ring(), bit_order="as-written")},
    "stored": lambda: {"readouts": "stored.parquet"},
    "thermal": lambda: annealed(
        pl.read_problem("knapsack.lp"),
        pl.Schedule.named("dwave").with_penalty(0.3),
        beta=0.5,
        sweeps=20,
        seed=3,
    ),
    "derived": lambda: annealed(
        cubic(), pl.Schedule.read("curve.csv"), "rotor", sweeps=10, encoding="derived"
    ),
    "grid": lambda: annealed(cubic(), "dwave", "path-integral", sweeps=10, encoding="grid"),
    "exact": lambda: annealed(pl.read_problem("triangle.coo"), "linear", "exact", time=2),
    "reverse": lambda: annealed(
        ring(), "linear", sweeps=1, initial_states=-abs(pl.encode([1] * ring().K))
    ),
    "chains": lambda: annealed(ring(), "linear", sweeps=10, encoding="zephyr"),
    "embedded": lambda: annealed(
        pl.read_problem("triangle.coo"),
        "linear",
        sweeps=10,
        encoding="chimera",
        embedding="chains.json",
    ),
    "sampler": lambda: last_steps(pl.sample(ring(), 1, 0.5, 33, 40)),
    "replicas": lambda: last_steps(
        pl.sample_qac(ring(), 1, 0.5, 33, 40, replicas=3, algorithm="metropolis")
    ),
    "function": lambda: annealed(ring(), "linear", beta=4, sweeps=5),
}


def assert_same(row, expected):
    found = row.set_index("decoder").dropna(axis=1, how="all")
    expected = expected.dropna(axis=1, how="all")
    pd.testing.assert_frame_equal(found[expected.columns], expected, check_dtype=False, rtol=1e-8)


@pytest.mark.xdist_group("experiment")
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", IN_THE_LIBRARY)
def test_a_run_has_the_numbers_of_the_library(name, every_source, monkeypatch):
    monkeypatch.chdir(every_source / "the lab")
    rows = read(every_source).query("name == @name")
    decoders = [own for own in DECODERS if own in set(rows.decoder)]
    assert "nearest" in decoders
    expected = pl.compare(**IN_THE_LIBRARY[name](), decoders=decoders)
    assert_same(rows, expected.drop(columns="microseconds"))
    # The summary of a single run is that run's own table.
    pooled = read(every_source, "experiment-summary").query("name == @name")
    assert_same(pooled, expected.filter(regex="valid|hit|difference|feasible|shots"))
    assert set(pooled.winner.fillna("")) == {expected.attrs["winner"] or ""}


@pytest.mark.xdist_group("experiment")
def test_the_stored_shots_of_a_run_stand_alone(every_source):
    table = read(every_source)
    batches = {
        frozenset(pl.compare(path, decoders=DECODERS).hit.round(9).items())
        for path in (every_source / "results/experiment/batches").glob("[fbt]*/0.parquet")
    }
    for name in ("flips", "family", "channel", "thermal"):
        rows = table[table.name == name]
        assert frozenset(zip(rows.decoder, rows.hit.round(9), strict=True)) in batches


@pytest.mark.xdist_group("experiment")
def test_sent_states_are_scored_as_the_closed_forms_say(every_source):
    table = read(every_source).set_index(["name", "decoder"])
    unflipped = table.loc["flips", "none"]
    assert unflipped.hit_low < 0.8**3 < unflipped.hit_high
    assert table.hit["channel", "none"] == 0
    assert table.hit["channel", "nearest"] == 1
    assert read(every_source, "experiment-failures").empty


@pytest.mark.long
@pytest.mark.reruns("a row, a label or a shots file of an experiment")
def test_a_sheet_reruns_only_what_changed_and_outlasts_a_bad_file(tmp_path):
    for name in "abc":
        np.savetxt(tmp_path / f"{name}.csv", np.tile([1, -1, -1], (ord(name), 1)), "%d")
    results = tmp_path / "results"

    def run(*rows, succeeds=True, targets=("results/tables/experiment.csv",)):
        """Return what `why` says, the jobs that then run, and the errors."""
        sheet = pd.DataFrame(rows, columns=["shots", AWKWARD]).assign(target="++-")
        sheet.to_csv(tmp_path / "sheet.csv", index=False)
        experiment = {"sheet": "sheet.csv", "decoders": "none"}
        why = reproduce(tmp_path, experiment, *targets, command="why").stdout if before else ""
        done = reproduce(tmp_path, experiment, *targets, succeeds=succeeds)
        now = stamps(results / "logs")
        jobs = {re.sub(r"/\w+/|-\w{12}|\.log", " ", k).strip() for k, _ in now.items() - before}
        before.update(now.items())
        return why, jobs, done.stderr

    before = set()
    run(("a.csv", "007"), ("b.csv", AWKWARD))
    why, jobs, _ = run(("b.csv", AWKWARD), ("a.csv", "008"), ("c.csv", "9"))
    assert jobs == {"import_shots c", "score_run c", "experiment_tables"}
    assert re.search(r"rows: c-\w+ added", why)
    assert "007 → 008" in why

    (tmp_path / "a.csv").write_text("1 -1 -1\n1 7 1\n")
    rows = ("b.csv", AWKWARD), ("a.csv", "008"), ("c.csv", "009")
    why, jobs, errors = run(*rows, succeeds=False, targets=())
    assert "a.csv changed" in why
    assert {job for job in jobs if job.startswith(("import", "score"))} == {
        "import_shots a",
        "score_run a",
    }
    cause = "sheet.csv, row 3: a.csv, line 2: 7 is no spin"
    assert f"Failed: {cause}" in errors
    table = pd.read_csv(results / "tables/experiment.csv", dtype=str)
    assert table[f"'{AWKWARD}"].tolist() == [f"'{AWKWARD}", "009"]
    assert table.shots.tolist() == ["98", "99"]
    page = (results / "report.html").read_text()
    assert cause in page
    assert escape("<b>{x}</b> <results> $(touch no)") in page
    assert "<b>{x}" not in page
    assert not (tmp_path / "no").exists()

    (tmp_path / "a.csv").unlink()
    missing = reproduce(tmp_path, "sheet.csv", succeeds=False).stderr
    assert "row 3, column shots: there is no file a.csv" in missing
    assert set(stamps(results / "logs").items()) <= before


@pytest.mark.long
@pytest.mark.reruns("one more decoder in an experiment")
def test_batches_are_added_until_every_decoder_has_failed_and_are_never_sampled_again(tmp_path):
    def run(folder, cores, *decoders, **more):
        folder.mkdir(exist_ok=True)
        flips = {"method": "flips", "spins": 8, "error_rate": [0.02, 0.1], "reads": 50}
        limits = {"max_failures": 20, "max_shots": 3030, "decoders": list(decoders)}
        reproduce(folder, flips | limits | more, "results/tables/experiment.csv", "-j", cores)
        return read(folder), stamps(folder, "results/experiment/batches/*/*.parquet")

    table, batches = run(tmp_path, 2, "none")
    assert table.shots.max() <= 100
    table, more = run(tmp_path, 2, "none", "nearest")
    assert batches.items() < more.items()
    rare, common = table.query("decoder == 'nearest'").itertuples()
    assert rare.shots == 3030
    assert (1 - rare.hit) * rare.shots < 20
    assert 20 <= round((1 - common.hit) * common.shots) < 30
    run(tmp_path / "alone", 1, "none", "nearest")
    assert tables(tmp_path / "alone/results") == tables(tmp_path / "results")


@pytest.mark.long
def test_an_edit_to_the_users_function_or_its_data_samples_every_batch_again(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import numpy as np\ndef noise(sent, rate):\n"
        "    return sent * np.loadtxt('signs.dat', int) if rate < 1 else 1 / 0"
    )
    experiment = {"method": "mine:noise", "spins": 3, "rate": [0, 0.5, 1], "decoders": "none"}

    def hits(signs):
        if signs:
            (tmp_path / "signs.dat").write_text(signs)
        reproduce(tmp_path, experiment | {"max_shots": 300}, "results/tables/experiment.csv")
        return read(tmp_path).hit.tolist()

    assert hits("1 1 1") == [1, 1]
    assert hits("1 1 -1") == [0, 0]
    (failure,) = read(tmp_path, "experiment-failures").text
    assert re.search(r"rate = 1.*ZeroDivisionError.*mine.py, line 3", failure)
    before = stamps(tmp_path / "results/logs/score_run")
    hits(None)  # Only the failed run is tried again.
    assert len(stamps(tmp_path / "results/logs/score_run").items() - before.items()) == 1


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "settings", "figures"),
    [
        ("device", 3, ["by-anneal_time"]),
        ("sweep", 6, ["by-strength", "by-sweeps"]),
        ("threshold", 12, ["by-error_rate", "by-spins", "threshold"]),
    ],
)
def test_the_examples_run(name, settings, figures, tmp_path):
    folder = shutil.copytree(EXAMPLES / "experiments", tmp_path / "experiments")
    done = paritylab("reproduce", "--configfile", f"{name}.yaml", cwd=folder)
    assert "Warning" not in done.stderr
    results = folder / "results" / name
    drawn = sorted(path.stem.removeprefix("experiment-") for path in results.glob("figures/*.png"))
    assert drawn == figures
    assert (results / "report.html").read_text().count("<img") == len(figures)
    runs, summary = (pd.read_csv(results / f"tables/experiment{x}.csv") for x in ("", "-summary"))
    keys = list(summary.columns[: list(summary.columns).index("decoder") + 1])
    assert len(summary.groupby(keys[:-1])) == settings
    means = runs.groupby(keys).hit.mean()
    assert summary.set_index(keys).hit.sort_index().to_numpy() == pytest.approx(means.to_numpy())

    reference = (ROOT / "docs/tables.md").read_text("utf-8")
    labels = {"anneal_time", *READERS}  # The page on experiments explains the keys.
    for table in map(pd.read_csv, results.glob("tables/*.csv")):
        stems = {re.sub("_(low|high)$", "", column) for column in table} - labels
        assert [stem for stem in stems if f"`{stem}`" not in reference] == []
