"""One style for every figure: journal widths, and colours for colour-blind readers too."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from itertools import cycle
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

COLUMN, PAGE = 3.4, 7.0  # Inches.
# Okabe and Ito's palette, with three of Tol's.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PINK, GREY = "#56B4E9", "#CC79A7", "#8C8C8C"
INDIGO, OLIVE, WINE = "#332288", "#999933", "#882255"
COLOURS = (BLUE, ORANGE, GREEN, RED, SKY, PINK, INDIGO, OLIVE, GREY, WINE)
MARKERS = "osDXdP<*>hp8"
PROBABILITY = "viridis"
SIGNED = LinearSegmentedColormap.from_list("signed", [BLUE, "white", ORANGE]).with_extremes(
    bad="#EDEDED"
)
_KNOWN = (
    "two-vote", "iterated", "bit-flip", "best-line", "bp", "nearest", "spanning-tree", "mvd",
    "none", "weighted-mvd", "energy-minimisation", "best-replica", "majority-vote",
)  # fmt: skip


def journal_style() -> AbstractContextManager[None]:
    sizes = dict.fromkeys(("font.size", "axes.labelsize", "axes.titlesize", "figure.titlesize"), 8)
    sizes |= dict.fromkeys(("xtick.labelsize", "ytick.labelsize", "legend.fontsize"), 7)
    own = {
        "font.family": "DejaVu Sans",
        "figure.labelsize": 8,
        "legend.frameon": False,
        "legend.title_fontsize": 7,
        "lines.linewidth": 1.0,
        "lines.markersize": 3.5,
        "axes.linewidth": 0.6,
        "pdf.fonttype": 42,
        "savefig.dpi": 200,
        **{f"{axis}tick.major.size": 2.5 for axis in "xy"},
        **{f"{axis}tick.minor.size": 1.5 for axis in "xy"},
        **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
    }
    theme: Any = {**sns.axes_style("ticks"), **sns.plotting_context("paper"), **sizes, **own}
    del theme["image.cmap"]
    return mpl.rc_context(theme)


def canvas(width: float, height: float) -> Figure:
    figure = Figure((width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def panels(
    rows: int, columns: int, width: float, height: float, **shared: Any
) -> tuple[Figure, Any]:
    """Make a figure with a grid of axes, and return the axes as a flat array."""
    figure = canvas(width, height)
    return figure, figure.subplots(rows, columns, squeeze=False, **shared).ravel()


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def line_styles(names: Iterable[str]) -> dict[str, dict[str, Any]]:
    """Give each decoder a colour and a marker, which are the same in every figure."""
    present = set(names)
    known = {name: line_style(n) for n, name in enumerate(_KNOWN) if name in present}
    if "lowest-energy" in present:  # The next colour in turn would be that of best-line.
        known["lowest-energy"] = {"color": WINE, "marker": "v"}
    others = zip(sorted(present - known.keys()), cycle(MARKERS[::-1]), strict=False)
    return known | {name: {"color": "black", "marker": m, "linestyle": ":"} for name, m in others}


def with_bars(ax: Axes, rows: pd.DataFrame, x: Any, y: str, **style: Any) -> None:
    """Plot column ``y`` with bars from ``low`` to ``high``. An open interval gets an arrow."""
    below, above = (rows[y] - rows.low).clip(lower=0), (rows.high - rows[y]).clip(lower=0)
    bars = np.nan_to_num([below, above], posinf=0)
    places = rows[x] if isinstance(x, str) else x
    ax.errorbar(places, rows[y], bars, elinewidth=0.6, **style)
    unbounded = np.isinf(above)
    if unbounded.any():
        start = rows[y][unbounded]
        arrows: dict[str, Any] = {"fmt": "none", "lolims": True, "elinewidth": 0.6, "capsize": 1.2}
        ax.errorbar(places[unbounded], start, start.abs(), color=style["color"], **arrows)


def interval_of(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """Copy the interval of this column to ``low`` and ``high``, for ``with_bars``."""
    return rows.assign(low=rows[f"{name}_low"], high=rows[f"{name}_high"])


def shared_legend(figure: Figure, columns: int) -> None:
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def say(ax: Axes, message: str) -> None:
    """Fill a panel that has no data with the reason."""
    ax.text(0.5, 0.5, message, ha="center", va="center", transform=ax.transAxes, color="0.3")
    ax.set(xticks=[], yticks=[])


def point_label(name: str) -> str:
    return name.replace("-prime", "′")


def point_title(table: pd.DataFrame) -> str:
    row = table.dropna(subset="point").iloc[0]
    return f"{point_label(row.point)}: β = {row.beta:g}, γ = {row.gamma:g}"
