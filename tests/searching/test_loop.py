"""The compiled loop finds the same first hits as the registry's decoders do on whole chains."""

import numpy as np
import pytest

import paritylab as pl
from paritylab.decoding.registry import build_decoder
from paritylab.encodings.encoding import parity_encoding
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.replay import packed_states
from paritylab.searching.hit_tests import compiled_test
from paritylab.searching.loop import UNDECIDED, first_hits
from paritylab.statistics.first_hits import NEVER
from paritylab.studies.landscape.decoded_search import DecodedSearch

CHAINS = range(3, 64)


def both_routes(name, rounds, K, point, length, stride):
    """Return the first hits of the loop, of a search that uses it, and of decoding every state."""
    problem = pl.Problem.random(K, seed=K)
    encoding, energy = parity_encoding(problem), pl.ground_state(problem).energy
    options = {"rounds": rounds} if rounds is not None else {}
    is_hit = build_decoder(name, encoding, **options).reaches(energy)
    test = compiled_test(name, encoding, energy, 5 if rounds is None else rounds)
    sampler = Sampler(encoding.hamiltonian.at(*point), LatticeEngine)

    states = packed_states(sampler.start(0, CHAINS).advance(length))[:, stride - 1 :: stride]
    hits = is_hit(states.reshape(-1, states.shape[2])).reshape(len(CHAINS), -1)
    plain = np.where(hits.any(axis=1), stride * (hits.argmax(axis=1) + 1), NEVER)
    search = DecodedSearch(sampler, is_hit, length, 0, "", stride, name == "none", test)
    in_loop = first_hits(sampler.start(0, CHAINS), test, length, stride)
    return in_loop, search.first_hits(CHAINS), plain


@pytest.mark.parametrize(
    ("name", "rounds", "K", "point", "length", "stride"),
    [
        ("none", None, 4, (1, 1), 2, 1),  # A chain may return to its start, which is no readout.
        ("none", None, 8, (2, 3), 1500, 1),
        ("none", None, 6, (4, 12), 700, 1),
        ("two-vote", None, 4, (0, 0), 1, 1),
        ("two-vote", None, 4, (1, 0), 2, 1),
        ("two-vote", None, 9, (8, 1), 60, 1),
        ("two-vote", None, 14, (16, 1), 500, 1),
        ("two-vote", None, 14, (16, 1), 2000, 33),
        ("two-vote", None, 9, (8, 1), 1300, 513),
        ("bit-flip", 0, 5, (2, 1), 50, 3),
        ("bit-flip", 5, 14, (16, 0.5), 200, 1),
        ("bit-flip", 8, 17, (16, 0.5), 600, 5),
        ("iterated", 1, 7, (8, 1), 40, 1),
        ("iterated", 5, 14, (16, 0.5), 100, 1),
        ("iterated", 8, 12, (4, 0), 100, 3),  # Beyond the reach of float32.
    ],
)
def test_the_loop_agrees_with_the_decoders(name, rounds, K, point, length, stride):
    in_loop, searched, plain = both_routes(name, rounds, K, point, length, stride)
    assert 0 < (plain == NEVER).sum() < len(plain)
    assert (searched == plain).all()
    decided = in_loop != UNDECIDED
    assert decided.mean() > 0.9
    assert (in_loop == plain)[decided].all()


def test_exact_ties_of_iterated_are_settled_outside_the_loop():
    in_loop, searched, plain = both_routes("iterated", 10, 6, (1, 0), 30, 1)
    assert 0 < (in_loop == UNDECIDED).sum() < len(CHAINS)
    assert (searched == plain).all()


def test_a_timing_run_notes_no_hit():
    encoding = parity_encoding(pl.Problem.random(4))
    sampler = Sampler(encoding.hamiltonian.at(1, 1), LatticeEngine)
    test = compiled_test("none", encoding, np.inf, 0)
    assert (first_hits(sampler.start(0, CHAINS), test, 300) < NEVER).all()
    assert (first_hits(sampler.start(0, CHAINS), test, 300, stop_early=False) == NEVER).all()


def test_other_decoders_and_problems_have_no_compiled_test():
    plain = pl.Problem.random(5)
    assert compiled_test("nearest", parity_encoding(plain), 0, 5) is None
    assert compiled_test("none", parity_encoding(pl.Problem(plain.J, np.ones(5))), 0, 5) is None
    assert compiled_test("none", parity_encoding(plain, "derived"), 0, 5) is None
