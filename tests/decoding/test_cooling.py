"""The annealing that takes over from the search for the nearest state."""

import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.decoding.general import search
from paritylab.decoding.general.cooling import Cooling
from paritylab.encodings.families import mixed_order, regular
from paritylab.kernels.bits import pack, unpack


@pytest.mark.parametrize("layout", [regular(12, 6), mixed_order(11, (3, 20, 15))], ids=repr)
@pytest.mark.parametrize("heaviest", [1, 9])
def test_it_mostly_finds_what_enumeration_finds(layout, heaviest):
    generator = np.random.default_rng(0)
    spins, weights = (
        generator.choice([-1, 1], (203, layout.size)),
        generator.integers(1, heaviest + 1, layout.size),
    )
    lost, first = generator.random(spins.shape) < 0.1, generator.choice([-1, 1], (203, layout.K))
    cooling, given = Cooling(layout, weights), (pack(spins), pack(-1 * lost), pack(first))
    states = cooling.run(*given, 3)
    votes = spins * weights * ~lost
    found = np.einsum("ns,nks->nk", votes, layout.encode(unpack(states, layout.K)))
    best = (votes @ layout.encode(ref.states(layout.K)).T).max(axis=1)
    assert (found[:, 0] == best).mean() > 0.85
    assert (found[:, 0] == found.max(axis=1)).all()
    assert np.array_equal(cooling.run(*(part[77:90] for part in given), 3), states[77:90])


@pytest.mark.parametrize(
    ("layout", "p"),
    [(regular(42, 8), 0.2), (regular(100, 8), 0.4), (mixed_order(60, (0, 0, 300)), 0.4)],
    ids=repr,
)
def test_past_the_threshold_it_gets_as_near_as_all_the_tries(layout, p, monkeypatch):
    spins = np.where(np.random.default_rng(0).random((200, layout.size)) < p, -1, 1)
    cooled = pl.decode(spins, "nearest", layout=layout)
    monkeypatch.setattr(search, "_NEVER_COOLED", layout.K)
    tried = pl.decode(spins, "nearest", layout=layout)
    assert not np.array_equal(cooled.physical, tried.physical)
    assert (cooled.physical != spins).sum() <= (tried.physical != spins).sum()
    # Of logical states with one code state, it gives the same one as every decoder.
    assert np.array_equal(cooled.logical, pl.decode(cooled.physical, "none", layout=layout).logical)


def test_long_terms_keep_their_tries():
    """Annealing would lose about one of these readouts in fifteen."""
    layout = mixed_order(40, (0, 0, 0, 0, 0, 120))
    spins = np.where(np.random.default_rng(0).random((400, layout.size)) < 0.06, -1, 1)
    assert (pl.decode(spins, "nearest", layout=layout).physical < 0).any(axis=1).mean() < 0.02
