"""`compare` on the readouts that the studies store, against `decode` and plain pandas."""

import shutil

import numpy as np
import pandas as pd
import pytest
from running import ROOT, paritylab

import paritylab as pl
from paritylab.io.stored import parquet
from paritylab.io.stored.problems import read_stored_problem
from paritylab.kernels.bits import pack

STORED = ROOT / "tests/stored"


def spins_of(column, count):
    packed = np.frombuffer(b"".join(column), np.uint8).reshape(len(column), -1)
    return 1 - 2 * np.unpackbits(packed, axis=1, count=count, bitorder="little").astype(np.int8)


def test_a_landscapes_problem_is_found_and_its_later_visits_are_left_out(tmp_path):
    path = tmp_path / "readouts/landscape/J/point.parquet"
    path.parent.mkdir(parents=True)
    (tmp_path / "instances").mkdir()
    shutil.copy(STORED / "format-1/readouts.parquet", path)
    shutil.copy(STORED / "format-2/problem.parquet", tmp_path / "instances/another.parquet")
    shutil.copy(STORED / "format-1/problem.parquet", tmp_path / "instances/J.parquet")
    problem = read_stored_problem(STORED / "format-1/problem.parquet")
    rows = pd.read_parquet(path)
    regular = spins_of(rows.readout[rows.step <= 20], 10)
    assert len(regular) < len(rows)
    expected = (regular == pl.encode(pl.ground_state(problem).spins)).all(axis=1).mean()
    for readouts in (path, pl.read_shots(path)):
        with pytest.warns(UserWarning, match="correlated"):
            row = pl.compare(readouts, decoders="none").loc["none"]
        assert (row.shots, row.hit) == (len(regular), pytest.approx(expected))


@pytest.mark.parametrize("name", ["format-1/flips.parquet", "format-2/layout-flips.parquet"])
def test_flips_are_scored_against_the_states_that_were_sent(name):
    rows = pd.read_parquet(STORED / name)
    rate = rows.p.max()
    shots = pl.read_shots(STORED / name, where={"p": rate})
    decoded = pl.decode(shots, "nearest")
    is_logical = "lost" not in rows
    sent = spins_of(
        rows.sent[rows.p == rate], (decoded.logical if is_logical else shots.spins()).shape[1]
    )
    hits = (decoded.physical == (pl.encode(sent) if is_logical else sent)).all(axis=1)
    table = pl.compare(shots, decoders="nearest")
    assert table.hit["nearest"] == pytest.approx(hits.mean())
    assert "the state that was sent" in table.attrs["conclusions"][0]


def test_several_settings_are_refused_until_one_is_chosen(tmp_path):
    words = parquet.as_bytes(pack(np.array([[1, 1, 1], [1, 1, -1], [1, 1, -1]], np.int8)), 3)
    columns = {"p": np.array([0.1, 0.2, 0.2]), "sent": words[[0, 0, 0]], "readout": words}
    path = tmp_path / "flips.parquet"
    parquet.write(path, "readouts", {"spins": 3, "layout": "triangle"}, [columns])
    for readouts in (path, pl.read_shots(path)):
        with pytest.raises(pl.InputError, match=r"p = 0.1, 0.2, .* --where p=0.1"):
            pl.compare(readouts)
    for where, message in [({"p": 0.3}, "no readouts at p=0.3"), ({"q": 1}, "no setting q")]:
        with pytest.raises(pl.InputError, match=message):
            pl.read_shots(path, where=where)
    paritylab("compare", path, "--where", "p=0.20", "--decoder=none", "--out", tmp_path / "t.csv")
    assert pd.read_csv(tmp_path / "t.csv")[["hit", "shots"]].to_numpy().tolist() == [[0, 2]]
