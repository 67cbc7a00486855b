"""Sparse and given embeddings, and layouts on a chip, against Ocean's own."""

import json
from importlib import import_module

import dwave.graphs
import minorminer
import networkx as nx
import numpy as np
import pyarrow.parquet as pq
import pytest
from running import ROOT, paritylab, peer_folder

import paritylab as pl
from paritylab import ocean
from paritylab.decoding.registry import suited
from paritylab.encodings.encoding import parity_encoding

pytestmark = pytest.mark.filterwarnings("ignore:.*chains are broken")
ZEPHYR = dwave.graphs.zephyr_graph(2)
QUICK = {"method": "thermal", "sweeps": 20, "reads": 40, "chip_size": 2}
CUBIC = pl.read_problem(ROOT / "examples/cubic.terms")
FIELDS = pl.Problem(pl.Problem.random(5).J, [0.1, -0.2, 0.3, 0.1, -0.1])
GRAPH = nx.relabel_nodes(nx.random_regular_graph(3, 16, seed=0), lambda n: f"v{n}")
SPARSE = pl.Problem.from_terms(
    {edge: (-1) ** n * (1 + n / 10) for n, edge in enumerate(GRAPH.edges)} | {("alone",): 0.5}
)


@pytest.fixture
def oceans(monkeypatch):
    monkeypatch.syspath_prepend(peer_folder("dwave-system"))
    return import_module("dwave.embedding")


def assert_same_energies(shots, hamiltonian, bqm):
    qubits = [qubit for chain in shots.embedding.values() for qubit in chain]
    spins = np.random.default_rng(0).choice([-1, 1], (50, len(qubits)))
    assert hamiltonian.energy(spins) == pytest.approx(bqm.energies((spins, qubits)))


def test_a_sparse_embedding_is_oceans_model_on_fewer_qubits_than_a_clique(oceans):
    options = QUICK | {"encoding": "zephyr", "chain_strength": 0.5}
    shots = pl.anneal(SPARSE, "dwave", embedding="sparse", **options)
    bqm = oceans.embed_bqm(ocean.to_bqm(SPARSE), shots.embedding, ZEPHYR, chain_strength=0.5)
    assert_same_energies(shots, shots.encoding.hamiltonian, bqm)
    assert shots.encoding.size < pl.anneal(SPARSE, "dwave", **options).encoding.size / 2
    again = pl.anneal(SPARSE, "dwave", embedding=shots.embedding, **options)
    assert np.array_equal(again, shots) and again.chip_size == 2


@pytest.mark.parametrize(("problem", "layout"), [(CUBIC, "derived"), (FIELDS, None)])
@pytest.mark.parametrize("strength", [None, 1.7])
def test_a_layout_on_a_chip_is_oceans_embedding_of_its_pair_form(problem, layout, strength, oceans):
    source = ocean.to_quadratic(problem, 1, 0.3, layout=layout, labels="names")
    chains = minorminer.find_embedding(list(source.quadratic), ZEPHYR, random_seed=3)
    schedule = pl.Schedule.named("dwave").with_penalty(0.3)
    options = QUICK | {"encoding": layout or "parity", "chain_strength": strength}
    shots = pl.anneal(problem, schedule, chip="Zephyr", embedding=chains, **options)
    assert shots.embedding == chains
    bqm = oceans.embed_bqm(source, chains, ZEPHYR, chain_strength=strength)
    assert_same_energies(shots, shots.encoding.hamiltonian.at(1, 0.3), bqm)


def test_each_chains_breaks_are_counted_as_ocean_counts_them(oceans):
    options = QUICK | {"encoding": "derived", "chip": "zephyr", "chain_strength": 0.2}
    shots = pl.anneal(CUBIC, "dwave", **options)
    ends = np.cumsum(list(map(len, shots.embedding.values())))
    broken = oceans.broken_chains(shots.spins(), np.split(np.arange(ends[-1]), ends[:-1]))
    assert broken.any()
    assert shots.chain_break_rates == dict(zip(shots.embedding, broken.mean(axis=0), strict=True))
    assert shots.chain_break_fraction == pytest.approx(broken.mean(axis=1))


@pytest.mark.parametrize(
    ("problem", "inner"),
    [
        (FIELDS, None),
        (CUBIC, pl.Layout(CUBIC.terms, signs=[1, -1] * 8, variables=CUBIC.labels)),
    ],
)
def test_chains_vote_first_and_a_broken_one_counts_as_lost(problem, inner):
    options = QUICK | {"chip": "zephyr", "chain_strength": 0.4, "reads": 200}
    shots = pl.anneal(problem, "dwave", encoding=inner or "parity", **options)
    count, ends = parity_encoding(problem, inner).size, np.cumsum(shots.layout.chains)
    chains = np.split(shots.spins(), ends, axis=1)[:count]
    votes = np.column_stack([np.sign(2 * own.sum(axis=1) + own[:, 0]) for own in chains])
    broken = np.column_stack([np.ptp(own, axis=1) > 0 for own in chains])
    assert broken.any()
    for name in (decoder.name for decoder in suited(shots.encoding)):
        expected = pl.decode(votes, name, problem=problem, layout=inner)
        logical, valid = expected.logical, expected.valid
        if name in (decoder.name for decoder in suited(parity_encoding(problem, inner), True)):
            doubting = pl.decode(votes, name, problem=problem, layout=inner, lost=broken)
            logical = np.where(doubting.valid[:, None], doubting.logical, logical)
            valid = valid | doubting.valid
        ours = pl.decode(shots, name)
        assert np.array_equal(ours.logical, logical) and np.array_equal(ours.valid, valid), name
    ours = pl.decode(shots, "nearest")
    assert np.array_equal(ours.physical[:, : ends[-1]], shots.layout.encode(ours.logical))


