"""Shots as Qiskit, dimod, stim and pandas write them, and as Braket lays them out."""

import base64
import gzip
import io
import json
import zlib
from collections import Counter

import dimod
import numpy as np
import pandas as pd
import pytest
import reference as ref
import stim
from hypothesis import given
from hypothesis import strategies as st
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.primitives import StatevectorSampler
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.quantum_info import Statevector
from saving import seeded

import paritylab as pl
from paritylab import ocean

pytestmark = pytest.mark.filterwarnings("error::UserWarning:paritylab")
S = pl.encode([1, -1, -1, 1, -1])
SLIPPED = S * np.array([1] * 9 + [-1])
PAIRS = [(int(i), int(j)) for i, j in zip(*np.triu_indices(5, 1), strict=True)]
SPINS = ref.noisy_code_states(5, 0.05, 12, 0)[1]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("devices") / "shots"


def tally(spins, weights):
    total = Counter()
    for row, weight in zip(np.asarray(spins).tolist(), weights, strict=True):
        total[tuple(row)] += weight
    return dict(total)


def read(path, **options):
    shots = pl.read_shots(path, **options)
    return tally(shots.spins(), shots.weights() if shots.counts is None else shots.counts)


def circuit_of(widths):
    """It prepares S, with the last spin at random, and measures into registers of these widths."""
    registers = [ClassicalRegister(width, f"r{n}") for n, width in enumerate(widths)]
    circuit = QuantumCircuit(QuantumRegister(10), *registers)
    circuit.x(np.flatnonzero(S < 0).tolist())
    circuit.ry(1.0, 9)
    return circuit


@pytest.fixture(scope="module", params=[[10], [4, 6], [6, 4], [1, 9], [2, 2, 3, 3]], ids=str)
def job(request):
    """Qiskit's result, and what it holds, worked out from the numbers of its outcomes."""
    circuit = circuit_of(request.param)
    circuit.measure(range(10), range(10))
    result = BasicSimulator().run(circuit, shots=20, memory=True, seed_simulator=1).result()
    counts = result.get_counts().int_outcomes()
    expected = tally([1 - 2 * (n >> np.arange(10) & 1) for n in counts], counts.values())
    assert set(expected) == {tuple(S), tuple(SLIPPED)}
    return result, expected


def items(result, names):
    return pd.DataFrame(result.get_counts().items(), columns=names)


def rows(lines, separator):
    return "".join(separator.join(map(str, line)) + "\n" for line in lines)


QISKIT_FORMS = {
    "counts": lambda r: json.dumps(r.get_counts(), indent=1),
    "counts after a comment": lambda r: "# run 5\n" + json.dumps(r.get_counts()),
    "printed": lambda r: str(Counter(r.get_memory())),
    "wrapped": lambda r: json.dumps(
        {"job": {"shots": 20, "counts": r.get_counts()}, "map": [[0, 1]]}
    ),
    "printed and wrapped": lambda r: str({"ok": True, "counts": dict(r.get_counts())}),
    "memory": lambda r: "\n".join(r.get_memory()),
    "memory as JSON": lambda r: json.dumps(r.get_memory()),
    "memory from NumPy": lambda r: str(np.array(r.get_memory())),
    "memory from pandas": lambda r: pd.DataFrame(r.get_memory()).to_csv(),
    "memory in columns": lambda r: rows([key.split() for key in r.get_memory()], ","),
    "lines": lambda r: rows(r.get_counts().items(), " "),
    "lines under a header": lambda r: "bits count\n" + rows(r.get_counts().items(), " "),
    "colons": lambda r: rows(r.get_counts().items(), ": "),
    "commas": lambda r: rows(r.get_counts().items(), ","),
    "counts first": lambda r: rows([(n, key) for key, n in r.get_counts().items()], "\t"),
    "series": lambda r: pd.Series(r.get_counts()).to_csv(),
    "value counts": lambda r: pd.Series(r.get_memory()).value_counts().to_csv(),
    "unnamed": lambda r: items(r, None).to_csv(),
    "unnamed, no index": lambda r: items(r, None).to_csv(index=False),
    "sorted": lambda r: items(r, ["state", "n"]).iloc[::-1].to_csv(sep=";"),
    "shots": lambda r: items(r, ["outcome", "Shots"]).to_csv(index=False),
    "parquet": lambda r: items(r, ["outcome", "frequency"]).to_parquet(),
    "series as parquet": lambda r: pd.Series(r.get_counts(), name="count").to_frame().to_parquet(),
    "hexadecimal": lambda r: json.dumps(r.get_counts().hex_outcomes()),
    "hexadecimal table": lambda r: pd.Series(r.get_counts().hex_outcomes()).to_csv(),
    "hexadecimal memory": lambda r: "\n".join(r.data()["memory"]),
    "integers": lambda r: json.dumps(r.get_counts().int_outcomes()),
    "printed integers": lambda r: str(r.get_counts().int_outcomes()),
    "integer table": lambda r: pd.Series(r.get_counts().int_outcomes()).to_csv(),
}


