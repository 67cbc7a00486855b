"""Embeddings in chips with missing qubits and couplers, and the scaling to a solver's ranges."""

import json
from importlib import import_module

import dimod
import dwave.graphs
import networkx as nx
import numpy as np
import pyarrow.parquet as pq
import pytest
import yaml
from running import ROOT, paritylab, peer_folder

import paritylab as pl
from paritylab.placing.chips import CHIPS

pytestmark = pytest.mark.filterwarnings("ignore:.*chains are broken")
PROBLEM = pl.Problem(pl.Problem.random(9).J, np.linspace(-1, 1, 9))
QUICK = {"method": "thermal", "sweeps": 5, "reads": 3}
RANGES = {"h_range": [-4.0, 4.0], "j_range": [-1.0, 1.0], "extended_j_range": [-2.0, 1.0]}


def damaged(chip, size=4):
    graph = getattr(dwave.graphs, f"{chip}_graph")(size)
    generator = np.random.default_rng(0)
    graph.remove_nodes_from([q for q in list(graph) if generator.random() < 0.05])
    graph.remove_edges_from([e for e in list(graph.edges) if generator.random() < 0.03])
    return graph


def properties(graph, **more):
    topology = {"type": graph.graph["family"], "shape": [graph.graph["rows"]]}
    couplers = [list(edge) for edge in graph.edges]
    return {"qubits": list(graph), "couplers": couplers, "topology": topology, **more}


def physical_terms(shots):
    """Give the fields and couplings by qubit, at the end of a linear anneal."""
    H, qubits = shots.encoding.hamiltonian, shots.encoding.qubit_names
    values = shots._run.schedule.B[-1] * H.local + shots._run.schedule.C[-1] * H.penalty
    terms = {}
    for term, value in zip(H.terms.tuples(), values, strict=True):
        key = frozenset(qubits[n] for n in term)
        terms[key] = terms.get(key, 0) + value
    return terms


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("kind", ["clique", "sparse", "parity"])
def test_chains_use_only_what_works(chip, kind, monkeypatch):
    monkeypatch.syspath_prepend(peer_folder("dwave-system"))
    graph, problem = damaged(chip), pl.Problem.random(4) if kind == "parity" else PROBLEM
    options = {"chip": chip} if kind == "parity" else {"encoding": chip, "embedding": kind}
    shots = pl.anneal(problem, "linear", working_graph=graph, **options, **QUICK)
    for term in physical_terms(shots):
        assert graph.has_edge(*term) if len(term) == 2 else graph.has_node(*term)
    if kind != "parity":
        is_valid = import_module("dwave.embedding").is_valid_embedding
        assert is_valid(shots.embedding, nx.complete_graph(9), graph)
    assert shots.chip_size == 4


def test_each_form_of_a_working_graph_gives_the_same_reads(tmp_path):
    graph = damaged("pegasus")
    (tmp_path / "solver.json").write_text(json.dumps(properties(graph)))
    sampler = dimod.StructureComposite(dimod.NullSampler(), list(graph), list(graph.edges))
    bare = nx.Graph(list(graph.edges)[::-1])
    bare.add_nodes_from(graph)
    by_coordinates = dwave.graphs.pegasus_graph(4, coordinates=True)
    linear = dict(by_coordinates.nodes(data="linear_index"))
    kept = [(p, q) for p, q in by_coordinates.edges if graph.has_edge(linear[p], linear[q])]
    forms = graph, bare, sampler, properties(graph), tmp_path / "solver.json"
    runs = [
        pl.anneal(PROBLEM, "linear", encoding="pegasus", working_graph=form, **QUICK)
        for form in (*forms, by_coordinates.edge_subgraph(kept))
    ]
    assert all(run.embedding == runs[0].embedding for run in runs)
    assert all(np.array_equal(run.spins(), runs[0].spins()) for run in runs)


def test_an_own_embedding_is_checked_against_the_graph():
    problem = pl.Problem.from_terms({("a", "b"): 1})
    chains = {"a": [0, 4], "b": [5]}

    def anneal(qubits=(), couplers=()):
        graph = dwave.graphs.chimera_graph(1)
        graph.remove_nodes_from(qubits)
        graph.remove_edges_from(couplers)
        options = {"encoding": "chimera", "embedding": chains, "working_graph": graph}
        return pl.anneal(problem, "linear", **options, **QUICK)

    assert anneal([1], [(2, 5)]).embedding == chains
    with pytest.raises(
        pl.InputError, match="a has the qubit 4, which is not in your working_graph"
    ):
        anneal([4])
    with pytest.raises(pl.InputError, match=r"a is not connected.*lacks the coupler \(0, 4\)"):
        anneal(couplers=[(0, 4)])
    with pytest.raises(pl.InputError, match=r"chains of a and b.*lacks the coupler \(0, 5\)"):
        anneal(couplers=[(0, 5)])


