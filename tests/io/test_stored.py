"""Files that a release stored must open in every later one. Never rewrite tests/stored."""

from itertools import product

import numpy as np
import pyarrow.parquet as pq
import pytest
from running import ROOT

import paritylab as pl
from paritylab.io.shots.shots import Shots
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import stored_layout
from paritylab.io.stored.noise import stored_noise
from paritylab.io.stored.problems import read_encoding, read_stored_problem, read_target
from paritylab.io.stored.receipts import read_receipt
from paritylab.studies.experiment.files import failure_in
from paritylab.studies.experiment.run_scores import read_scores
from paritylab.studies.landscape.outcomes import first_hits

STORED = ROOT / "tests/stored/format-1"


def test_format_1_opens_whole():
    problem = read_stored_problem(STORED / "problem.parquet")
    target = read_target(STORED / "target.parquet", problem)
    assert target.energy == pytest.approx(pl.ground_state(problem).energy)
    (block,) = Shots(STORED / "readouts.parquet", problem)
    chain, step = block.extras["chain"], block.extras["step"]
    window = block.values[step <= 20].reshape(3, 20, 10)
    assert ((window[:, 1:] != window[:, :-1]).sum(axis=-1) == 1).all()

    out = pl.decode(block.values, "none")
    hit = out.valid & (problem.energy(out.logical) < target.energy + 1e-9)
    outcomes = first_hits(parquet.Reader(STORED / "outcomes.parquet", "outcomes"))
    (stored,) = (outcome for outcome in outcomes if outcome.decoder == "none")
    assert stored.hit.all()
    assert stored.steps.tolist() == [step[hit & (chain == n)].min() for n in range(3)]
    assert read_receipt(STORED / "receipt.json").settings["gamma"] == 2


@pytest.mark.parametrize(
    "name",
    [
        "anneal-outcomes",
        "bit-errors",
        "exact-anneals",
        "choice",
        "choice-of-tunings",
        "efforts",
        "instance-measures",
        "ensemble",
        "failures",
        "first-hits",
        "flips",
        "rounds",
        "shortlist",
        "successes",
        "transmissions",
        "unsampled",
    ],
)
def test_the_studies_own_kinds_open_whole(name):
    path = STORED / f"{name}.parquet"
    kind = {"flips": "readouts", "exact-anneals": "readouts", "choice-of-tunings": "choice"}.get(
        name, name.replace("-", " ")
    )
    ours = parquet.Reader(path, kind).columns()
    plain = pq.read_table(path).to_pydict()
    assert list(ours) == list(plain)
    for column, values in plain.items():
        if isinstance(values[0], bytes):
            values = [[int.from_bytes(value, "little")] for value in values]
        assert ours[column].tolist() == values


def test_receipts_with_and_without_their_inputs_open():
    assert read_receipt(STORED / "receipt.json").inputs == {}
    receipt = read_receipt(STORED / "receipt-with-inputs.json")
    assert (receipt.rule, receipt.wildcards) == ("ground", {"instance": "J"})
    assert list(receipt.inputs) == ["instances/J.parquet"]
    assert "problems/ground.py" in receipt.files
    assert receipt.reads == {}
    assert read_receipt(STORED / "receipt-with-reads.json").reads["rounds.txt"].kind == "data"


def test_a_later_format_asks_for_an_upgrade(tmp_path):
    parquet.write(tmp_path / "a.parquet", "target", {"format": 2}, [{"spin": np.ones(3)}])
    with pytest.raises(pl.InputError, match=r"format version 2.*upgrade"):
        parquet.Reader(tmp_path / "a.parquet", "target")


def test_an_experiments_files_open_whole():
    stored = STORED.parent / "format-5"
    counted = pl.read_shots(stored / "counts.parquet")
    problem = pl.read_problem(ROOT / "examples/ring.rudy", "rudy")
    original = pl.read_shots(ROOT / "examples/counts.json", problem, bit_order="qiskit")
    assert np.array_equal(counted.spins(), original.spins())
    assert np.array_equal(counted.counts, original.counts)
    assert counted.problem.terms == problem.terms
    assert pl.read_shots(stored / "probabilities.parquet").weights().tolist() == [0.75, 0.25]
    assert pl.read_shots(stored / "losses.parquet").lost.sum(axis=1).tolist() == [1, 0, 1]
    assert pl.compare(stored / "sent.parquet", decoders="nearest").hit["nearest"] == 1

    scores = read_scores(STORED / "comparison.parquet")
    assert scores.value("hit", "none") == pl.compare(original, decoders="none").hit["none"]
    assert "line 2" in failure_in(STORED / "failure.parquet")
    layout = stored_layout(parquet.Reader(STORED / "layout.parquet", "layout"))
    assert layout.terms == pl.read_layout(ROOT / "examples/chip.layout").terms
    schedule = parquet.Reader(STORED / "schedule.parquet", "schedule").columns()
    assert schedule["B"].tolist() == [0, 0.3, 3]
    embedding = parquet.Reader(STORED / "embedding.parquet", "embedding")
    assert embedding.header["chains"][-1] == ["2", [1, 5]]
    states = parquet.Reader(STORED / "initial-states.parquet", "initial states").columns()
    assert states["state"].tolist() == [[2**36 - 1]]


