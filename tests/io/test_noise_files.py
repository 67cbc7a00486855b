"""Calibration data in each form gives the same rates."""

import datetime
import json

import numpy as np
import pandas as pd
import pytest

import paritylab as pl

UP, DOWN = [0.01, 0.0, 0.03], [0.2, 1.0, 0.125]
PAIRS = list(zip(UP, DOWN, strict=True))
BY_ROWS = np.array([[[1 - up, up], [down, 1 - down]] for up, down in PAIRS])
WHEN = datetime.datetime(2025, 1, 2, tzinfo=datetime.UTC)
PROPERTIES = {
    "backend_name": "chip",
    "last_update_date": WHEN,
    "qubits": [
        [
            {"date": WHEN, "name": name, "unit": "", "value": value}
            for name, value in (
                ("T1", 90.0),
                ("readout_error", (up + down) / 2),
                ("prob_meas0_prep1", down),
                ("prob_meas1_prep0", up),
            )
        ]
        for up, down in PAIRS
    ],
    "gates": [],
}
FRAME = pd.DataFrame({"flip_0_to_1": UP, "flip_1_to_0": DOWN})
TEXTS = {
    "plain": FRAME.to_csv(index=False),
    "with an index": FRAME.to_csv(),
    "European": "Rates\n\n" + FRAME.to_csv(sep=";", decimal=",", index=False).upper(),
    "turned": "1->0\t0->1\n20%\t1%\n100 %\t0%\n12.5%\t3%",
    "IBM's": '"Qubit","Readout assignment error ","Prob meas0 prep1 ","Prob meas1 prep0 ","CZ"'
    '\n"2","0.1","0.125","0.03","2_1:0.1;2_3:0.2"\n"Q0","0.1","0.2","0.01",""\n"1","0.5","1","0",""',
    "entries": "p00,p01,p10,p11\n" + "\n".join(",".join(map(str, m.ravel())) for m in BY_ROWS),
    "stacked": "\n".join(" ".join(map(str, row)) for row in BY_ROWS.reshape(-1, 2)),
    "properties": json.dumps(PROPERTIES, default=str),
    "printed properties": str(PROPERTIES),
    "rows": json.dumps(BY_ROWS.tolist()),
    "columns": json.dumps(BY_ROWS.swapaxes(1, 2).tolist()),
    "counts": json.dumps((BY_ROWS * 1000).round().tolist()),
    "by qubit": json.dumps({str(n): BY_ROWS[n].tolist() for n in (2, 0, 1)}),
    "M3": json.dumps({"cals": BY_ROWS.swapaxes(1, 2).tolist(), "shots": 100}),
    "lists": json.dumps({"flip_0_to_1": UP, "flip_1_to_0": DOWN}),
    "records": FRAME.to_json(orient="records"),
}


def rates_of(noise):
    return np.array([noise.flip_0_to_1, noise.flip_1_to_0])


def read(tmp_path, text, encoding="utf-8", **options):
    (tmp_path / "rates").write_text(text, encoding)
    return pl.read_noise(tmp_path / "rates", **options)


@pytest.mark.parametrize("form", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_form_of_text(tmp_path, form, encoding):
    assert rates_of(read(tmp_path, TEXTS[form], encoding)) == pytest.approx(np.array([UP, DOWN]))
    chosen = read(tmp_path, TEXTS[form], encoding, qubits=[2, 0])
    assert rates_of(chosen) == pytest.approx(np.array([[0.03, 0.01], [0.125, 0.2]]))


def test_arrays_and_objects(tmp_path):
    np.save(tmp_path / "matrices.npy", np.asfortranarray(BY_ROWS))
    for source in (tmp_path / "matrices.npy", BY_ROWS, list(BY_ROWS), PROPERTIES, FRAME):
        assert rates_of(pl.read_noise(source)) == pytest.approx(np.array([UP, DOWN]))


@pytest.mark.parametrize(
    "text", ["0.9,0.1\n0.3,0.7", "[[0.9, 0.3], [0.1, 0.7]]", "flip_0_to_1,flip_1_to_0\n0.1,0.3"]
)
def test_rates_of_a_whole_device(tmp_path, text):
    assert rates_of(read(tmp_path, text, qubits=[5, 6])) == pytest.approx([0.1, 0.3])


def test_a_common_rate_a_qubit_out_of_service_and_one_that_is_not_used(tmp_path):
    text = "qubit,readout_error,operational\n0,0.1,Yes\n1,,No\n2,,Yes"
    assert read(tmp_path, text, qubits="1, 0") == pl.ReadoutNoise([0.5, 0.1], [0.5, 0.1])


@pytest.mark.parametrize(
    ("text", "qubits", "message"),
    [
        ("flip_0_to_1,flip_1_to_0\n0.1,0.2\n0.1,20", None, "row 3: flip_1_to_0 is 20.0; a rate"),
        ("flip_0_to_1,flip_1_to_0\n0.1,NaN", None, "row 2: flip_1_to_0 is 'NaN'"),
        ("qubit,flip_0_to_1\n0,0.1", None, "row 2: flip_1_to_0 is missing"),
        ("p01,p10\n0.1,0.2", None, "ambiguous, since p01"),
        ("0.1,0.2\n0.1,0.3", None, "no header.*ambiguous"),
        ("qubit,error_rate\n7,0.1\n3,0.2", None, "out of order"),
        ("qubit,error_rate\n7,0.1\nQ7,0.2", None, "row 3 repeats qubit 7"),
        (TEXTS["plain"], [0, 3], "rates for 3 qubits, and none for qubit 3"),
        (TEXTS["plain"], [-1], "none for qubit -1"),
        (TEXTS["plain"], [1, 1], "lists qubit 1 twice"),
        (TEXTS["plain"], 3, "must list a device qubit"),
        ("[[0.9, 0.3], [0.3, 0.9]]", None, "neither the rows nor the columns"),
        ("[[NaN, 0], [0, 1]]", None, "negative or NaN"),
        (json.dumps(np.eye(4).tolist()), None, "no 2×2 confusion matrices"),
        ('{"011": 5}', None, "holds no readout calibration"),
        ('{"qubits": [[{"name": "T1", "value": 5}]]}', None, "qubit 0: flip_0_to_1 is missing"),
        ("", None, "holds no rates"),
    ],
)
def test_mistakes(tmp_path, text, qubits, message):
    with pytest.raises(pl.InputError, match=message):
        read(tmp_path, text, qubits=qubits)
