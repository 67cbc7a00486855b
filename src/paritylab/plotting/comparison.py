"""Draw the figure of ``paritylab compare --report``."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from paritylab.plotting import style

_LABELS = {"hit": "success probability", "valid": "share of valid states"}


def decoder_bars(table: pd.DataFrame, measure: str, control: str) -> Figure:
    """Draw each decoder's share beside its time. The row ``control`` is grey."""
    figure, (left, right) = style.panels(
        1, 2, style.PAGE, 0.24 * len(table) + 0.8, sharey=True, width_ratios=[2, 1]
    )
    shares = table[measure]
    places = np.arange(len(table))
    bars = np.nan_to_num([shares - table[f"{measure}_low"], table[f"{measure}_high"] - shares])
    colours = [style.GREY if name == control else style.BLUE for name in table.index]
    left.barh(places, shares, 0.7, xerr=bars.clip(0), color=colours, error_kw={"elinewidth": 0.8})
    left.set_yticks(places, [name[:40] for name in table.index], parse_math=False)
    left.set(xlabel=_LABELS[measure], xlim=(0, None), ylim=(len(table) - 0.5, -0.5))
    left.xaxis.set_major_formatter(PercentFormatter(1))
    right.scatter(table.microseconds.clip(lower=1e-3), places, color=colours)
    right.set(xscale="log", xlabel="CPU time for a shot, in µs")
    right.grid(axis="y", color="0.92")
    right.set_axisbelow(True)
    return figure
