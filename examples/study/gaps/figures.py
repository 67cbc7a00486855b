"""Its one figure."""

import pandas as pd
from matplotlib.figure import Figure

from paritylab.plotting import style


def mean_gap(table: pd.DataFrame) -> Figure:
    figure, (ax,) = style.panels(1, 1, style.COLUMN, 2.4)
    style.with_bars(ax, table, "K", "value", **style.line_style(0))
    ax.set(xlabel="$K$", ylabel="mean gap", xticks=table.K)
    return figure