@pytest.mark.parametrize("form", QISKIT_FORMS)
def test_qiskits_counts_and_memory(path, job, form):
    content = QISKIT_FORMS[form](job[0])
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    width = 10 if "hexadecimal" in form or "integer" in form else None
    assert read(path, bit_order="qiskit", width=width) == job[1]


def test_a_whole_result_says_its_own_order_and_width(path, job):
    whole = job[0].to_dict()
    path.write_text(json.dumps(whole))
    assert read(path) == job[1]
    whole["results"] *= 2
    path.write_text(json.dumps(whole))
    with pytest.raises(pl.InputError, match=r"2 results .*results\[1\].*--result-number"):
        read(path)
    assert read(path, result_number=2) == job[1]


def test_probabilities(path):
    state = Statevector(circuit_of([10]))
    expected = pytest.approx({tuple(S): np.cos(0.5) ** 2, tuple(SLIPPED): np.sin(0.5) ** 2})
    shares = state.probabilities_dict()
    table = pd.DataFrame({"state": list(shares), "probability": list(shares.values()), "shots": 9})
    wrapped = {"quasi_dists": [{int(key, 2): value for key, value in shares.items()}]}
    for text in (str(shares), table.to_csv(sep=";", decimal=","), json.dumps(wrapped)):
        path.write_text(text)
        assert read(path, bit_order="qiskit", width=10) == expected
        assert pl.read_shots(path, bit_order="qiskit", width=10).counts is None


def test_the_register_that_measure_all_leaves_empty(path):
    circuit = circuit_of([10])
    circuit.measure_all()
    result = BasicSimulator().run(circuit, shots=9, seed_simulator=1).result()
    for content, choice in ((result.get_counts(), "1"), (result.to_dict(), "meas")):
        path.write_text(json.dumps(content))
        with pytest.raises(pl.InputError, match=r"register 2.* all zeros.*--registers 1"):
            read(path, bit_order="qiskit")
        assert set(read(path, bit_order="qiskit", registers=choice)) == {tuple(S), tuple(SLIPPED)}
    path.write_text('{"011 000": 1}')  # Six bits fit a layout too.
    with pytest.warns(UserWarning, match="--registers 1"):
        read(path, bit_order="qiskit")


def test_a_samplers_result_as_the_runtime_encoder_lays_it_out(path):
    def tagged(kind, value):
        return {"__type__": kind, "__value__": value}

    def encoded(bits):
        np.save(file := io.BytesIO(), bits.array)
        array = tagged("ndarray", base64.b64encode(zlib.compress(file.getvalue())).decode())
        return tagged("BitArray", {"array": array, "num_bits": bits.num_bits})

    circuit = circuit_of([1, 9])
    circuit.measure(range(10), range(10))
    (result,) = StatevectorSampler(seed=1).run([circuit], shots=20).result()
    fields = {name: encoded(bits) for name, bits in result.data.items()}
    data = tagged("DataBin", {"field_names": list(fields), "shape": [], "fields": fields})
    results = [tagged("SamplerPubResult", {"data": data, "metadata": {"shots": 20}})]
    path.write_text(json.dumps(tagged("PrimitiveResult", {"pub_results": results})))
    expected = 1 - 2 * result.join_data().to_bool_array("little")
    assert np.array_equal(pl.read_shots(path).spins(), expected)


