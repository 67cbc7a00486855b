"""Figures of the verdict study. An open triangle is a bound, and points to the true value."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from paritylab.plotting import style
from paritylab.plotting.style import COLUMN, PAGE, panels

_UNITS = {"flips": "flips", "seconds": "CPU seconds"}
_UNENCODED = {"color": "black", "marker": "*", "linestyle": "--"}


def _curve(ax: Axes, rows: pd.DataFrame, shift: float = 0, **look: Any) -> None:
    known = rows[rows.bound.isna()]
    style.with_bars(ax, known, known.K + shift, "value", **look)
    for bound, marker in (("lower", "^"), ("upper", "v")):
        part = rows[rows.bound == bound]
        ax.plot(
            part.K + shift,
            part.value,
            marker,
            color=look["color"],
            markerfacecolor="none",
            markeredgewidth=0.7,
        )
    ax.set(xlabel="$K$", yscale="log")


def _methods(ax: Axes, table: pd.DataFrame) -> None:
    looks = style.looks(set(table.method) - {"unencoded"}) | {"unencoded": _UNENCODED}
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
    axes[2].set_title("Metropolis, in proposals" if table.unit.iloc[0] == "flips" else "Metropolis")
    axes[0].set_ylabel(f"median {_UNITS[table.unit.iloc[0]]} to the ground state, at 99%")
    style.shared_legend(figure, 4)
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
    style.shared_legend(figure, 4)
    return figure


def controls(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, PAGE, 3.3)
    titles = {"gamma-0": "(a) no constraints, γ = 0", "random": "(b) random readouts, β = γ = 0"}
    for ax, (control, title) in zip(axes, titles.items(), strict=False):
        _methods(ax, table[table.control == control])
        _level(ax, 1)
        ax.set(title=title, ylabel="flips, over those of the tuned method")
    _doubling_ticks(axes[0])
    _methods(axes[2], table[table.control == "unsampled"])
    axes[2].set(title="(c) no sampling: decode −sign(J)", yscale="linear", ylim=(-0.03, 1.03))
    axes[2].set_ylabel("share of instances solved")
    style.shared_legend(figure, 7)
    return figure


def rounds(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, PAGE, 3.0)
    labels = {
        "code state": "share of estimates that are code states",
        "target": "share that are the target",
    }
    for ax, (quantity, label) in zip(axes, labels.items(), strict=False):
        for n, (K, rows) in enumerate(table[table.quantity == quantity].groupby("K")):
            style.with_bars(ax, rows, "rounds", "value", label=f"$K$ = {K}", **style.look(n))
        ax.set(xlabel="$n$", ylabel=label, xticks=table.rounds.dropna().unique())
    rows = table[table.quantity == "needed"]
    style.with_bars(axes[2], rows, "K", "value", color="black", marker="o")
    axes[2].set(xlabel="$K$", ylabel="mean $n$ of the first code state", xticks=rows.K)
    style.shared_legend(figure, 8)
    return figure


def spread(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(1, 1, COLUMN, 2.9)
    _methods(ax, table)
    _doubling_ticks(ax)
    ax.set_ylabel("flips: upper quartile over instances\n/ lower quartile")
    style.shared_legend(figure, 2)
    return figure


def unencoded(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, PAGE, 3.7, sharey=True)
    for ax, (unit, name) in zip(axes, _UNITS.items(), strict=True):
        _methods(ax, table[table.unit == unit])
        _level(ax, 1, color="black", linestyle="--")
        ax.set_title(f"in {name}")
    axes[0].set_ylabel("cost over that of the unencoded chain\n(median over instances)")
    style.shared_legend(figure, 4)
    return figure
