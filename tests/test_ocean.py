"""Samples meet their problem rightly, in the library and through files."""

import json
import warnings
from contextlib import nullcontext
from importlib import import_module

import dimod
import dwave.graphs
import networkx as nx
import numpy as np
import pytest
from dwave.samplers import SimulatedAnnealingSampler, TabuSampler
from running import peer_folder

import paritylab as pl
from paritylab import ocean

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def model(labels, vartype="SPIN", seed=0):
    generator, bqm = np.random.default_rng(seed), dimod.BQM(vartype)
    bqm.add_linear_from((label, generator.normal()) for label in labels)
    bqm.add_quadratic_from((u, v, generator.normal()) for u, v in nx.complete_graph(labels).edges)
    return bqm


def saved(bqm):
    return ocean.from_bqm(dimod.BQM.from_serializable(bqm.to_serializable()))


def optimum(bqm):
    return pytest.approx(dimod.ExactSolver().sample(bqm).first.energy)


def files(samples, folder):
    (folder / "s.json").write_text(json.dumps(samples.to_serializable()))
    samples.to_pandas_dataframe().to_csv(folder / "s.csv")
    return folder / "s.json", folder / "s.csv"


def best_in(path, problem, decoder="nearest", **options):
    return problem.energy(pl.decode(pl.read_shots(path, problem, **options), decoder).logical).min()


@pytest.mark.parametrize("layout", [None, "derived"])
@pytest.mark.parametrize("labels", ["cab", [2, 0, 1], [(1, 0), (0, 1), (0, 0)]])
def test_names_survive_another_order_of_the_variables(labels, layout, tmp_path):
    bqm = model(labels)
    physical = ocean.to_quadratic(ocean.from_bqm(bqm), 1, 8, layout=layout, labels="names")
    samples, problem = dimod.ExactSolver().sample(physical).lowest(), saved(bqm)
    assert problem.labels != tuple(labels)
    assert ocean.decode_sampleset(samples, problem, layout=layout).first.energy == optimum(bqm)
    for path in files(samples, tmp_path):
        assert best_in(path, problem, layout=layout) == optimum(bqm)


def test_names_need_no_problem(tmp_path):
    bqm = model("cab")
    samples = dimod.ExactSolver().sample(
        ocean.to_quadratic(ocean.from_bqm(bqm), 1, 8, labels="names")
    )
    shots = pl.read_shots(files(samples.lowest(), tmp_path)[1])
    (Z,) = pl.decode(shots, "none").logical
    assert bqm.energy(dict(zip("abc", Z, strict=True))) == optimum(bqm)


