"""Every encoding's shots, from the annealer to the decoder."""

import io
from importlib import import_module

import dimod
import dwave
import dwave.graphs
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from running import paritylab, peer_folder

import paritylab as pl
from paritylab import ocean
from paritylab.annealing.named_encodings import ENCODINGS
from paritylab.placing.chips import clique_embedding

PROBLEM = pl.Problem.random(9, fields=True)
CHIPS = {"chimera": 3, "pegasus": 3, "zephyr": 1}


@pytest.fixture
def peer(monkeypatch):
    """dwave-system's module for embeddings."""
    monkeypatch.syspath_prepend(peer_folder("dwave-system"))
    assert dwave.__path__
    return import_module("dwave.embedding")


def chains_of(layout):
    return {
        v: [q for q, t in zip(layout.labels, layout.terms, strict=True) if t == (v,)]
        for v in range(layout.K)
    }


@pytest.mark.parametrize("chip", CHIPS)
def test_the_embedded_hamiltonian_is_that_of_dwave_system(peer, chip):
    problem = pl.Problem.random(8, fields=True)
    model, graph = (
        ENCODINGS[chip](problem, chip_size=CHIPS[chip]).hamiltonian,
        getattr(dwave.graphs, f"{chip}_graph")(CHIPS[chip]),
    )
    chains = chains_of(model.layout)
    assert peer.verify_embedding(chains, ocean.to_bqm(problem).quadratic, graph)
    theirs = peer.embed_bqm(ocean.to_bqm(problem), chains, graph, chain_strength=1.5)
    z = np.random.default_rng(0).choice([-1, 1], (50, model.size))
    ours = model.terms.products(z) @ (model.local + 3 * model.penalty)
    assert np.ptp(ours - theirs.energies((z, model.layout.labels))) < 1e-12


@pytest.mark.parametrize("chip", CHIPS)
def test_every_small_clique_is_embedded(chip):
    for K in range(1, 13):
        embedding = clique_embedding(K, chip)
        assert len(embedding.couplers) == K * (K - 1) // 2
        chains = nx.Graph(embedding.bonds)
        chains.add_nodes_from(range(len(embedding.qubits)))
        assert nx.number_connected_components(chains) == K


def test_chains_are_decoded_as_dwave_system_does(peer):
    shots = pl.anneal(
        PROBLEM, pl.Schedule([0], [1], [3]), "thermal", sweeps=30, reads=300, encoding="chimera"
    )
    bqm, chains = ocean.to_bqm(PROBLEM), chains_of(shots.layout)
    samples = dimod.SampleSet.from_samples((shots.spins(), shots.layout.labels), "SPIN", 0)

    def theirs(method):
        found = peer.unembed_sampleset(samples, chains, bqm, chain_break_method=method)
        return found.record.sample[:, [found.variables.index(v) for v in range(9)]]

    kept = pl.decode(shots, "discard")
    assert 10 < kept.valid.sum() < 290
    assert np.array_equal(kept.logical[kept.valid], theirs(peer.discard))
    lowest = pl.decode(shots, "lowest-energy").logical
    assert np.array_equal(lowest, theirs(peer.MinimizeEnergy(bqm, chains)))
    # Its vote gives every tie to +1.
    voted, owners = pl.decode(shots, "majority-vote").logical, np.ravel(shots.layout.terms)
    is_tie = shots.spins() @ (owners[:, None] == np.arange(9)).astype(int) == 0
    assert is_tie.any()
    assert np.array_equal(voted[~is_tie], theirs(peer.majority_vote)[~is_tie])
    assert np.array_equal(
        pl.decode(-shots.spins(), "majority-vote", layout=shots.layout).logical, -voted
    )


