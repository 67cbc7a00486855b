"""Figures of the verdict study. A bound is an arrow, which points towards the true value."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.ticker import LogLocator

from paritylab.plotting import style
from paritylab.plotting.style import COLUMN, PAGE, panels

_UNITS = {"flips": "flips", "sweeps": "sweeps", "seconds": "CPU seconds"}
_UNENCODED = {"color": "black", "marker": "*", "linestyle": "--"}
# A bar at the bound, and an arrow from it.
_UP = [(-0.3, 0), (0.3, 0), (0, 0), (0, 1), (-0.25, 0.6), (0, 1), (0.25, 0.6)]
_PEN = [Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO]
_ARROWS: dict[str, dict[str, Any]] = {
    bound: {
        "marker": Path([(x, sign * y) for x, y in _UP], _PEN),
        "markersize": 15,
        "markeredgewidth": 0.7,
        "markerfacecolor": "none",
        "linestyle": "",
    }
    for bound, sign in (("lower", 1), ("upper", -1))
}


def _curve(ax: Axes, rows: pd.DataFrame, shift: float = 0, **look: Any) -> None:
    known = rows[rows.bound.isna()]
    style.with_bars(ax, known, known.K + shift, "value", **look)
    for bound, arrow in _ARROWS.items():
        part = rows[(rows.bound == bound) & rows.value.notna()]
        if len(part):
            ax.plot(part.K + shift, part.value, color=look["color"], gid=bound, **arrow)
    ax.set(xlabel="$K$", yscale="log")


def _legend(figure: Figure, columns: int) -> None:
    """Add a legend with the methods, and with each kind of arrow that the figure has."""
    drawn = {line.get_gid() for ax in figure.axes for line in ax.lines}
    for bound, words in (("lower", "at least this"), ("upper", "at most this")):
        if bound in drawn:
            figure.axes[-1].plot(
                [], [], color="0.3", label=f"too few hits: {words}", **_ARROWS[bound]
            )
    style.shared_legend(figure, columns)


def _methods(ax: Axes, table: pd.DataFrame) -> None:
    looks = style.line_styles(set(table.method) - {"unencoded"}) | {"unencoded": _UNENCODED}
    for n, (name, look) in enumerate(looks.items()):
        rows = table[table.method == name]
        if len(rows):
            qac = (
                {"linestyle": "-.", "markerfacecolor": "white"}
                if rows.family.iloc[0] == "qac"
                else {}
            )
            _curve(ax, rows, 0.07 * (n - len(looks) / 2), label=name, **(look | qac))
    ax.set_xticks(table.K.unique())


def _level(ax: Axes, value: float, **look: Any) -> None:
    usual: dict[str, Any] = {"color": "0.4", "linestyle": ":", "linewidth": 0.8}
    ax.axhline(value, **(usual | look))


def _doubling_ticks(ax: Axes) -> None:
    ax.yaxis.set_major_locator(LogLocator(2))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.minorticks_off()


def costs(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, PAGE, 4.0, sharey=True)
    main, plain = table[table.control == "tuned"], table[table.method == "unencoded"]
    reference = plain[plain.control == "tuned"]
    parts = {
        "parity layout": main[main.family == "parity"],
        "QAC": main[main.family == "qac"],
    }
    for ax, (title, rows) in zip(axes, parts.items(), strict=False):
        _methods(ax, pd.concat([rows, reference]))
        ax.set_title(title)
    _methods(axes[2], table[table.control == "metropolis"])
    axes[2].set_title(
        "Metropolis, in proposals" if table.unit.iloc[0] != "seconds" else "Metropolis"
    )
    axes[0].set_ylabel(f"median {_UNITS[table.unit.iloc[0]]} to the ground state")
    _legend(figure, 4)
    return figure


def speedup(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(1, 1, 4.8, 3.5)
    _methods(ax, table)
    _level(ax, 400, color="black", linestyle="--", label="the paper's 400")
    ax.set_ylim(min(ax.get_ylim()[0], 0.7), max(ax.get_ylim()[1], 600))
    _level(ax, 1)
    ax.set_ylabel(
        f"{_UNITS[table.unit.iloc[0]]} without decoding / with it\n(median over instances)"
    )
    _legend(figure, 4)
    return figure


def controls(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, PAGE, 3.3)
    titles = {"gamma-0": "(a) no penalty, γ = 0", "random": "(b) random readouts, β = γ = 0"}
    for ax, (control, title) in zip(axes, titles.items(), strict=False):
        _methods(ax, table[table.control == control])
        _level(ax, 1)
        ax.set(title=title, ylabel="flips, over those of the tuned method")
    _doubling_ticks(axes[0])
    _methods(axes[2], table[table.control == "unsampled"])
    axes[2].set(title="(c) no sampling: decode −sign(J)", yscale="linear", ylim=(-0.03, 1.03))
    axes[2].set_ylabel("share of instances solved")
    _legend(figure, 5)
    return figure


def rounds(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, PAGE, 3.0)
    labels = {
        "code state": "share of estimates that are code states",
        "target": "share that are the target",
    }
    for ax, (quantity, label) in zip(axes, labels.items(), strict=False):
        for n, (K, rows) in enumerate(table[table.quantity == quantity].groupby("K")):
            style.with_bars(ax, rows, "rounds", "value", label=f"$K$ = {K}", **style.line_style(n))
        ax.set(xlabel="$n$", ylabel=label, xticks=table.rounds.dropna().unique())
    rows = table[table.quantity == "needed"]
    style.with_bars(axes[2], rows, "K", "value", color="black", marker="o")
    axes[2].set(xlabel="$K$", ylabel="mean $n$ of the first code state", xticks=rows.K)
    _legend(figure, 8)
    return figure


def spread(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(1, 1, COLUMN, 2.9)
    _methods(ax, table)
    _doubling_ticks(ax)
    ax.set_ylabel("flips: upper quartile over instances\n/ lower quartile")
    _legend(figure, 2)
    return figure


def unencoded(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, PAGE, 3.9, sharey=True)
    for ax, (unit, name) in zip(axes, _UNITS.items(), strict=True):
        _methods(ax, table[table.unit == unit])
        _level(ax, 1, color="black", linestyle="--")
        ax.set_title(f"in {name}")
    axes[0].set_ylabel("cost over that of the unencoded chain\n(median over instances)")
    _legend(figure, 4)
    return figure