def test_positions_warn_where_their_order_can_be_lost():
    for convert in (ocean.to_polynomial, ocean.to_quadratic):
        with pytest.warns(UserWarning, match='labels="names"'):
            convert(ocean.from_bqm(model("cab")), 1, 8)
        assert convert(ocean.from_bqm(model("abc")), 1, 8)
        assert convert(ocean.from_bqm(model("cab")), 1, 8, labels="positions")


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("rows", [1, 50])
def test_recorded_energies_tell_the_right_order_from_a_wrong_one(seed, rows, tmp_path):
    bqm = model("cab", ["SPIN", "BINARY"][seed % 2], seed)
    problem, layout = ocean.from_bqm(bqm), [None, "derived"][seed // 4]
    physical = ocean.to_quadratic(problem, 0.3, 8, layout=layout, labels="positions")
    samples = dimod.ExactSolver().sample(physical).truncate(rows)
    if rows > 1 and seed % 3:  # As bits, and without the offset.
        samples = dimod.ExactSolver().sample_qubo(physical.to_qubo()[0]).truncate(rows)
    assert ocean.decode_sampleset(samples, problem, layout=layout).first.energy == optimum(bqm)
    with warnings.catch_warnings(record=True, action="always") as caught:
        other = ocean.decode_sampleset(samples, saved(bqm), layout=layout)
    # One state may by chance be the same in both orders.
    assert caught or (rows == 1 and other.first.energy == optimum(bqm))
    assert all("by the positions" in str(warning.message) for warning in caught)
    for path in files(samples, tmp_path)[: 1 + (samples.vartype is dimod.SPIN)]:
        assert best_in(path, problem, layout=layout) == optimum(bqm)
        with pytest.warns(UserWarning, match="by the positions") if caught else nullcontext():
            pl.read_shots(path, saved(bqm), layout=layout)


@pytest.mark.parametrize("has_energies", [True, False])
@pytest.mark.parametrize("sampled", ["SPIN", "BINARY"])
@pytest.mark.parametrize("posed", ["SPIN", "BINARY"])
def test_a_model_that_ocean_has_embedded(posed, sampled, has_energies, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(peer_folder("dwave-system"))
    bqm, chains = model("abc", posed, 1), {"a": [0, 4], "b": [1, 5], "c": [2, 6]}
    graph = dwave.graphs.chimera_graph(1)
    embedded = import_module("dwave.embedding").embed_bqm(bqm, chains, graph, chain_strength=5)
    samples = dimod.ExactSolver().sample(embedded).lowest().change_vartype(sampled)
    samples.record.energy *= has_energies
    owners = {qubit: (v,) for v, chain in chains.items() for qubit in chain}
    layout, problem = pl.Layout(owners.values(), labels=list(owners)), ocean.from_bqm(bqm)
    out = ocean.decode_sampleset(samples, problem, "majority-vote", layout=layout)
    assert out.first.energy == optimum(bqm)
    for path in files(samples, tmp_path):
        assert best_in(path, problem, "majority-vote", layout=layout) == optimum(bqm)


def test_our_own_model_of_copies_keeps_our_spins():
    bqm = dimod.BQM({"a": -1, "b": 2}, {}, 0, "BINARY")
    problem = ocean.from_bqm(bqm)
    for layout in ("derived", pl.Layout([("a",), ("a",), ("b",)])):
        samples = dimod.ExactSolver().sample(ocean.to_quadratic(problem, 3, 8, layout=layout))
        out = ocean.decode_sampleset(samples.lowest(), problem, layout=layout)
        assert out.first.energy == -1


def test_info_and_vectors_are_kept():
    problem = pl.Problem.random(4)
    samples = TabuSampler().sample(ocean.to_quadratic(problem, 4, 2), num_reads=3, seed=1)
    samples = dimod.append_data_vectors(samples, chain_break_fraction=[0, 0.5, 1])
    samples.info["timing"] = {"qpu_access_time": 7}
    out = ocean.decode_sampleset(samples, problem)
    assert out.info == samples.info
    assert out.record.chain_break_fraction.tolist() == [0, 0.5, 1]
    assert np.array_equal(out.record.num_restarts, samples.record.num_restarts)


@pytest.mark.parametrize("labels", ["names", "positions"])
@pytest.mark.parametrize("layout", [None, "derived"])
@pytest.mark.parametrize(
    "vectors",
    [
        {"num_restarts": [1, 2, 1], "num_steps": [10, 11, 0]},
        {"beta": [0.5, 1, 1], "best_of_3": [1, 1, 1], "t1": [0, 1, 0]},
        {"solver": ["a b", "c", "d"], "wall": [np.nan, 1.5, np.nan]},
    ],
)
def test_a_table_is_read_whatever_its_further_columns(vectors, layout, labels, tmp_path):
    problem = pl.Problem.random(6)
    polynomial = ocean.to_polynomial(problem, 4, 2, layout=layout, labels=labels)
    sampler = dimod.HigherOrderComposite(SimulatedAnnealingSampler())
    samples = sampler.sample_poly(polynomial, num_reads=3, seed=1, num_sweeps=5)
    expected = ocean.decode_sampleset(samples, problem, "nearest", layout=layout).record.sample
    table = samples.to_pandas_dataframe().assign(**vectors)
    count = len(samples.variables)
    table = table[[*table.columns[:count], *sorted(table.columns[count:])]]
    table.to_csv(tmp_path / "s.csv", index=False)
    if labels == "positions" and "num_steps" in vectors:
        table.iloc[:, ::-1].rename(columns=lambda name: str(name).upper()).to_csv(
            tmp_path / "r.csv"
        )
    table.rename(columns=str).to_parquet(tmp_path / "s.parquet")
    for shots in (
        table,
        *(pl.read_shots(path, problem, layout=layout) for path in tmp_path.iterdir()),
    ):
        out = pl.decode(shots, "nearest", problem=problem, layout=layout)
        assert np.array_equal(out.logical, expected)


def test_a_repeated_variable_asks_for_the_vartype():
    Q = {(0, 0): -1.0, (1, 1): -1.0, (0, 1): 3.0, (1, 2): 1.0}
    with pytest.warns(UserWarning, match=r'\(0, 0\) repeats.*vartype="binary"'):
        pl.Problem.from_terms(Q)
    assert pl.solve(pl.Problem.from_terms(Q, vartype="binary")).objective == -1