@pytest.mark.parametrize(
    ("chip", "ranges", "binds"),
    [
        ("pegasus", {"h_range": [-0.01, 0.02]}, "fields"),
        ("pegasus", {"per_qubit_coupling_range": [-18.0, 15.0]}, "couplings"),
        ("pegasus", {"per_qubit_coupling_range": [-1.0, 0.5]}, "totals"),
        ("zephyr", {"per_qubit_coupling_range": [-1.0, 0.5]}, "totals"),
        ("zephyr", {"per_group_coupling_range": [-1.0, 0.5]}, "totals"),
        ("zephyr", {"per_group_coupling_range": [-30.0, 0.3]}, "totals"),
    ],
)
def test_a_solvers_terms_just_fit_its_ranges(chip, ranges, binds, monkeypatch):
    """The groups of couplers are those of Ocean's own source."""
    monkeypatch.syspath_prepend(peer_folder("dwave-system") / "dwave/system")
    graph, ranges = damaged(chip), RANGES | ranges
    solver = properties(graph, **ranges)
    shots = pl.anneal(PROBLEM, "linear", encoding=chip, working_graph=solver, **QUICK)
    terms = physical_terms(shots)
    groups = [list(graph.edges(qubit)) for qubit in graph]
    if "per_group_coupling_range" in ranges:
        groups = list(import_module("coupling_groups").coupling_groups(graph))
    totals = [sum(terms.get(frozenset(edge), 0) for edge in group) for group in groups]
    limit = ranges.get("per_qubit_coupling_range") or ranges.get(
        "per_group_coupling_range", [-99, 99]
    )
    used = {
        name: max(min(values) / low, max(values) / high)
        for name, values, (low, high) in (
            ("fields", [v for t, v in terms.items() if len(t) == 1], ranges["h_range"]),
            ("couplings", [v for t, v in terms.items() if len(t) == 2], ranges["extended_j_range"]),
            ("totals", totals, limit),
        )
    }
    assert used[binds] == pytest.approx(1) == max(used.values())


def test_the_example_in_d_waves_documentation():
    problem = pl.Problem.from_terms({("a",): -7.2, ("b",): 2.3, ("a", "b"): 1.5})
    solver = properties(dwave.graphs.chimera_graph(1), **RANGES)
    options = {"encoding": "chimera", "embedding": {"a": [0], "b": [4]}, "working_graph": solver}
    terms = physical_terms(pl.anneal(problem, "linear", **options, **QUICK))
    assert terms[frozenset({0, 4})] == pytest.approx(1.5 / 1.8)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"encoding": "zephyr"}, "is of a chimera chip, and not zephyr"),
        ({"encoding": "parity"}, "no option working_graph; name a chip too"),
        ({"chip_size": 3}, "has the size 2; leave chip_size out"),
        ({"working_graph": 5}, "give a networkx graph"),
        ({"working_graph": {"category": "hybrid"}}, "lacks the key qubits or couplers"),
        ({"working_graph": nx.Graph(["ab"])}, "must number its qubits"),
        ({"working_graph": nx.complete_graph(3)}, r"has the coupler \(0, 1\), which a chimera"),
        ({"working_graph": properties(damaged("chimera"), h_range=[0, 1])}, "h_range is"),
        ({}, "clique of 9 variables was not found in the working graph"),
    ],
)
def test_mistakes(options, message):
    usual = {"encoding": "chimera", "working_graph": damaged("chimera", 2)}
    with pytest.raises(pl.InputError, match=message):
        pl.anneal(PROBLEM, "linear", **usual | options, **QUICK)


@pytest.mark.workflow
@pytest.mark.long
def test_the_command_and_an_experiment_give_the_librarys_reads(tmp_path):
    solver = properties(damaged("zephyr", 2), **RANGES, per_group_coupling_range=[-3, 2])
    (tmp_path / "solver.json").write_text(json.dumps(solver))
    source = ROOT / "examples/triangle.coo"
    keys = {"encoding": "zephyr", "working_graph": "solver.json", "seed": 0, **QUICK}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keys.items()]
    paritylab("anneal", source, *flags, "--out=s.parquet", cwd=tmp_path)
    shots = pl.anneal(pl.read_problem(source), "dwave", **keys | {"working_graph": solver})
    config = {"experiment": {"problem": str(source), "decoders": ["majority-vote"], **keys}}
    (tmp_path / "c.yaml").write_text(yaml.safe_dump(config))
    paritylab("reproduce", "results/tables/experiment.csv", "--configfile=c.yaml", cwd=tmp_path)
    for path in (tmp_path / "s.parquet", *tmp_path.glob("results/experiment/batches/*/0.parquet")):
        stored = pl.read_shots(path)
        assert np.array_equal(stored.spins(), shots.spins())
        assert stored.layout.labels == shots.layout.labels
    header = json.loads(pq.read_schema(tmp_path / "s.parquet").metadata[b"paritylab"])
    assert header["schedule"]["B"] == shots._run.schedule.B.tolist()
