"""The wire search: its layouts are valid, smaller than before, and leave earlier ones readable."""

import hashlib

import numpy as np
import pytest
from grids import assert_valid, problem_of, regular

import paritylab as pl
from paritylab import ocean
from paritylab.encodings.families import mixed_order
from paritylab.placing.grid import compiler, wires
from paritylab.placing.grid.relations import separate_parts

pytestmark = pytest.mark.xdist_group("grid")
DENSE = problem_of(mixed_order(30, (0, 0, 100), 0).terms)
EFFORT = 0.03


def fingerprint(layout):
    parts = layout.terms, layout.checks, layout.positions.tolist()
    return layout.size, hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


@pytest.fixture(scope="module")
def layout():
    return pl.Layout.on_grid(DENSE, effort=EFFORT)


@pytest.mark.parametrize(
    ("K", "counts"), [(4, (4, 6, 4, 1)), (9, (3, 20, 20)), (12, (0, 30, 0, 20)), (70, (9, 30, 90))]
)
@pytest.mark.parametrize(("beam", "is_upright"), [(1, True), (1, False), (40, True), (40, False)])
def test_every_result_is_valid_even_if_the_beam_stalls(K, counts, beam, is_upright, monkeypatch):
    problem = problem_of(mixed_order(K, counts, 1).terms)
    labels = compiler._labels(problem)
    if beam == 1:  # With so few rows, the construction has to finish the work.
        monkeypatch.setattr(wires, "_ROWS_A_TERM", 0)
    patch = wires.WirePlan.annealed(labels, None, 3000, "test", K).search(beam, is_upright)
    assert_valid(problem, compiler._layout(problem, patch))


def test_a_dense_problem_takes_far_fewer_qubits_on_any_number_of_threads(layout):
    assert_valid(DENSE, layout)
    assert len(separate_parts(compiler._labels(DENSE))) == 1
    assert layout.size < 0.8 * layout.earlier.size
    assert fingerprint(pl.Layout.on_grid(DENSE, effort=EFFORT, threads=2)) == fingerprint(layout)


def test_small_layouts_and_the_earlier_ones_of_large_problems_are_as_released(layout):
    """The fingerprints are those that release 767f372 gives."""
    triples = problem_of(mixed_order(14, (0, 0, 32), 0).terms)
    assert fingerprint(pl.Layout.on_grid(regular(20), 1, 0.1)) == (40, "b02119d6df2e")
    assert fingerprint(pl.Layout.on_grid(triples, 2, 0.1)) == (110, "e1527c963c9c")
    assert fingerprint(pl.Layout.on_grid(triples, 0, 0.1, (11, 19))) == (133, "53a66eb05d02")
    assert fingerprint(layout.earlier) == (2127, "c974f268d4f5")


def test_shots_of_the_earlier_layout_decode_on_it(layout, tmp_path):
    import dimod

    states = np.random.default_rng(0).choice([-1, 1], (5, 30))
    spins = layout.earlier.encode(states)
    np.savetxt(tmp_path / "bare.csv", spins, "%d", ",")
    header = ",".join(f"q{n}" for n in range(spins.shape[1]))
    np.savetxt(tmp_path / "named.csv", spins, "%d", ",", header=header, comments="")
    with pytest.warns(UserWarning, match="grid of an earlier release.*save the layout"):
        found = [pl.decode(spins, "none", problem=DENSE, layout=layout).logical]
        for name in ("bare.csv", "named.csv"):
            shots = pl.read_shots(tmp_path / name, DENSE, layout=layout)
            found.append(pl.decode(shots, "none").logical)
        samples = dimod.SampleSet.from_samples(spins, "SPIN", 0)
        decoded = ocean.decode_sampleset(samples, DENSE, "none", layout=layout)
    assert all(np.array_equal(own, states) for own in found)
    assert sorted(decoded.record.energy) == pytest.approx(sorted(DENSE.energy(states)))
    with pytest.raises(pl.InputError, match="but the layout has"):
        pl.decode(spins[:, 1:], "none", layout=layout)