@pytest.mark.parametrize(
    ("text", "options", "shots"),
    [
        ("1010101011 1000\n", {"bit_order": "qiskit"}, 1000),
        ("1010101011 1\n1010101011 1\n", {"bit_order": "qiskit"}, 2),
        ("101010 1011\n", {"bit_order": "qiskit"}, 1),
        ("bits,count\n1010101011,1011\n", {"bit_order": "qiskit"}, 1011),
        ("101010 11 1011,100\n", {"bit_order": "qiskit", "registers": [1, 3]}, 100),
        ("0,1010101011,100\n", {"bit_order": "qiskit"}, 100),
        ('"101010 1011" 100\n', {"bit_order": "qiskit"}, 100),
        ("101010 1011\t100\n", {"bit_order": "qiskit"}, 100),
        ("0,0x2ab\n1,0x2ab\n", {"bit_order": "qiskit", "width": 10}, 2),
        ("683,100\n", {"bit_order": "qiskit", "width": 10}, 100),
        ("-1,-1,1,-1,1,-1,1,-1,1,-1,100\n", {}, 100),
    ],
)
def test_a_count_that_looks_like_a_register(path, text, options, shots):
    path.write_text(text)
    assert read(path, **options) == {tuple(S): shots}


def test_a_count_that_could_be_a_register_is_not_settled_in_silence(path):
    path.write_text("000000 1011\n")
    with pytest.warns(UserWarning, match="could be a register"):
        assert read(path) == {(1,) * 6: 1011}
    path.write_text("101010 1011\n" * 3)
    with pytest.raises(pl.InputError, match="--bit-order"):
        read(path)


LABELS = {
    "pairs": PAIRS,
    "pairs of names": [("abcde"[i], "abcde"[j]) for i, j in PAIRS],
    "numbers": list(range(10)),
    "qubits": [30, 31, 45, 60, 128, 133, 256, 1000, 1001, 5000],
    "short qubits": [10, 12, 13, 14, 20, 21, 35, 40, 41, 99],
    "names": [f"z_{i}_{j}" for i, j in PAIRS],
    "numbered names": [f"q{n}" for n in range(5, 15)],
}


@seeded
@given(
    st.sampled_from(list(LABELS)),
    st.sampled_from(["SPIN", "BINARY"]),
    st.sampled_from(["json", "unpacked", "csv", "no index", "parquet"]),
    st.permutations(range(10)),
)
def test_samplesets_round_trip(path, labels, vartype, how, order):
    samples = dimod.SampleSet.from_samples(
        (SPINS[:, order], [LABELS[labels][n] for n in order]),
        "SPIN",
        energy=np.linspace(-3, 1, 12),
        sort_labels=False,
        num_occurrences=np.arange(1, 13),
        chain_break_fraction=np.zeros(12),
    ).change_vartype(vartype)
    table, values = samples.to_pandas_dataframe(), None
    if how in ("json", "unpacked"):
        path.write_text(json.dumps(samples.to_serializable(pack_samples=how == "json")))
    else:
        values = "dimod-bits" if vartype == "BINARY" else None
        table.to_parquet(path) if how == "parquet" else table.to_csv(path, index=how == "csv")
    shots = pl.read_shots(path, values=values)
    assert np.array_equal(shots.spins(), SPINS)
    assert shots.counts.tolist() == list(range(1, 13))
    if vartype == "SPIN":
        assert np.array_equal(pl.decode(table, "none").physical, SPINS)
        assert np.array_equal(pl.decode(table.iloc[3], "none").physical, SPINS[3])


def test_wide_samplesets_and_a_stated_vartype(path):
    spins = ref.noisy_code_states(12, 0.1, 5, 0)[1]
    path.write_text(json.dumps(dimod.SampleSet.from_samples(spins, "SPIN", 0).to_serializable()))
    assert np.array_equal(pl.read_shots(path).spins(), spins)
    with pytest.raises(pl.InputError, match="holds spins; leave --values out"):
        read(path, values="bits")


