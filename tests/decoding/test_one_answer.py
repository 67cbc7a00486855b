"""One name, one answer: however a layout is written down, and whatever is missing from it."""

from itertools import combinations

import ldpc
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from saving import seeded

import paritylab as pl
from paritylab.decoding.codes import Needs
from paritylab.decoding.registry import DECODERS
from paritylab.encodings.families import holed_triangle, mixed_order, regular, torus

ON_ANY = [d.name for d in DECODERS if d.needs is Needs.CHECKS]
ON_THE_TRIANGLE = [*ON_ANY, *(d.name for d in DECODERS if d.needs is Needs.TRIANGLE)]
TAKE_RATES = {d.name for d in DECODERS if "error_rate" in d.options}
REPEATED = ["bit-flip", "bp", "nearest"]
few = settings(seeded, max_examples=8)


def through_noise(layout, p, shots, loss=0.0, seed=1):
    generator = np.random.default_rng(seed)
    sent = layout.encode(generator.choice(np.int8([-1, 1]), (shots, layout.K)))
    received = np.where(generator.random(sent.shape) < p, -sent, sent)
    return sent, received, generator.random(sent.shape) < loss


def rewritten(layout, generator):
    """The same spins in another order, with other signs, and each with its term turned round."""
    order, signs = generator.permutation(layout.size), generator.choice([-1, 1], layout.size)
    terms = [layout.terms[n][::-1] for n in order]
    return pl.Layout(terms, signs=signs, variables=layout.variables), order, signs


def failed(out, sent):
    return ~out.valid | (out.physical != sent).any(axis=1)


@pytest.mark.parametrize("name", ON_THE_TRIANGLE)
@few
@given(K=st.integers(3, 9), fields=st.booleans(), unequal=st.booleans(), seed=st.integers(0, 99))
def test_a_triangle_in_any_order_and_with_any_signs_is_the_triangle(name, K, fields, unequal, seed):
    problem, generator = pl.Problem.random(K, seed, fields=fields), np.random.default_rng(seed)
    usual = pl.Layout.for_problem(problem)
    layout, order, signs = rewritten(usual, generator)
    _, spins, lost = through_noise(usual, 0.2, 60, 0.03 * (name in ON_ANY), seed)
    rates = generator.uniform(0.05, 0.3, usual.size) if unequal and name in TAKE_RATES else None
    told, retold = ({}, {}) if rates is None else ({"error_rate": r} for r in (rates, rates[order]))
    plain = pl.decode(spins, name, problem=problem, lost=lost, **told)
    other = pl.decode(
        spins[:, order] * signs, name, problem=problem, layout=layout, lost=lost[:, order], **retold
    )
    assert np.array_equal(other.physical, plain.physical[:, order] * signs)
    assert np.array_equal(other.logical, plain.logical)
    assert np.array_equal(other.valid, plain.valid)


LAYOUTS = [
    holed_triangle(9, 7),
    holed_triangle(20, 30),
    regular(30, 6),
    mixed_order(20, (6, 25, 30)),
]


@pytest.mark.parametrize("name", [*REPEATED, "none", "spanning-tree"])
@pytest.mark.parametrize("layout", LAYOUTS, ids=repr)
@settings(few, max_examples=3)
@given(seed=st.integers(0, 99))
def test_permuting_re_signing_and_gauging_any_layout_changes_nothing(name, layout, seed):
    other, order, signs = rewritten(layout, generator := np.random.default_rng(seed))
    _, spins, lost = through_noise(layout, 0.1, 60, 0.04, seed)
    gauge = layout.encode(generator.choice([-1, 1], (60, layout.K)))
    plain = pl.decode(spins, name, layout=layout, lost=lost)
    out = pl.decode((spins * gauge)[:, order] * signs, name, layout=other, lost=lost[:, order])
    assert np.array_equal(out.valid, plain.valid)
    assert plain.valid.any() or name == "none"
    # Where losses leave the state open, the guess is arbitrary.
    assert np.array_equal(
        out.physical[out.valid], ((plain.physical * gauge)[:, order] * signs)[out.valid]
    )


def test_a_triangle_serves_a_problem_with_higher_terms_and_unused_variables():
    problem = pl.Problem.from_terms({(1, 2, 3): 1.0, (1, 4): -0.7, (2, 3, 4, 5): 0.4, (5,): 0.2})
    layout = pl.Layout([*combinations(range(1, 6), 2), *combinations(range(1, 6), 1)])
    spins = through_noise(layout, 0.3, 200)[1]
    out = pl.decode(spins, "best-line", problem=problem, layout=layout, rounds=0)
    matrices = np.ones((200, 6, 6))  # Node 0 is the reference, and variable 0 is in no term.
    for term, column in zip(layout.terms, spins.T, strict=True):
        i, j = (0, *term)[-2:]
        matrices[:, i, j] = matrices[:, j, i] = column
    lines = matrices * matrices[..., :1]
    assert np.allclose(problem.energy(out.logical), problem.energy(lines).min(axis=1))


