"""Draw the overview: a problem, its layout, a noisy readout, and that readout decoded.

Usage: python examples/overview.py docs/figures/overview.png
"""

import sys

import numpy as np
from matplotlib.axes import Axes

import paritylab as pl
from paritylab.plotting import style

K, WRONG = 6, [2, 10]
ROWS, COLUMNS = np.triu_indices(K, 1)
NODES = np.exp(2j * np.pi * (0.25 - np.arange(K) / K))
# The triangle stands on its long side, and a logical spin's line is a V.
PLACES = (ROWS + COLUMNS) / 2 + 1j * (COLUMNS - ROWS) * 0.62


def spins(ax: Axes, places: np.ndarray, values: np.ndarray, names: list[str], size: int) -> None:
    colours = np.where(values > 0, style.ORANGE, style.SKY)
    ax.scatter(places.real, places.imag, size, colours, zorder=3, clip_on=False)
    for place, name in zip(places, names, strict=True):
        ax.text(place.real, place.imag, name, ha="center", va="center_baseline", fontsize=6.5)


def triangle(ax: Axes, values: np.ndarray) -> None:
    """Grey cells are the checks, and red ones are violated."""
    at = {(i, j): n for n, (i, j) in enumerate(zip(ROWS, COLUMNS, strict=True))}
    for i, j in at:
        if j < K - 1:
            own = [
                at[pair] for pair in ((i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)) if pair in at
            ]
            colour = "#F2B8A2" if values[own].prod() < 0 else "0.92"
            ax.fill(PLACES[own].real, PLACES[own].imag, facecolor=colour, edgecolor="white")
    spins(ax, PLACES, values, [f"{i + 1}{j + 1}" for i, j in at], 170)
    ax.set(xlim=(0.1, K - 1.1), ylim=(-0.3, 4))


def draw(path: str) -> None:
    problem = pl.Problem.random(K, seed=1)
    best = pl.ground_state(problem).spins
    readout = pl.encode(best)
    readout[WRONG] *= -1
    decoded = pl.decode(readout, "nearest")
    assert np.array_equal(decoded.logical, best)

    figure, axes = style.panels(1, 4, 8.2, 2.15)
    for i, j in zip(ROWS, COLUMNS, strict=True):
        ends = NODES[[i, j]]
        look = {"linewidth": 0.3 + 7 * abs(problem.J[i, j]), "color": "0.55"}
        axes[0].plot(ends.real, ends.imag, "-" if problem.J[i, j] < 0 else ":", **look)
    spins(axes[0], NODES, best, [str(n + 1) for n in range(K)], 230)
    axes[0].set(xlim=(-1.35, 1.35), ylim=(-1.2, 1.2))
    for ax, values in zip(axes[1:], (pl.encode(best), readout, decoded.physical), strict=True):
        triangle(ax, values)
    for ax, colour in zip(axes[2:], (style.RED, style.GREEN), strict=True):
        ax.scatter(PLACES[WRONG].real, PLACES[WRONG].imag, 270, "none", edgecolors=colour, zorder=4)
    titles = (
        "A problem, and its best state\n(orange +1, blue −1)",
        "Its parity layout:\none qubit for each pair",
        "A readout with two errors,\nwhich violate the red checks",
        "Decoded: the nearest state\nthat passes every check",
    )
    for ax, title in zip(axes, titles, strict=True):
        ax.set(title=title, aspect="equal")
        ax.set_axis_off()
    figure.savefig(path, bbox_inches="tight")


if __name__ == "__main__":
    with style.journal_style():
        draw(sys.argv[1])
