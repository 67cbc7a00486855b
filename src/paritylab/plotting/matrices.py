"""Panels that show a matrix."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from paritylab.plotting.style import SIGNED


def as_matrix(rows: pd.DataFrame) -> np.ndarray:
    i, j = (rows[name].to_numpy(int) - 1 for name in ("row", "column"))
    matrix = np.full((i.max() + 1, j.max() + 1), np.nan)
    matrix[i, j] = rows.value
    return matrix


def show_matrix(ax: Axes, matrix: np.ndarray, low: float = -1, high: float = 1) -> AxesImage:
    extent = (0.5, matrix.shape[1] + 0.5, matrix.shape[0] + 0.5, 0.5)
    image = ax.imshow(
        matrix, cmap=SIGNED, vmin=low, vmax=high, extent=extent, interpolation="nearest"
    )
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(7, integer=True))
    if len(matrix) == 1:
        ax.set_yticks([])
    return image


def show_couplings(figure: Figure, ax: Axes, table: pd.DataFrame, **bar: Any) -> None:
    matrix = as_matrix(table[table.panel == "couplings"])
    largest = np.abs(matrix).max() or 1
    label = "$J_{ij}$" + (", with $h_i$ on the diagonal" if matrix.diagonal().any() else "")
    figure.colorbar(show_matrix(ax, matrix, -largest, largest), ax=ax, label=label, **bar)
    ax.set(xlabel="$j$", ylabel="$i$")