@pytest.mark.parametrize("strategy", ["energy-minimisation", "best-replica", "majority-vote"])
@pytest.mark.parametrize(
    "problem", [PROBLEM, pl.Problem.from_terms({(0, 1, 2): 1, (2, 3): -0.4})], ids=repr
)
def test_replicas_are_decoded_as_decode_qac_does(strategy, problem):
    shots = pl.anneal(problem, "linear", "thermal", beta=2, sweeps=20, encoding="qac", replicas=4)
    ours, known = (
        pl.decode(shots, strategy),
        pl.decode_qac(shots.spins(), strategy, problem=problem),
    )
    assert np.array_equal(ours.logical, known.logical)
    assert np.array_equal(ours.valid, known.valid)


@pytest.mark.parametrize("encoding", ["parity", "derived", "none", "qac", *CHIPS])
def test_every_encoding_finds_the_ground_state(encoding):
    problem = pl.Problem.random(6, fields=True)
    shots = pl.anneal(
        problem,
        pl.Schedule.named("dwave").with_penalty(0.5),
        sweeps=300,
        reads=32,
        encoding=encoding,
    )
    lowest = problem.energy(pl.decode(shots, "nearest").logical).min()
    assert lowest == pytest.approx(pl.ground_state(problem).energy)


@pytest.mark.workflow
@pytest.mark.parametrize(
    ("encoding", "decoder"),
    [("parity", "bit-flip"), ("qac", "majority-vote"), ("zephyr", "majority-vote")],
)
def test_the_commands_give_what_the_library_does(tmp_path, encoding, decoder):
    (tmp_path / "p.coo").write_text(
        "# vartype=BINARY\na a -1\na b 2\nb c 1.5\nc d -2\nd e 1\ne a 1\n"
    )
    options = f"--encoding {encoding} --schedule linear --strength 2 --pause 0.5:0.2"
    options += " --sweeps 30 --reads 40"
    paritylab("anneal", "p.coo", *options.split(), "--out", "s.parquet", cwd=tmp_path)
    out = pd.read_csv(io.StringIO(paritylab("decode", "s.parquet", cwd=tmp_path).stdout))
    problem = pl.read_problem(tmp_path / "p.coo")
    schedule = pl.Schedule.named("linear").with_pause(0.5, 0.2).with_penalty(2)
    decoded = pl.decode(
        pl.anneal(problem, schedule, sweeps=30, reads=40, encoding=encoding), decoder
    )
    assert np.array_equal(out[[f"x_{name}" for name in "abcde"]], (1 - decoded.logical) // 2)
    assert np.allclose(out.objective[out.valid], problem.objective(decoded.logical)[decoded.valid])
    with pytest.raises(pl.InputError, match="its own problem"):
        pl.read_shots(tmp_path / "s.parquet", pl.Problem.random(5, fields=True))


@pytest.mark.workflow
def test_an_output_named_as_another_format_gets_a_warning(tmp_path):
    (tmp_path / "p.coo").write_text("a b 2\nb c 1\nc a -1\n")
    annealed = paritylab("anneal", "p.coo", "--sweeps", 5, "--out", "s.csv", cwd=tmp_path)
    assert "s.csv will be a .parquet file" in annealed.stderr
    decoded = paritylab("decode", "s.csv", "--out", "out.parquet", cwd=tmp_path)
    assert "out.parquet will be a .csv file" in decoded.stderr
    assert len(pd.read_csv(tmp_path / "out.parquet")) == 100
    assert "will be" not in paritylab("decode", "s.csv", "--out", "o.CSV", cwd=tmp_path).stderr


def test_a_frame_that_only_counts_its_columns_is_not_taken_for_qubit_numbers():
    layout = pl.Layout([(0,), (1,), (2,)], labels=[2, 0, 1])
    assert pl.decode(pd.DataFrame([[1, 1, -1]]), "none", layout=layout).logical.tolist() == [
        [1, 1, -1]
    ]
    named = pd.DataFrame([[1, 1, -1]], columns=["q0", "q1", "q2"])
    assert pl.decode(named, "none", layout=layout).logical.tolist() == [[-1, 1, 1]]
