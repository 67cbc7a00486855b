"""The strategies for replicas and chains, against plain NumPy."""

import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.encodings.channels import random_spins


@pytest.mark.parametrize(
    ("K", "R", "fields"), [(3, 1, False), (3, 4, True), (30, 5, True), (70, 2, False)]
)
def test_qac_strategies(K, R, fields):
    problem = pl.Problem.random(K, 0, fields=fields)
    z = random_spins(np.random.default_rng(0), 300, R, K)
    z[:5] = z[:5, :1]
    a, b, c = (
        pl.decode_qac(z.reshape(300, -1), name, problem=problem)
        for name in ("energy-minimisation", "best-replica", "majority-vote")
    )
    assert np.array_equal(a.valid, (z == z[:, :1]).all(axis=(1, 2)))
    assert np.array_equal(a.logical, z[:, 0])
    assert np.allclose(problem.energy(b.logical), problem.energy(z).min(axis=1))
    assert np.array_equal(c.logical, ref.sign_or_own(z.sum(axis=1), z[:, 0]))
    assert np.array_equal(
        pl.decode_qac(-z.reshape(300, -1), "majority-vote", problem=problem).logical, -c.logical
    )


@pytest.mark.parametrize("longest", [1, 4, 21])
def test_chains_of_any_lengths_with_signs_and_losses(longest):
    generator = np.random.default_rng(longest)
    owners = generator.permutation(np.arange(6).repeat(generator.integers(1, longest + 1, 6)))
    layout = pl.Layout(owners[:, None].tolist(), signs=random_spins(generator, len(owners)))
    spins, lost = (
        random_spins(generator, 300, len(owners)),
        generator.random((300, len(owners))) < 0.2,
    )
    spins[:30] = layout.encode(random_spins(generator, 30, 6))
    voted, kept = (
        pl.decode(spins, n, layout=layout, lost=lost) for n in ("majority-vote", "discard")
    )
    for n, row in enumerate(spins * layout.signs):
        chains = [row[(owners == v) & ~lost[n]] for v in range(6)]
        assert voted.valid[n] == all(map(len, chains))
        assert kept.valid[n] == all(len(set(chain)) == 1 for chain in chains)
        if voted.valid[n]:
            assert voted.logical[n].tolist() == [np.sign(c.sum()) or c[0] for c in chains]
            assert kept.logical[n].tolist() == [chain[0] for chain in chains]