def test_the_tutorials_sampleset_is_read_back(path):
    problem = pl.Problem.random(3, fields=True)
    polynomial = ocean.to_polynomial(problem, beta=1, gamma=4)
    for samples in (
        dimod.ExactPolySolver().sample_poly(polynomial),
        dimod.ExactSolver().sample(dimod.make_quadratic(polynomial, 5, "SPIN")).truncate(64),
    ):
        samples.to_pandas_dataframe().to_csv(path)
        decoded = pl.decode(pl.read_shots(path, problem), "nearest", problem=problem)
        expected = ocean.decode_sampleset(samples, problem, "nearest").record.sample
        assert np.array_equal(decoded.logical, expected)


def test_columns_follow_the_order_of_the_problems_names():
    problem = pl.Problem(pl.Problem.random(5).J, labels=["x3", "x0", "x 4", "x1", "x2"])
    names = [f"{problem.labels[i]}-{problem.labels[j]}" for i, j in PAIRS]
    table = pd.DataFrame(SPINS, columns=names).iloc[:, ::-1]
    assert np.array_equal(pl.decode(table, "none", problem=problem).physical, SPINS)


@seeded
@given(st.integers(3, 9), st.integers(0, 99), st.sampled_from(["b8", "b8.gz", "01"]))
def test_stim_round_trip(path, K, seed, ending):
    spins, file = ref.noisy_code_states(K, 0.02, 7, seed)[1], path.with_suffix(f".{ending}")
    width = spins.shape[1]
    stim.write_shot_data_file(data=spins < 0, path=file, format=ending[:2], num_measurements=width)
    if ending.endswith(".gz"):
        file.write_bytes(gzip.compress(file.read_bytes()))
    assert np.array_equal(pl.read_shots(file, width=width).spins(), spins)


def test_b8_needs_the_right_width(path):
    (file := path.with_suffix(".b8")).write_bytes(bytes([255, 3, 255, 127]))
    for width, message in (
        (None, "--width"),
        (10, "shot 2: the shot has over"),
        (21, "shot 2: the file"),
    ):
        with pytest.raises(pl.InputError, match=message):
            read(file, width=width)


def test_brakets_measurements(path):
    bits, order = (1 - SPINS) // 2, np.random.default_rng(0).permutation(10)
    for text in (
        json.dumps({"measurements": bits.tolist()}),
        json.dumps(
            {
                "measurementProbabilities": {"0" * 10: 1.0},
                "measurements": bits[:, order].astype(str).tolist(),
                "measuredQubits": order.tolist(),
            }
        ),
        json.dumps(bits.tolist()),
        str(bits),
        repr(bits),
    ):
        path.write_text(text)
        assert np.array_equal(pl.read_shots(path).spins(), SPINS)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"011": 1.1, "101": -0.1}', "line 1: a count"),
        ('{"011": 0.9, "101": -0.1}', "nearest_probability_distribution"),
        ('{"011": 0.9, "101": 0.9}', "add up to 1.8"),
        ('{"683": 1}', "--width"),
        ('{"counts": {"011": 1, "011": 2}}', "occurs twice"),
        ("{'counts': __import__('os')}", "plain data"),
        ("array([[1, 0, ..., 1]])", "left out part"),
        ("bits,count\n011,\n101,\n", "line 2: the cell under 'count' is empty"),
        ("bits,a,b\n011,5,7\n", "could both hold the counts"),
        ("bits,weight\n011,5\n011,7\n", "outcomes repeat"),
        ("a,b\n011,0110\n", "registers have 3, 4 bits"),
        ("0\n683\n", "a header or an outcome"),
        (",0\n0,683\n1,914\n", "an index or the outcomes"),
        (",011,101\n0,5,7\n", "transpose"),
        (str(dimod.SampleSet.from_samples(SPINS[:, :3], "SPIN", 0)), "to_serializable"),
        (json.dumps(dimod.BQM({0: 1}, {}, 0, "SPIN").to_serializable()), "--problem"),
        ("OPENQASM 3;", "a quantum circuit"),
    ],
)
def test_what_is_not_read_is_named(path, content, message):
    path.write_text(content)
    with pytest.raises(pl.InputError, match=f"shots.*{message}"):
        read(path, bit_order="qiskit")
