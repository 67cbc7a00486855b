"""Drawings of the codes, from tables of points and segments."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from paritylab.plotting import style

_SPIN = {
    "marker": "o",
    "markersize": 15,
    "markeredgecolor": "0.2",
    "markeredgewidth": 0.5,
    "zorder": 3,
}
_BAND = {"linewidth": 21, "alpha": 0.3, "solid_capstyle": "round"}
_LOOKS: dict[str, dict[str, Any]] = {
    "logical spin": {**_SPIN, "color": "#F0E442"},
    "physical spin": {**_SPIN, "color": "#A9D8F3"},
    "fixed spin": {**_SPIN, "color": "0.85", "marker": "s", "markersize": 13},
    "plaquette": {"marker": "o", "markersize": 4, "color": style.RED, "zorder": 3},
    "check": {"color": "0.75", "linewidth": 0.5},
    "logical line": {"color": style.BLUE, "linestyle": ":", "linewidth": 2.2},
    "original layout": {"color": style.RED, "linestyle": "--"},
    "coupling": {"color": "black", "linewidth": 0.8},
    "penalty": {"color": style.RED, "linestyle": "--", "linewidth": 0.8},
    "logical group": {**_BAND, "color": style.ORANGE},
    "replica": {**_BAND, "color": style.GREEN},
}


def drawing(table: pd.DataFrame) -> Figure:
    wide, tall = np.ptp(table.x) + 1.2, np.ptp(table.y) + 1.2
    width = style.PAGE if wide > 2 * tall else 4.8 if wide > 6 else style.COLUMN
    figure, (ax,) = style.panels(1, 1, width, width * tall / wide + 0.55)
    for kind, rows in table.groupby("kind", sort=False):
        look = _LOOKS[str(kind)]
        if "marker" in look:
            ax.plot(rows.x, rows.y, linestyle="", label=kind, **look)
            for row in rows.dropna(subset="label").itertuples():
                ax.text(row.x, row.y, row.label, ha="center", va="center_baseline", size=6.5)
        else:
            gap = np.full(len(rows), np.nan)
            x, y = (np.column_stack([rows[a], rows[f"{a}2"], gap]).ravel() for a in "xy")
            ax.plot(x, y, label=None if kind == "check" else kind, **look)
    ax.set(
        aspect="equal",
        xlim=(table.x.min() - 0.6, table.x.max() + 0.6),
        ylim=(table.y.min() - 0.6, table.y.max() + 0.6),
    )
    ax.set_axis_off()
    legend = figure.legend(
        loc="outside lower center", ncols={style.COLUMN: 2, 4.8: 3}.get(width, 4)
    )
    for line in legend.get_lines():
        line.set(markersize=min(line.get_markersize(), 7), linewidth=min(line.get_linewidth(), 6))
    return figure
