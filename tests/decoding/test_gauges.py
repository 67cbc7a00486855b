"""No rule for ties may profit from the target's signs."""

import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.decoding.gauges import for_comparison
from paritylab.decoding.registry import DECODERS, decoder_named
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.families import holed_triangle, mixed_order, regular
from paritylab.encodings.replicas import replica_layout
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import pack, unpack
from paritylab.statistics.first_hits import NEVER
from paritylab.studies.landscape.decoder_groups import choice
from paritylab.studies.landscape.hits import FirstHitTally

PARTIAL = """
import itertools
import numpy as np
import paritylab as pl

STATES = np.array(list(itertools.product([1], *[[1, -1]] * 5)))

def all_plus(readouts):
    return np.ones_like(readouts)

def first_nearest(readouts):
    return pl.encode(STATES[(readouts @ pl.encode(STATES).T).argmax(axis=1)])

def ground(readouts, problem):
    return pl.encode(np.tile(STATES[problem.energy(STATES).argmin()], (len(readouts), 1)))
"""
FERROMAGNET = pl.Problem(np.eye(6) - 1)
LAYOUTS = [Triangle(6), Triangle(9), holed_triangle(10, 9), mixed_order(9, (4, 8, 20))]
LAYOUTS += [regular(40, 6), replica_layout(range(6), 4)]


@pytest.fixture(autouse=True)
def own_decoders(tmp_path, monkeypatch):
    (tmp_path / "partial_decoders.py").write_text(PARTIAL)
    monkeypatch.syspath_prepend(tmp_path)


def around(problem, p, shots):
    """Noisy readouts of the ground state, and its energy."""
    target = pl.ground_state(problem)
    flips = np.where(np.random.default_rng(0).random((shots, 15)) < p, -1, 1)
    return pl.encode(target.spins) * flips, target.energy


@pytest.mark.parametrize("decoder", DECODERS, ids=lambda decoder: decoder.name)
def test_our_decoders_follow_the_gauge_even_at_ties(decoder):
    assert decoder.follows_gauge
    generator, tried = np.random.default_rng(1), 0
    for layout in LAYOUTS:
        terms = mixed_order(layout.K, (0, 2 * layout.K)).terms  # With ±1, energies tie too.
        signs, gauge = (generator.choice([-1, 1], n) for n in (len(terms), layout.K))
        problems = [
            pl.Problem.over_spins(
                {t: float(s * own[list(t)].prod()) for t, s in zip(terms, signs, strict=True)},
                tuple(range(layout.K)),
                False,
                False,
            )
            for own in (gauge**2, gauge)
        ]
        encodings = [Encoding(layout, problem) for problem in problems]
        if decoder.suits(encodings[0]) and not (decoder.exhaustive and layout.K > 20):
            spins, flips = (
                generator.choice([-1, 1], (300, layout.size), p=[0.3, 0.7]),
                layout.encode(gauge),
            )
            plain, moved = (
                decoder.build(encoding).decode(pack(readouts))
                for encoding, readouts in zip(encodings, (spins, spins * flips), strict=True)
            )
            assert np.array_equal(plain.valid, moved.valid)
            assert np.array_equal(plain.physical ^ pack(flips[None]), moved.physical)
            tried += 1
    assert tried


def test_a_decoder_that_always_says_plus_hits_by_chance_alone():
    spins, energy = around(FERROMAGNET, 0.2, 6400)
    tally = FirstHitTally(
        parity_encoding(FERROMAGNET), energy, [choice("partial_decoders:all_plus", "plus")], 6400
    )
    tally.note(np.arange(6400), np.ones(6400, int), pack(spins), ["plus"])
    assert (pl.decode(spins, "partial_decoders:all_plus").logical == 1).all()
    assert (tally.first["plus"] != NEVER).mean() == pytest.approx(1 / 32, abs=0.007)


def test_the_order_of_ties_no_longer_counts():
    """Over the gauges, the first of n nearest states is the target once in n times."""
    spins, energy = around(FERROMAGNET, 0.3, 20_000)
    agreements = spins @ pl.encode(ref.states(6)).T
    is_nearest = agreements == agreements.max(axis=1, keepdims=True)
    fair = ((spins.sum(axis=1) == agreements.max(axis=1)) * 2 / is_nearest.sum(axis=1)).mean()
    decoder, encoding = (
        decoder_named("partial_decoders:first_nearest"),
        parity_encoding(FERROMAGNET),
    )
    assert decoder.build(encoding).reaches(energy)(pack(spins)).mean() > fair + 0.03
    compared = for_comparison(decoder, encoding).reaches(energy)(pack(spins))
    assert compared.mean() == pytest.approx(fair, abs=0.01)


@pytest.mark.parametrize("shots", [0, 1, 1000])
def test_a_decoder_that_sees_the_problem_sees_it_in_the_same_gauge(shots):
    problem = pl.Problem.random(6, 3)
    built = for_comparison(decoder_named("partial_decoders:ground"), parity_encoding(problem))
    out = built.decode(pack(around(problem, 0.4, shots)[0]))
    assert out.valid.sum() == shots
    assert (unpack(out.physical, 15) == pl.encode(pl.ground_state(problem).spins)).all()
