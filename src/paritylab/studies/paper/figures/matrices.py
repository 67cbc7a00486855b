"""Figures made of matrices: marginals, and patterns of errors and syndromes."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from paritylab.plotting import landscapes, style
from paritylab.plotting.matrices import as_matrix, show_couplings, show_matrix
from paritylab.plotting.style import BLUE, ORANGE, PAGE, SIGNED, panels, say

EMPTY = "no readout falls in this class"
_GAPS = SIGNED.with_extremes(bad="white")


def _key(figure: Figure, plus: str, minus: str, tie: bool = False) -> None:
    entries = {plus: ORANGE, minus: BLUE} | ({"tied vote": "white"} if tie else {})
    handles = [
        Patch(facecolor=c, edgecolor="0.3", linewidth=0.5, label=n) for n, c in entries.items()
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=3)


def _marginals(figure: Figure, ax: Axes, table: pd.DataFrame, **bar: Any) -> None:
    image = show_matrix(ax, as_matrix(table[table.panel == "marginals"]), 0, 1)
    figure.colorbar(image, ax=ax, location="bottom", label="share that agrees with $z_g$", **bar)
    ax.set(xlabel="$j$", ylabel="$i$")


def _strip(ax: Axes, rows: pd.DataFrame, kinds: dict[str, str], slots: int) -> np.ndarray:
    """Draw each item's patterns in a column, side by side. Return the columns' centres."""
    size = int(rows.column.max())
    pitch = size + max(2, size // 7)
    ticks = []
    blocks: list[np.ndarray] = []
    for kind in kinds:
        matrices = [as_matrix(item) for _, item in rows[rows.panel == kind].groupby("item")]
        block = np.full((len(matrices[0]) + 1, pitch * slots), np.nan)
        for n, matrix in enumerate(matrices):
            block[:-1, n * pitch : n * pitch + matrix.shape[1]] = matrix
        ticks.append(sum(map(len, blocks)) + len(block) / 2 - 1)
        blocks.append(block)
    ax.imshow(np.vstack(blocks), cmap=_GAPS, vmin=-1, vmax=1, interpolation="nearest")
    ax.set_yticks(ticks, kinds.values())
    ax.set_xticks([])
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    return pitch * np.arange(slots) + size / 2


def galleries(table: pd.DataFrame) -> Figure:
    figure = style.canvas(PAGE, 3.8)
    grid = figure.add_gridspec(3, 2, width_ratios=(1, 2.6))
    left = figure.add_subplot(grid[:, 0])
    _marginals(figure, left, table, cax=left.inset_axes((0, -0.36, 1, 0.06)))
    left.set_anchor((0.5, 0.7))
    left.set_title(f"Readouts at {style.point_title(table)}")
    kinds = {"errors": "$e(z^*)$", "logical errors": "$E(Z^*)$", "syndromes": "$S(z^*)$"}
    for n, (group, rows) in enumerate(table.groupby("group", sort=False)):
        ax = figure.add_subplot(grid[n, 1])
        ax.set_title(str(group), loc="left")
        if rows.value.isna().all():
            say(ax, EMPTY)
            ax.set_box_aspect(0.19)
        else:
            _strip(ax, rows, kinds, 10)
    _key(figure, "right, or check satisfied", "wrong, or check violated", tie=True)
    return figure


def _nothing() -> Figure:
    figure, (ax,) = panels(1, 1, PAGE, 1.5)
    say(ax, "no readout at B decodes to the target from an estimate that is no code state")
    return figure


def example(table: pd.DataFrame) -> Figure:
    if table.value.isna().all():
        return _nothing()
    figure, axes = panels(2, 3, PAGE, 3.3, height_ratios=(10, 1))
    titles = {
        "target": "(a) target $z_g$",
        "readout": "(b) readout $r$",
        "errors": r"(c) errors $e(r) = r \circ z_g$",
        "logical target": "$Z_g$",
        "logical estimate": "$Z^*$",
        "logical errors": r"$E(Z^*) = Z^* \circ Z_g$",
    }
    for ax, (panel, title) in zip(axes, titles.items(), strict=True):
        show_matrix(ax, as_matrix(table[table.panel == panel]))
        ax.set_title(title)
    _key(figure, "+1 (in c: right)", "−1 (in c: wrong)")
    return figure


def flaw(table: pd.DataFrame) -> Figure:
    if table.value.isna().all():
        return _nothing()
    figure, axes = panels(1, 3, PAGE, 2.8)
    titles = {
        "first vote": "(a) errors of the first vote, $e(z^*)$",
        "second vote": r"(b) second vote, $\mathrm{sgn}(z^* z^*)$",
        "second vote errors": "(c) its errors: only a row that is\nall orange gives the target",
    }
    for ax, (panel, title) in zip(axes, titles.items(), strict=True):
        show_matrix(ax, as_matrix(table[table.panel == panel]))
        ax.set(title=title, xlabel="$j$", ylabel="row $i$")
    _key(figure, "+1 (in a and c: right)", "−1 (in a and c: wrong)", tie=True)
    return figure


def reversed_instance(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, PAGE, 3.3)
    grid, points = landscapes.split(table[table.panel == "landscape"])
    image = landscapes.landscape(axes[0], grid, points)
    figure.colorbar(image, ax=axes[0], location="bottom", label=landscapes.share_label(grid))
    axes[0].set(
        title=f"(a) target, two-vote\n{landscapes.budget(grid)}",
        xlabel="β",
        ylabel="γ",
        box_aspect=1,
    )
    show_couplings(figure, axes[1], table, location="bottom")
    axes[1].set_title("(b) reversed couplings")
    _marginals(figure, axes[2], table)
    axes[2].set_title(f"(c) readouts at\n{style.point_title(points)}")
    return figure


def rounds(table: pd.DataFrame) -> Figure:
    figure = style.canvas(PAGE, 4.3)
    grid = figure.add_gridspec(2, 2, width_ratios=(2.6, 1))
    kinds = {"errors": "$e(z^*(n))$", "syndromes": "$S(z^*(n))$"}
    slots = int(table["item"].max()) + 1
    for n, (group, rows) in enumerate(table.groupby("group", sort=False)):
        name = style.point_label(str(group))
        ax = figure.add_subplot(grid[n, 0])
        ax.set_title(f"One readout at {name}", loc="left")
        patterns = rows[rows.panel.isin(kinds)]
        if patterns.value.isna().all():
            say(ax, EMPTY)
        else:
            ax.set_xticks(_strip(ax, patterns, kinds, slots), [f"$n$ = {k}" for k in range(slots)])
        ax = figure.add_subplot(grid[n, 1])
        for k, panel in enumerate(("wrong spins", "violated plaquettes")):
            look = {"color": ("black", style.GREEN)[k], "marker": "os"[k]}
            style.with_bars(ax, rows[rows.panel == panel], "item", "value", label=panel, **look)
        ax.set(
            title=f"Mean over readouts at {name}",
            xlabel="$n$",
            ylabel="count",
            ylim=(0, 1.35 * ax.get_ylim()[1]),
        )
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        ax.legend(loc="upper right")
    _key(figure, "right, or check satisfied", "wrong, or check violated")
    return figure
