"""Which readouts of a long run are kept."""

import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding
from paritylab.kernels.bits import unpack
from paritylab.sampling import retention
from paritylab.sampling.chains import Sampler
from paritylab.sampling.rejection_free import rejection_free
from paritylab.sampling.replay import packed_states


@pytest.mark.parametrize(
    ("window", "stride", "room"), [(30, 1, 1 << 20), (30, 3, 64), (400, 1, 64), (7, 5, 1 << 20)]
)
def test_kept_readouts_are_the_window_and_first_visits(window, stride, room, monkeypatch):
    monkeypatch.setattr(retention, "_WORDS_AT_ONCE", room)
    monkeypatch.setattr(retention, "_FLIPS_AT_ONCE", room)
    H = parity_encoding(pl.Problem.random(5, 0)).hamiltonian.at(1, 1.5)
    series = unpack(
        packed_states(Sampler(H, rejection_free).start(3, range(5), "x").advance(400)), 10
    )
    expected, seen = [], set()
    for chain, step in np.ndindex(5, 400):
        state = chain, series[chain, step].tobytes()
        first_visit = ref.violated(series[chain, step]) == 0 and state not in seen
        seen.add(state)
        if first_visit or ((step + 1) % stride == 0 and step < window * stride):
            expected.append((chain, step + 1, *series[chain, step]))
    pieces = retention.kept_readouts(
        Sampler(H, rejection_free), 3, "x", retention.Retention(5, 400, window, stride)
    )
    assert np.array_equal(
        np.vstack([np.column_stack([*p[:2], unpack(p.words, 10)]) for p in pieces]), expected
    )
