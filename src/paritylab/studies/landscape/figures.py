"""The couplings, and the decoders' landscapes."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paritylab.plotting.landscapes import budget, landscape, share_label, split
from paritylab.plotting.matrices import show_couplings
from paritylab.plotting.style import COLUMN, PAGE, panels
from paritylab.studies.landscape.settings import CODE_STATE


def couplings(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(1, 1, COLUMN, 2.7)
    show_couplings(figure, ax, table)
    return figure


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
        CODE_STATE: "(a) any code state",
        "none": "(b) target, not decoded",
    }
    titles |= {name: f"(c) target, {name}" for name in set(grid.decoder) - titles.keys()}
    for ax, (decoder, title) in zip(axes, titles.items(), strict=True):
        rows = grid[grid.decoder == decoder]
        image = landscape(ax, rows, points)
        _limit(ax, grid[grid.decoder == CODE_STATE])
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
