"""Comparisons with readout noise, the warning of a wrong order, and a device from end to end."""

import json
import runpy
import warnings

import numpy as np
import pandas as pd
import pytest
from noisy import ONE_WAY, code_states, grid, likeliest, uneven
from running import ROOT, paritylab

import paritylab as pl
from paritylab.calibration.learning import Learner
from paritylab.comparing import noise_choice
from paritylab.encodings.triangle import Triangle

DEVICE = ROOT / "examples/device"
STATE = [1, -1, -1, 1, -1, 1, 1, -1]
SHOTS = ONE_WAY.apply(np.tile(pl.encode(STATE), (1000, 1)))


def test_those_that_can_use_the_noise_get_it_and_the_others_are_marked():
    def mine(readouts, noise):
        return pl.decode(readouts, "nearest", noise=noise)

    decoders = {"nearest": "nearest", "mvd": "mvd", "mine": mine, "deaf": lambda r, **_: r}
    with warnings.catch_warnings(action="error"):
        table = pl.compare(SHOTS, decoders=decoders, target=STATE, noise=ONE_WAY)
    assert table.uses_noise.to_dict() == {
        "nearest": True,
        "mine": True,
        "mvd": False,
        "deaf": False,
    }
    hits = (pl.decode(SHOTS, "nearest", noise=ONE_WAY).logical == STATE).all(axis=1)
    assert table.hit["nearest"] == table.hit["mine"] == hits.mean()
    plain = pl.compare(SHOTS, decoders=["mvd"], target=STATE)
    assert table.hit["mvd"] == plain.hit["mvd"]
    assert "uses_noise" not in plain
    assert "Only nearest, mine used it" in " ".join(table.attrs["conclusions"])


@pytest.mark.parametrize("is_uneven", [False, True])
def test_an_estimate_learns_on_other_shots_than_it_scores(is_uneven, monkeypatch):
    layout = Triangle(12)
    readouts = (uneven(66) if is_uneven else ONE_WAY).apply(code_states(layout, 900))
    learned, scored = [], []

    def learner(*arguments):
        learned.append(Learner(*arguments))
        return learned[0]

    def mine(spins, noise):
        scored.append(spins)
        assert noise.per_qubit == is_uneven
        return spins

    monkeypatch.setattr(noise_choice, "Learner", learner)
    table = pl.compare(readouts, decoders=mine, noise="estimate")
    first, second = set(map(bytes, learned[0].spins)), set(map(bytes, np.concatenate(scored)))
    assert not first & second
    assert first | second == set(map(bytes, readouts))
    assert table.shots["mine"] == len(second) == pytest.approx(450, abs=50)
    assert f"learned from {len(first)} shots that are not scored" in table.attrs["conclusions"][2]


@pytest.mark.parametrize(
    ("shots", "noise", "message"),
    [
        (SHOTS[:5], "estimate", "takes 20 counted shots, and there are 5"),
        (SHOTS, "rates.csv", "read a calibration file with read_noise"),
        (SHOTS, 0.1, "must be a ReadoutNoise"),
        (SHOTS, uneven(9), "rates for 9 qubits"),
    ],
)
def test_mistakes(shots, noise, message):
    with pytest.raises(pl.InputError, match=message):
        pl.compare(shots, decoders="mvd", noise=noise)


@pytest.mark.parametrize("layout", [Triangle(9), grid()], ids=repr)
@pytest.mark.parametrize("states", [1, 1000])
def test_permuted_columns_get_a_warning_and_noisy_ones_do_not(layout, states):
    noise = pl.ReadoutNoise(0.05, 0.2)
    readouts = noise.apply(np.resize(code_states(layout, states), (1000, layout.size)))
    order = np.random.default_rng(0).permutation(layout.size)
    for use in (
        lambda shots: pl.decode(shots, "nearest", layout=layout),
        lambda shots: pl.compare(shots, decoders="none", layout=layout),
        lambda shots: pl.decode(pl.read_shots(shots, layout=layout), "none"),
    ):
        with warnings.catch_warnings(action="error"):
            use(readouts)
        with pytest.warns(UserWarning, match="random bits.*wrong column order"):
            use(readouts[:, order])
    mended = pl.read_shots(readouts[:, order], layout=layout, final_layout=np.argsort(order))
    assert np.array_equal(mended.spins(), readouts)


@pytest.mark.parametrize(
    ("shots", "final_layout", "message"),
    [
        (np.array([[1, -1, 1]]), [0, 1, 3], "names bit 3, and the readouts have only 3"),
        (np.array([[1, -1, 1]]), [0, 1, 1], "lists qubit 1 twice"),
        (np.array([[1, -1, 1]]), [0, 1, -1], "neither a file nor the number of a qubit"),
        (pd.DataFrame([[1, -1, 1]], columns=["0-1", "0-2", "1-2"]), [2, 1, 0], "names its spins"),
    ],
)
def test_mistakes_in_a_final_layout(shots, final_layout, message):
    with pytest.raises(pl.InputError, match=message):
        pl.read_shots(shots, final_layout=final_layout)


