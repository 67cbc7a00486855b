"""What a drawing marks is what the readouts hold."""

import numpy as np
import pytest
from matplotlib.collections import EllipseCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from running import ROOT

import paritylab as pl
from paritylab.plotting import style
from paritylab.plotting.layouts import errors_in

PLACED = pl.sample(pl.Problem.random(6), 1, 1, 1).encoding.layout
UNPLACED = pl.Layout(
    PLACED.terms, checks=PLACED.checks, variables=["$", "a_b", "\\", "^", "x" * 99, ""]
)


def drawn(layout, readouts=None):
    ax = layout.draw(readouts, Figure().subplots())
    ax.figure.savefig("/dev/null", format="svg")
    return (
        next(c for c in ax.collections if type(c) is kind)
        for kind in (EllipseCollection, PolyCollection)
    )


@pytest.mark.parametrize("layout", [PLACED, UNPLACED])
def test_one_readout_shows_its_violated_checks_and_its_correction(layout):
    readout = layout.encode([1, -1, 1, 1, -1, 1])
    readout[7] *= -1
    qubits, checks = drawn(layout, readout)
    assert [
        n for n, c in enumerate(qubits.get_edgecolors()) if tuple(c) == to_rgba(style.WINE)
    ] == [7]
    is_red = checks.get_facecolors()[:, 2] < 0.7
    assert is_red.tolist() == [7 in check for check in layout.checks]


def test_many_readouts_give_rates_by_their_counts_and_without_lost_spins(tmp_path):
    rows = np.ones((3, 15), object)
    rows[1, 7], rows[2, 7] = -1, ""
    header = ",".join(f"{i}-{j}" for i, j in PLACED.labels)
    lines = (",".join(map(str, [*row, count])) for row, count in zip(rows, (3, 1, 5), strict=True))
    (tmp_path / "s.csv").write_text(f"{header},count\n" + "\n".join(lines))
    shots = pl.read_shots(tmp_path / "s.csv", empty_is_lost=True)
    errors = errors_in(PLACED, shots)
    assert errors.corrected == pytest.approx(0.25 * (np.arange(15) == 7))
    assert errors.violated == pytest.approx([0.25 * (7 in check) for check in PLACED.checks])
    qubits, _ = drawn(PLACED, shots)
    assert qubits.get_facecolors().sum(axis=1).argmin() == 7


def test_a_layout_shows_itself():
    layout = pl.read_layout(ROOT / "tests/stored/format-3/grid.layout")
    qubits, checks = drawn(layout)
    assert np.array_equal(qubits.get_offsets()[:, ::-1], layout.positions)
    assert [len(path.vertices) - 1 for path in checks.get_paths()] == list(map(len, layout.checks))
    assert layout._repr_png_().startswith(b"\x89PNG")
    assert f"variables: {' '.join(map(str, layout.variables))}\n" in str(layout)
