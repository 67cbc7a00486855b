"""Success over the (β, γ) plane. Cells are evenly spaced, and the ticks give their values."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from paritylab.plotting.style import PAGE, PROBABILITY, panels, point_label

_OUTLINE = [patheffects.withStroke(linewidth=1.8, foreground="black")]


def landscape(ax: Axes, rows: pd.DataFrame, points: pd.DataFrame | None = None) -> AxesImage:
    grid = rows.pivot(index="gamma", columns="beta", values="success")
    image = ax.imshow(
        grid,
        origin="lower",
        cmap=PROBABILITY,
        vmin=0,
        vmax=1,
        aspect="auto",
        interpolation="nearest",
    )
    for values, axis in ((grid.columns, ax.xaxis), (grid.index, ax.yaxis)):
        shown = range(0, len(values), -(-len(values) // (7 if axis is ax.xaxis else 13)))
        axis.set_ticks(shown, [f"{values[n]:.3g}" for n in shown])
    for point in () if points is None else points.itertuples():
        x = np.interp(point.beta, grid.columns, range(grid.shape[1]))
        y = np.interp(point.gamma, grid.index, range(grid.shape[0]))
        style: dict[str, Any] = {"color": "white", "weight": "bold", "path_effects": _OUTLINE}
        ax.text(x, y, point_label(point.point), ha="center", va="center_baseline", **style)
    return image


def split(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The grid's rows, and those that mark points."""
    return table[table.point.isna()], table[table.point.notna()]


def budget(rows: pd.DataFrame) -> str:
    return f"within {int(rows.budget.iloc[0]):,} steps"


def share_label(rows: pd.DataFrame) -> str:
    return f"share of {int(rows.chains.iloc[0])} chains"


def _limit(ax: Axes, rows: pd.DataFrame) -> None:
    gammas = np.unique(rows.gamma)
    limits = rows.groupby("beta").limit.first().to_numpy()
    heights = np.where(np.isnan(limits), len(gammas), np.searchsorted(gammas, limits)) - 0.5
    edges = np.arange(len(limits) + 1) - 0.5
    ax.stairs(heights, edges, baseline=None, color="white", linestyle="--", linewidth=1.1)
    ax.set(xlim=edges[[0, -1]], ylim=(-0.5, len(gammas) - 0.5))


def three_landscapes(table: pd.DataFrame) -> Figure:
    grid, points = split(table)
    figure, axes = panels(1, 3, PAGE, 2.7, sharey=True)
    titles = {
        "code-state": "(a) any code state",
        "none": "(b) target, not decoded",
        "two-vote": "(c) target, two-vote",
    }
    for ax, (decoder, title) in zip(axes, titles.items(), strict=True):
        rows = grid[grid.decoder == decoder]
        image = landscape(ax, rows, points)
        _limit(ax, grid[grid.decoder == "code-state"])
        ax.set(title=f"{title}\n{budget(rows)}", xlabel="β")
    axes[0].set_ylabel("γ")
    figure.colorbar(image, ax=axes, label=share_label(grid), pad=0.015)
    return figure


def by_decoder(table: pd.DataFrame) -> Figure:
    grid, points = split(table)
    groups = grid.groupby("decoder")
    columns = min(3, len(groups))
    lines = -(-len(groups) // columns)
    figure, axes = panels(lines, columns, PAGE, 2.3 * lines + 0.2)
    for ax, (decoder, rows) in zip(axes, groups, strict=False):
        image = landscape(ax, rows, points)
        ax.set(title=f"{decoder}\n{budget(rows)}", xlabel="β", ylabel="γ")
    for ax in axes[len(groups) :]:
        ax.set_axis_off()
    figure.colorbar(
        image, ax=axes, label=f"{share_label(grid)} that reach the target", pad=0.015, aspect=30
    )
    return figure
