"""Draw each qubit's readout error rates on the layout."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from paritylab.encodings.layout import Layout
from paritylab.plotting import style
from paritylab.plotting.layouts import RATE_COLOURS, is_drawable, show_in_colours, size_for

_TITLES = {"flip_0_to_1": "0 read as 1", "flip_1_to_0": "1 read as 0"}
_MARKS = {"dead": "X", "stuck": "s"}


def _mark_faults(ax: Axes, places: np.ndarray, flags: pd.Series, size: float) -> None:
    for flag, marker in _MARKS.items():
        if (flags == flag).any():
            x, y = places[flags == flag].T
            ax.scatter(x, y, size, style.BLUE, marker=marker, label=flag, edgecolor="w", zorder=5)


def qubit_rates(layout: Layout, table: pd.DataFrame) -> Figure:
    """Draw a table of ``qubit_errors``. A layout that is too large is drawn as a row of points."""
    is_drawn = is_drawable(layout)
    width, height = size_for(layout) if is_drawn else (style.PAGE / 2, 2.6)
    is_wide = width > style.PAGE
    rows, columns = (2, 1) if is_wide else (1, 2)
    figure, axes = style.panels(rows, columns, columns * width, rows * height + 0.3)
    most = np.nanmax([*table.loc[table.flag == "", list(_TITLES)].to_numpy().ravel(), 0.01])
    scale = ScalarMappable(Normalize(0, most), colormaps[RATE_COLOURS].with_extremes(bad="0.85"))
    for ax, (name, title) in zip(axes, _TITLES.items(), strict=True):
        ax.set_title(title)
        if is_drawn:
            places = show_in_colours(ax, layout, scale.to_rgba(table[name].to_numpy()))
            _mark_faults(ax, places + np.array([0.3, -0.3]), table.flag, 60)
        else:
            places = np.column_stack([np.arange(layout.size), table[name]])
            ax.scatter(places[:, 0], places[:, 1], 4, color=style.GREY)
            ax.set(xlabel="qubit", ylabel="error rate", ylim=(-0.02, 1.02))
            _mark_faults(ax, places, table.flag, 25)
    if is_drawn:
        shrink = min(0.8, 4 / (rows * height))
        figure.colorbar(scale, ax=list(axes), label="error rate", shrink=shrink, extend="max")
    if (table.flag != "").any():
        style.shared_legend(figure, 2)
    return figure