@pytest.mark.parametrize("K", [5, 14, 70])
@pytest.mark.parametrize("rounds", [1, 3])
def test_with_gaps_bit_flip_is_the_matrix_vote_with_zeros_for_them(K, rounds):
    layout, (i, j) = holed_triangle(K, 0), np.triu_indices(K, 1)
    _, spins, lost = through_noise(layout, 0.25, 50, 0.15)
    X = np.tile(np.eye(K), (50, 1, 1))
    X[:, i, j] = X[:, j, i] = spins * ~lost
    for _ in range(rounds):
        votes = np.sign(X @ X - X)
        X = np.where(votes * (1 - np.eye(K)) == 0, X, votes)
    out = pl.decode(spins, "bit-flip", lost=lost, rounds=rounds)
    assert np.array_equal(out.physical[~lost], X[:, i, j][~lost])


@pytest.mark.parametrize("name", REPEATED)
@pytest.mark.parametrize("as_holes", [False, True])
@pytest.mark.parametrize(
    ("K", "gaps", "p", "shots"),
    [
        (8, 3, 0.1, 3000),
        (14, 1, 0.2, 4000),
        (14, 9, 0.2, 2000),
        (14, 50, 0.05, 500),
        (24, 20, 0.27, 1000),
        (40, 560, 0.05, 100),
    ],
)
def test_gaps_cost_no_more_than_guessing_them(name, as_holes, K, gaps, p, shots):
    whole, holed = holed_triangle(K, 0), holed_triangle(K, gaps)
    kept = np.array([term in set(holed.terms) for term in whole.terms])
    sent, spins, coins = through_noise(whole, p, shots, 0.5)
    guessed = pl.decode(np.where(kept, spins, np.where(coins, 1, -1)), name)
    if as_holes:
        ours = failed(pl.decode(spins[:, kept], name, layout=holed), sent[:, kept])
    else:
        ours = failed(pl.decode(spins, name, lost=~kept), sent)
    theirs = failed(guessed, sent)
    # One gap gains too little to show above the luck of ties: two standard errors are allowed.
    assert ours.sum() <= theirs.sum() + 2 * np.sqrt((ours != theirs).sum()) * (gaps == 1)


# The layouts of `make bench`, and the failures of bit-flip, bp and nearest in release 846e0dc.
BENCHMARK = [
    (holed_triangle(16, 60), 0.1, 0, 2000, (578, 202, 124)),
    (mixed_order(14, (14, 0, 50)), 0.12, 0, 2000, (293, 224, 59)),
    (holed_triangle(14, 11), 0.2, 0.1, 2000, (1145, 908, 443)),
    (regular(42, 8), 0.02, 0, 2000, (47, 7, 0)),
    (regular(42, 8), 0.08, 0, 2000, (882, 306, 121)),
    (regular(42, 8), 0.2, 0, 500, (498, 468, 402)),
    (mixed_order(140, (0, 170)), 0.005, 0, 2000, (595, 739, 603)),
    (mixed_order(50, (20, 80, 70, 30)), 0.06, 0.05, 1000, (354, 257, 97)),
    (mixed_order(60, (0, 0, 300)), 0.05, 0, 500, (45, 9, 1)),
    (holed_triangle(40, 80), 0.25, 0, 1000, (992, 539, 33)),
    (torus(20), 0.02, 0, 300, (196, 146, 114)),
    (regular(400, 10), 0.05, 0, 100, (91, 12, 2)),
]


@pytest.mark.parametrize(("layout", "p", "loss", "shots", "released"), BENCHMARK, ids=repr)
def test_no_benchmark_layout_fails_more_often_than_in_the_release(layout, p, loss, shots, released):
    sent, spins, lost = through_noise(layout, p, shots, loss)
    for name, most in zip(REPEATED, released, strict=True):
        assert failed(pl.decode(spins, name, layout=layout, lost=lost), sent).sum() <= most, name


@pytest.mark.parametrize("schedule", ["parallel", "serial"])
@pytest.mark.parametrize(
    ("layout", "p"),
    [
        (holed_triangle(14, 11), 0.2),
        (regular(40, 8), 0.08),
        (mixed_order(14, (14, 0, 50)), 0.12),
        (mixed_order(50, (20, 80, 70, 30)), 0.06),
    ],
    ids=repr,
)
def test_bp_fails_no_more_often_than_ldpcs(layout, p, schedule):
    """With the same rounds and error rate, on the layout's checks."""
    sent, spins, _ = through_noise(layout, p, 500)
    checks = np.array([np.isin(range(layout.size), check) for check in layout.checks], np.uint8)
    options = {"bp_method": "product_sum", "max_iter": 5, "input_vector_type": "syndrome"}
    peer = ldpc.BpDecoder(checks, error_rate=p, schedule=schedule, **options)
    flips = np.array([peer.decode(checks @ (row < 0) % 2) for row in spins])
    theirs = (np.where(flips, -spins, spins) != sent).any(axis=1)
    assert failed(pl.decode(spins, "bp", layout=layout, error_rate=p), sent).sum() <= theirs.sum()
