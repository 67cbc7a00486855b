"""Every way to make an Encoding keeps the problem's energies, and leads back to its spins."""

import dwave.graphs
import minorminer
import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.annealing.interface import Annealed
from paritylab.annealing.named_encodings import ENCODINGS
from paritylab.annealing.runs import Anneal
from paritylab.encodings.chains import in_chains
from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.pair_form import pair_form
from paritylab.kernels.bits import pack
from paritylab.placing.chips import clique_embedding, embedding_of
from paritylab.sampling.rejection_free import rejection_free
from paritylab.sampling.run import Run

PROBLEM = pl.Problem.from_terms({**pl.Problem.random(4, fields=True).terms, (): 3.0})
CUBIC = pl.Problem.from_terms({(0, 1, 2): -1.0, (0, 1): 0.6, (2,): 0.8, (0,): -0.3})


@pytest.mark.parametrize("name", ENCODINGS)
def test_code_states_have_the_problems_energy_and_no_penalty(name):
    encoding, Z = ENCODINGS[name](PROBLEM), ref.states(4)
    spins, copies = encoding.layout.encode(Z), 3 if name == "qac" else 1
    assert np.allclose(encoding.hamiltonian.at(2, 0).energy(spins), 2 * copies * PROBLEM.energy(Z))
    assert np.allclose(encoding.hamiltonian.at(0, 5).energy(spins), 0)
    out = pl.decode(spins, "none", problem=PROBLEM, layout=encoding.own_layout)
    assert np.array_equal(out.logical, Z)


def on_a_chip(inner):
    pairs = [term for term in inner.hamiltonian.terms.tuples() if len(term) == 2]
    graph = dwave.graphs.chimera_graph(4)
    chains = minorminer.find_embedding(
        [*pairs, *((n, n) for n in range(inner.size))], graph, random_seed=1
    )
    return embedding_of([chains[n] for n in range(inner.size)], graph)


@pytest.mark.parametrize(
    "inner",
    [
        pair_form(parity_encoding(PROBLEM)),
        pair_form(parity_encoding(CUBIC, pl.Layout(CUBIC.terms, signs=[1, -1, 1, -1]))),
        pair_form(ENCODINGS["none"](CUBIC)),
        ENCODINGS["qac"](PROBLEM),
    ],
)
def test_any_encodings_spins_go_into_chains(inner):
    embedding, problem = on_a_chip(inner), inner.problem
    chained = in_chains(inner, embedding, bond=6)
    spins = np.random.default_rng(0).choice([-1, 1], (100, inner.size))
    ours, theirs = (encoding.hamiltonian.at(1.3, 0.7) for encoding in (chained, inner))
    assert chained.size > inner.size
    assert np.allclose(ours.energy(spins[:, embedding.owners]), theirs.energy(spins))

    states = ref.states(inner.size)
    ground = states[inner.hamiltonian.at(1, 20).energy(states).argmin()][embedding.owners]
    damaged = ground * (1 - 2 * np.eye(chained.size, dtype=int))
    H = chained.hamiltonian.at(1, 20)
    assert (H.energy(damaged) > H.energy(ground)).all()

    broken = np.vstack([ground, damaged[np.bincount(embedding.owners)[embedding.owners] > 1]])
    schedule = pl.Schedule([0, 0], [0, 12], [0, 6])
    anneal = Anneal(chained, "chains", schedule, "thermal", {"beta": 1.0, "sweeps": 50}, 4, 0, 1)
    decoded = pl.decode(Annealed(anneal, pack(broken)), "lowest-energy")
    assert np.allclose(problem.energy(decoded.logical), pl.ground_state(problem).energy)
    shots = Annealed(anneal, np.concatenate(list(anneal.pieces())))
    for readouts in (shots, Run(chained, 4, 4, rejection_free, 50, 2, 0)):
        assert pl.decode(readouts, "nearest").physical.shape == readouts.spins().shape


def test_checks_must_become_pairs_before_they_go_into_chains():
    with pytest.raises(pl.InputError, match="pair form"):
        in_chains(parity_encoding(PROBLEM), clique_embedding(10, "zephyr"))


@pytest.mark.parametrize("layout", [None, "derived"])
def test_decode_takes_what_sample_returns(layout):
    run = pl.sample(PROBLEM, 8, 1, 50, 3, layout=layout)
    for name in ("nearest", "lowest-energy"):
        plain = pl.decode(run.spins(), name, problem=PROBLEM, layout=layout)
        assert np.array_equal(pl.decode(run, name).logical, plain.logical)
    assert np.array_equal(pl.best_so_far(run).energy, pl.best_so_far(run.spins(), PROBLEM).energy)


@pytest.mark.parametrize("name", ["energy-minimisation", "best-replica", "majority-vote"])
def test_decode_takes_what_sample_qac_returns(name):
    run = pl.sample_qac(PROBLEM, 4, 0.5, 50, 3, replicas=4)
    plain = pl.decode_qac(run.spins(), name, problem=PROBLEM)
    for out in (pl.decode(run, name), pl.decode_qac(run, name)):
        assert np.array_equal(out.logical, plain.logical)
        assert np.array_equal(out.valid, plain.valid)