def test_majorities_stand_in_where_too_many_chains_are_broken():
    options = QUICK | {"encoding": "derived", "chip": "zephyr", "embedding": "clique"}
    layout = pl.anneal(CUBIC, "dwave", **options | {"chip_size": None}).layout
    ends, state = np.cumsum(layout.chains), [1, -1, -1, 1, -1, 1]
    readout = layout.encode(state)
    readout[ends - 1] *= -1
    assert min(layout.chains) > 1
    out = pl.decode(readout, "nearest", layout=layout)
    assert out.valid and out.logical.tolist() == state
    unread = pl.decode(readout, "nearest", layout=layout, lost=np.ones(layout.size, bool))
    assert not unread.valid


@pytest.mark.parametrize("encoding", ["derived", "none"])
def test_a_stored_anneal_on_a_chip_holds_its_embedding_and_decodes_alike(encoding, tmp_path):
    options = QUICK | {"encoding": encoding, "chip": "zephyr", "chain_strength": 0.3}
    shots = pl.anneal(CUBIC, "dwave", **options)
    (tmp_path / "chains.json").write_text(json.dumps(shots.embedding), "utf-16")
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    out, chains = tmp_path / "shots.parquet", tmp_path / "chains.json"
    paritylab("anneal", ROOT / "examples/cubic.terms", *flags, "--embedding", chains, "--out", out)
    header = json.loads(pq.read_metadata(out).metadata[b"paritylab"])
    assert (dict(header["embedding"]), header["chip_size"]) == (shots.embedding, 2)
    stored = pl.read_shots(out)
    assert np.array_equal(stored.spins(), shots.spins()[:, : shots.layout.size])
    stored.layout.save(tmp_path / "chip.layout")
    for layout in (None, pl.read_layout(tmp_path / "chip.layout")):
        ours = pl.decode(stored, "nearest", layout=layout)
        assert np.array_equal(ours.logical, pl.decode(shots, "nearest").logical)


def test_the_stored_sample_opens_whole():
    path = ROOT / "tests/stored/format-3/chip.parquet"
    stored = pl.read_shots(path)
    chains = dict(json.loads(pq.read_metadata(path).metadata[b"paritylab"])["embedding"])
    options = QUICK | {"method": "rotor", "encoding": "derived", "chip": "zephyr"}
    again = pl.anneal(stored.problem, "dwave", embedding=chains, **options)
    assert stored.layout.chains == again.layout.chains
    assert np.array_equal(stored.spins(), again.spins()[:, : stored.layout.size])


@pytest.mark.parametrize(
    ("chains", "cause"),
    [
        ({"a": [0]}, "chain of b is missing"),
        ({"a": [0], "b": []}, "chain of b must list"),
        ({"a": [0], "b": [(0, 0, 1, 0)]}, "by their numbers"),
        ({"a": [0], "b": [8]}, "qubit 8, which is not on a chimera chip of size 1"),
        ({"a": [0, 1], "b": [4]}, "chain of a is not connected"),
        ({"a": [0, 4], "b": [4]}, "a and b share the qubit 4"),
        ({"a": [0], "b": [1]}, "no coupler joins"),
        ([[0], [4]], "dictionary of chains"),
        ("sparce", "did you mean sparse"),
    ],
)
def test_a_wrong_embedding_is_refused_with_its_cause(chains, cause):
    problem = pl.Problem.from_terms({("a", "b"): 1})
    with pytest.raises(pl.InputError, match=cause):
        pl.anneal(problem, "dwave", encoding="chimera", chip_size=1, embedding=chains)


@pytest.mark.parametrize(
    ("K", "options", "cause"),
    [
        (9, {"encoding": "chimera", "embedding": "sparse", "chip_size": 1}, "larger chip_size"),
        (80, {"encoding": "zephyr", "embedding": "sparse"}, "up to 3,000 couplings"),
        (4, {"embedding": "sparse"}, "name a chip too"),
        (4, {"chip": "zefyr"}, "did you mean zephyr"),
        (4, {"encoding": "zephyr", "chip": "zephyr"}, "no option chip"),
    ],
)
def test_what_cannot_go_onto_a_chip_is_refused(K, options, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.anneal(pl.Problem.random(K), "dwave", **options)
