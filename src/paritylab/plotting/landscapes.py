"""Draw success over the (β, γ) plane. Cells are evenly spaced, and the ticks give their values."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from paritylab.plotting.style import PROBABILITY, point_label

_OUTLINE = [patheffects.withStroke(linewidth=1.8, foreground="black")]


def landscape(
    ax: Axes,
    rows: pd.DataFrame,
    points: pd.DataFrame | None = None,
    column: str = "success",
    colours: dict[str, Any] | None = None,
) -> AxesImage:
    """Draw one column as a map.

    Without ``colours`` for ``imshow``, it is shown as a probability.
    """
    grid = rows.pivot(index="gamma", columns="beta", values=column)
    colours = colours or {"cmap": PROBABILITY, "vmin": 0, "vmax": 1}
    image = ax.imshow(grid, origin="lower", aspect="auto", interpolation="nearest", **colours)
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
    """Separate the rows of the grid from the rows that mark points."""
    return table[table.point.isna()], table[table.point.notna()]


def budget(rows: pd.DataFrame) -> str:
    return f"within {int(rows.budget.iloc[0]):,} steps"


def share_label(rows: pd.DataFrame) -> str:
    return f"share of {int(rows.chains.iloc[0])} chains"