def test_format_2_opens_whole():
    stored = STORED.parent / "format-2"
    problem = read_stored_problem(stored / "problem.parquet")
    assert (len(problem.higher), pl.ground_state(problem).energy) == (2, pytest.approx(-6))
    layout = read_encoding(stored / "problem.parquet").layout
    assert (layout.size, len(layout.checks)) == (18, 12)
    for name in ("readouts", "anneal"):
        shots = pl.read_shots(stored / f"{name}.parquet")
        assert shots.layout.digest == layout.digest
        assert problem.energy(pl.decode(shots, "nearest").logical).min() == pytest.approx(-6)
    assert shots.problem.digest == problem.digest
    # The same seed still gives the same anneals.
    schedule = pl.Schedule.named("dwave").with_penalty(2)
    again = pl.anneal(problem, schedule, sweeps=100, reads=20, encoding=layout)
    assert np.array_equal(again.spins(), shots.spins())
    for name in ("study-anneals", "layout-flips"):
        path = stored / f"{name}.parquet"
        assert (
            pl.decode(pl.read_shots(path), "nearest").valid.sum() == pq.read_metadata(path).num_rows
        )


def test_format_3_opens_whole():
    """Z3 = −Z0 is a side condition, spin 0 is read as −1, and two qubits hold the term (0, 2)."""
    stored = STORED.parent / "format-3"
    shots = pl.read_shots(stored / "anneal.parquet")
    for layout in (shots.layout, read_encoding(stored / "problem.parquet").layout):
        assert pl.decode([1, 1, -1], "none", layout=layout).logical.tolist() == [-1, -1, -1, 1]
        again = pl.anneal(shots.problem, "dwave", sweeps=20, reads=10, encoding=layout)
        assert np.array_equal(again, shots)
    constrained = pl.read_shots(stored / "constrained.parquet").problem
    assert (constrained.slack, pl.solve(constrained).assignment) == (2, {"a": 0, "b": 1, "c": 1})
    assert constrained.feasible([[1] * 5, [-1] * 5]).tolist() == [True, False]
    items = 1 - 2 * np.array(list(product((0, 1), repeat=3)))
    assert constrained.objective(items) == pytest.approx((items < 0) @ [-1, -2, -3])


def test_format_4_opens_whole():
    """It maximises 3 n + 4 a with n + 2 a ≤ 4, for a bit a and an integer n from 0 to 3."""
    stored = STORED.parent / "format-4"
    shots = pl.read_shots(stored / "anneal.parquet")
    for problem in (shots.problem, read_stored_problem(stored / "problem.parquet")):
        for Z in product((1, -1), repeat=problem.K):
            x = problem.assignment(Z)
            assert problem.objective(Z) == 3 * x["n"] + 4 * x["a"]
            assert problem.feasible(Z) == (x["n"] + 2 * x["a"] <= 4)
        assert pl.solve(problem).assignment == {"n": 2, "a": 1}
    assert np.array_equal(pl.anneal(shots.problem, "dwave", sweeps=20, reads=10), shots)


def test_a_stored_calibration_opens_whole():
    noise = stored_noise(parquet.Reader(STORED / "noise.parquet", "noise"))
    assert noise == pl.ReadoutNoise([0.01, 0, 0.5], [0.2, 1, 0.5])


def test_format_6_opens_whole():
    layout = pl.read_layout(STORED.with_name("format-6") / "grid.layout")
    shots = pl.read_shots(STORED.with_name("format-6") / "anneal.parquet")
    for own in (layout, shots.layout):
        assert own.dead_sites == ((0, 0), (1, 2))
        assert np.array_equal(own.positions, layout.positions)
    states = pl.decode(shots, "nearest").logical
    assert (states[:, 0] * states[:, 3]).tolist() == [-1] * 4


def test_a_stored_working_graph_opens_whole():
    solver = parquet.Reader(STORED / "working-graph.parquet", "working graph").header["properties"]
    problem = pl.Problem.from_terms({(0, 1): 1, (1, 2): -1})
    options = {"encoding": "chimera", "embedding": "sparse", "working_graph": solver}
    assert pl.anneal(problem, "linear", "thermal", sweeps=2, **options).embedding[1] == [0]