@pytest.mark.filterwarnings("ignore:final_layout holds only the routing")
def test_each_form_of_qiskits_layout_undoes_the_routing():
    from qiskit import QuantumCircuit, transpile
    from qiskit.transpiler import CouplingMap
    from qiskit_aer import AerSimulator

    circuit = QuantumCircuit(6)
    circuit.x([0, 3])
    circuit.cx([0, 3], [5, 1])
    circuit.cx(2, 5)
    routed = transpile(
        circuit, coupling_map=CouplingMap.from_line(8), initial_layout=range(6), seed_transpiler=0
    )
    routed.measure_all()
    result = AerSimulator().run(routed, shots=3).result()
    layout = routed.layout
    assert layout.final_index_layout() != list(range(6))
    for given in (routed, layout, layout.final_index_layout(), layout.final_layout):
        for source in (result, result.get_counts()):
            shots = pl.read_shots(source, pl.Problem.random(4), final_layout=given)
            assert shots.spins().tolist() == [[-1, -1, 1, -1, 1, -1]]


def test_from_a_transpiled_circuit_on_aer_to_a_conclusion(tmp_path, monkeypatch):
    from qiskit.quantum_info import Statevector

    monkeypatch.chdir(tmp_path)
    script = runpy.run_path(str(DEVICE / "simulate.py"), run_name="__main__")
    problem = pl.read_problem(DEVICE / "prism.rudy", "rudy")
    final_layout = json.loads((tmp_path / "final-layout.json").read_text())
    shots = pl.read_shots("counts.json", problem, bit_order="qiskit", final_layout=final_layout)
    noise = pl.read_noise("calibration.json", qubits=final_layout)
    assert noise == pl.ReadoutNoise(*script["rates"][final_layout].T)

    # The ideal circuit, with noise of our own and decoding by enumeration, gives the expected hits.
    ideal = Statevector(script["encoded_qaoa"](problem))
    ideal.seed(0)
    sent = pl.read_shots(ideal.sample_memory(6000).tolist(), bit_order="qiskit").spins()
    states = pl.decode(likeliest(Triangle(6), noise, noise.apply(sent)), "none").logical
    expected = np.mean(problem.objective(states) == 7)
    told, blind = (pl.compare(shots, decoders="nearest", noise=own) for own in (noise, None))
    assert told.hit["nearest"] == pytest.approx(expected, abs=0.035)
    assert told.hit["nearest"] > blind.hit["nearest"] + 0.02
    assert np.flatnonzero(pl.qubit_errors(shots).flag != "").tolist() == [script["STUCK_SPIN"]]
    with pytest.warns(UserWarning, match="wrong column order"):
        unrouted = pl.read_shots(
            "counts.json", bit_order="qiskit", final_layout=sorted(final_layout)
        )
        pl.decode(unrouted, "nearest")


@pytest.mark.workflow
@pytest.mark.long
def test_the_commands_and_a_sheet_agree_with_the_library(tmp_path):
    final_layout = json.loads((DEVICE / "final-layout.json").read_text())
    problem = pl.read_problem(DEVICE / "prism.rudy", "rudy")
    shots = pl.read_shots(
        DEVICE / "counts.json", problem, bit_order="qiskit", final_layout=final_layout
    )
    noise = pl.read_noise(DEVICE / "calibration.json", final_layout)
    given = {DEVICE / "calibration.json": noise, "estimate": "estimate"}
    wanted = [pl.compare(shots, decoders=["nearest", "mvd"], noise=own) for own in given.values()]

    options = {"bit_order": "qiskit", "final_layout": ",".join(map(str, final_layout))}
    options |= {"problem": DEVICE / "prism.rudy", "format": "rudy"}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    flags += [DEVICE / "counts.json", "--noise", DEVICE / "calibration.json"]
    paritylab("decode", *flags, "--out", "states.csv", cwd=tmp_path)
    states = pd.read_csv(tmp_path / "states.csv").filter(like="Z_")
    assert np.array_equal(states, pl.decode(shots, "nearest", noise=noise).logical)
    paritylab(
        "compare", *flags, "--decoder=nearest,mvd", "--out=t.csv", "--report=p.html", cwd=tmp_path
    )
    assert pd.read_csv(tmp_path / "t.csv").hit.tolist() == pytest.approx(wanted[0].hit.tolist())
    assert (
        "spin 7, which holds the term 2·5, seems to be stuck" in (tmp_path / "p.html").read_text()
    )

    rows = [{"shots": DEVICE / "counts.json", "noise": own, **options} for own in given]
    pd.DataFrame(rows).assign(decoders="nearest mvd").to_csv(tmp_path / "runs.csv", index=False)
    paritylab("reproduce", "--config", "experiment=runs.csv", cwd=tmp_path)
    table = pd.read_csv(tmp_path / "results/tables/experiment.csv")
    for column in ("hit", "shots", "uses_noise"):
        assert table[column].tolist() == pytest.approx(pd.concat(wanted)[column].tolist())
