"""Files that Cirq, pytket, Braket, qubovert, SymPy and bqpjson have written."""

import json
import sys
from itertools import product

import numpy as np
import pytest
from running import ROOT, paritylab, peer_folder

import paritylab as pl

pytestmark = [pytest.mark.xdist_group("writers"), pytest.mark.filterwarnings("error::UserWarning")]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder, command = tmp_path_factory.mktemp("w"), [sys.executable, ROOT / "tests/writers_peer.py"]
    done = paritylab(folder, command=command, env={"PYTHONPATH": str(peer_folder("writers"))})
    return folder, json.loads(done.stdout)


@pytest.mark.parametrize(
    "name",
    [
        *map(
            "cirq-{0[0]}.{0[1]}".format,
            product(("one-key", "two-keys", "each", "turned"), ("json", "txt")),
        ),
        *("pytket-shots.json", "pytket-counts.json", "pytket-counts.txt", "pytket-keys.json"),
    ],
)
def test_the_shots_are_those_that_were_measured(written, name):
    folder, facts = written
    shots = pl.read_shots(folder / name)
    bits = (shots.spins() < 0).repeat(shots.counts, axis=0).astype(int).tolist()
    assert sorted(bits) == sorted(facts["bits"]) if "pytket" in name else bits == facts["bits"]


def test_keys_are_registers_and_a_sweep_is_several_results(written):
    folder, facts = written
    turned = pl.read_shots(folder / "cirq-two-keys.json", registers="m10,m9").spins()
    assert np.array_equal(turned < 0, np.roll(facts["bits"], -4, axis=1))
    assert np.array_equal(
        pl.read_shots(folder / "sweep.json", result_number=2).spins() < 0, facts["bits"]
    )


@pytest.mark.parametrize(
    ("name", "cause"),
    [("twice.json", "several times"), ("twice.txt", "line 2.*twice"), ("repr.txt", "cirq.to_json")],
)
def test_what_cannot_be_read_is_named(written, name, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.read_shots(written[0] / name)


def test_an_empty_site_is_a_lost_spin_and_a_failed_shot_is_reported(written):
    folder, facts = written
    with pytest.warns(UserWarning, match="1 failed shot of 8"):
        shots = pl.read_shots(folder / "atoms.json")
    assert shots.lost.tolist() == facts["empty"]
    assert ((shots.spins() < 0) == facts["bits"])[~shots.lost].all()
    with pytest.warns(UserWarning, match="failed"):
        turned = pl.read_shots(folder / "atoms.json", bit_order="qiskit")
    assert np.array_equal(turned.lost, shots.lost[:, ::-1])


def test_quboverts_types_say_their_vartype(written):
    assert list(written[1]["qubovert"].values()) == [0] * 8


@pytest.mark.parametrize("name", ["sympy.terms", "qubovert.terms", "bqp.json"])
def test_a_problem_has_the_values_that_its_library_gives(written, name):
    problem = pl.read_problem(written[0] / name, vartype="binary")
    order = np.argsort(np.argsort(list(map(str, problem.labels))))
    spins = np.array(list(product([1, -1], repeat=3)))[:, order]
    assert problem.objective(spins) == pytest.approx(written[1]["values"][name])
