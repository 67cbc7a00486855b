"""Shots in memory, and outcomes in letters or numbers, all give the same spins."""

import os
from collections import Counter

import dimod
import numpy as np
import pandas as pd
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.primitives import StatevectorSampler
from qiskit.providers.basic_provider import BasicSimulator

import paritylab as pl

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
BITS, KEY = [1, 1, 1, 0, 0, 0], "111000"
SPINS = [1 - 2 * bit for bit in BITS]
SAMPLES = dimod.SampleSet.from_samples([[1 - bit for bit in BITS]] * 3, "BINARY", energy=0)


def assert_is_three_shots(shots):
    assert shots.spins().repeat(shots.counts, axis=0).tolist() == [SPINS] * 3


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ({KEY[::-1]: 3}, {"bit_order": "qiskit"}),
        (Counter([KEY] * 3), {"bit_order": "as-written"}),
        ({np.int64(7): np.int64(3)}, {"bit_order": "qiskit", "width": 6}),
        ({tuple(np.uint8(BITS)): 3}, {}),
        (pd.Series({KEY: 3}), {"bit_order": "as-written"}),
        (pd.DataFrame({"count": [3]}, [KEY]), {}),
        (pd.DataFrame([SPINS] * 3), {}),
        (np.array([BITS] * 3), {}),
        ([SPINS] * 3, {}),
        (SAMPLES, {}),
        (SAMPLES.to_pandas_dataframe(), {}),
        ({"rrrggg": 3}, {}),
        (["RRRGGG"] * 3, {}),
    ],
)
def test_plain_objects(source, options):
    assert_is_three_shots(pl.read_shots(source, **options))


def test_qiskits_objects_and_a_sweep_of_one_point():
    circuit = QuantumCircuit(6)
    circuit.x([0, 1, 2])
    circuit.rz(Parameter("angle"), 0)
    circuit.measure_all()
    job = StatevectorSampler(seed=0).run([(circuit, [[0.1]]), (circuit, [[0.1], [0.2]])], shots=3)
    one, sweep = job.result()
    older = BasicSimulator().run(circuit.assign_parameters([0.1]), shots=3).result()
    for source in (one, one.data, one.data.meas, older, older.get_counts()):
        assert_is_three_shots(pl.read_shots(source))
    assert_is_three_shots(pl.read_shots(job.result(), result_number=1))
    for source, cause in ((job, "pass its result"), (sweep, "sweep"), (None, "no shots")):
        with pytest.raises(pl.InputError, match=cause):
            pl.read_shots(source)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (SAMPLES.to_pandas_dataframe().to_csv(), {}),
        (",m\n0,56\n1,56\n2,56\n", {"width": 6, "bit_order": "as-written"}),  # Cirq's result.data
        (',"q(0),q(1),q(2),q(3),q(4),q(5)"\n0,56\n1,56\n2,56\n', {}),
        ('{"rrrggg": 3}', {}),
        ("state,count\nrrrggg,3\n", {}),
        ('{"111": 3}', {"width": 6, "bit_order": "qiskit", "keys": "bits"}),
    ],
)
def test_saved_forms(text, options, tmp_path):
    (tmp_path / "shots").write_text(text)
    assert_is_three_shots(pl.read_shots(tmp_path / "shots", **options))


def test_keys_of_zeros_and_ones_may_be_decimal():
    counts, options = {"1": 2, "10": 1, "11": 1}, {"width": 6, "bit_order": "qiskit"}
    with pytest.raises(pl.InputError, match="--keys decimal or --keys bits"):
        pl.read_shots(counts, **options)
    for keys, numbers in (("decimal", [1, 10, 11]), ("bits", [1, 2, 3])):
        spins = pl.read_shots(counts, keys=keys, **options).spins()
        assert ((spins < 0) @ (1 << np.arange(6))).tolist() == numbers


def test_an_empty_site_is_lost():
    assert pl.read_shots({"rrrgge": 1}).lost.tolist() == [[False] * 5 + [True]]


def test_masked_spins_are_lost():
    state = np.array([1, -1, -1, 1, -1])
    lost = np.isin(np.arange(10), [0, 1, 2])  # Three of the four spins that hold variable 0.
    masked = np.ma.array(np.where(lost, -1, 1) * pl.encode(state), mask=lost)
    assert pl.decode(masked.data, "nearest").logical.tolist() != state.tolist()
    assert pl.decode(masked, "nearest").logical.tolist() == state.tolist()
    assert pl.decode(pl.read_shots(masked), "nearest").logical.tolist() == [state.tolist()]
    assert pl.compare([masked], decoders="nearest", target=state).hit["nearest"] == 1
    with pytest.raises(pl.InputError, match="masked"):
        pl.Problem.random(10).energy(masked)


def test_a_parquet_file_whose_name_is_no_utf8(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.parquet")
    try:
        path.write_bytes(pd.DataFrame({"bits": [KEY], "count": [3]}).to_parquet())
    except OSError:
        pytest.skip("this file system takes only UTF-8")
    assert_is_three_shots(pl.read_shots(path))
