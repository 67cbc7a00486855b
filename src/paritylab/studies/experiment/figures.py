"""Draw the experiment's success against one setting, and its threshold plot."""

import math
from collections.abc import Sequence
from textwrap import fill, shorten
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paritylab.plotting import style

MOST_PANELS = 24
_CONTROL = "no device"
_MEASURES = {"hit": "share of hits", "valid": "share of valid states"}


def _plain(text: object, width: int = 40) -> str:
    """Keep a user's text from being read as a formula, and wrap it."""
    lines = fill(shorten(str(text), 4 * width, placeholder="…") or str(text)[:width], width)
    return lines.replace("$", r"\$")


def _grid(count: int, **shared: Any) -> tuple[Figure, Sequence[Axes]]:
    """Make axes for ``count`` panels, or for as many of them as fit on a page."""
    shown = max(1, min(count, MOST_PANELS))
    columns = shown if shown <= 3 else 2 if shown == 4 else 3
    rows = math.ceil(shown / columns)
    width = 1.3 * style.COLUMN if shown == 1 else style.PAGE
    figure, axes = style.panels(rows, columns, width, 0.9 + 2.1 * rows, **shared)
    for unused in axes[shown:]:
        unused.remove()
    if count > shown:
        figure.suptitle(f"The first {shown} of {count:,} panels. The figure's table has them all.")
    if not count:
        style.say(axes[0], "No run has a result.")
    return figure, axes[:shown]


def _side_by_side(ax: Axes, places: pd.Series, every: pd.Series, shift: float) -> pd.Series:
    """Move points by a share of the axis, so that the decoders' bars do not hide each other."""
    if ax.get_xscale() == "log":
        return places * (every.max() / every.min()) ** shift
    return places + shift * (every.max() - every.min())


def _set_axis(ax: Axes, rows: pd.DataFrame, is_numeric: bool) -> None:
    """Name the values along the axis. Numbers that span more than a decade get a log scale."""
    ticks = rows.drop_duplicates("position").sort_values("position")
    places = ticks.position.to_numpy()
    if not is_numeric:
        names = [_plain(value, 16) for value in ticks.value]
        is_crowded = sum(map(len, names)) > 24
        ax.set_xticks(
            places, names, rotation=45 * is_crowded, ha="right" if is_crowded else "center"
        )
        ax.set_xlim(places[0] - 0.5, places[-1] + 0.5)
    elif places[0] > 0 and places[-1] >= 10 * places[0]:
        ax.set_xscale("log")
    if is_numeric and len(places) <= 6:
        ax.set_xticks(places, [f"{place:g}" for place in places])
        ax.minorticks_off()
    ax.set_xlabel(_plain(rows.setting.iloc[0]))


def success(table: pd.DataFrame) -> Figure:
    groups = list(table.fillna({"others": ""}).groupby(["others", "measure"], sort=False))
    figure, axes = _grid(len(groups), sharey=True)
    decoders = list(dict.fromkeys(table.decoder))
    looks = style.line_styles(set(decoders) - {_CONTROL})
    looks[_CONTROL] = {"color": "black", "marker": "_", "linestyle": "--"}
    are_numbers = (pd.to_numeric(table.value, errors="coerce") == table.position).all()
    is_by_decoder = (table.setting == "decoder").all()
    for ax, ((others, measure), rows) in zip(axes, groups, strict=False):
        is_numeric = are_numbers and rows.position.nunique() > 1
        _set_axis(ax, rows, is_numeric)
        for decoder, own in rows.sort_values("position").groupby("decoder", sort=False):
            look = looks[decoder] | {"label": _plain(decoder)}
            shift = (decoders.index(decoder) + 0.5) / len(decoders) - 0.5
            places = own.position
            if is_numeric:
                places = _side_by_side(ax, places, rows.position, 0.06 * shift)
            else:
                look["linestyle"] = "none"  # Nothing lies between two names.
                places = places if is_by_decoder else places + 0.6 * shift
            style.with_bars(ax, own, places, "success", **look)
        ax.set(title=_plain(others, 34) if others else "", ylim=(-0.03, 1.03))
        if ax.get_subplotspec().is_first_col() or table.measure.nunique() > 1:  # type: ignore[union-attr]
            ax.set_ylabel(_MEASURES[measure])
    if not is_by_decoder:
        style.shared_legend(figure, 4 if len(groups) == 1 else 6)
    return figure


def threshold(table: pd.DataFrame) -> Figure:
    failures = table[table.decoder != _CONTROL].fillna({"others": ""})
    failures = failures.assign(
        failure=1 - failures.success, low=1 - failures.high, high=1 - failures.low
    )
    groups = list(failures.groupby("decoder"))
    figure, axes = _grid(len(groups), sharey=True)
    lines = list(dict.fromkeys(failures.others))
    for ax, (decoder, rows) in zip(axes, groups, strict=False):
        for others, own in rows.sort_values("position").groupby("others", sort=False):
            look = style.line_style(lines.index(others))
            is_seen = own.failure > 0
            seen = own.assign(failure=own.failure.where(is_seen, np.nan))
            style.with_bars(ax, seen, "position", "failure", label=_plain(others), **look)
            bounds = own[~is_seen]
            ax.plot(bounds.position, bounds.high, "v", color=look["color"], markerfacecolor="none")
        ax.set(title=_plain(decoder), yscale="log", xlabel="error rate of a spin")
        ax.locator_params(axis="x", nbins=5)
        if ax.get_subplotspec().is_first_col():  # type: ignore[union-attr]
            ax.set_ylabel("failure rate")
    style.shared_legend(figure, 3 if len(groups) == 1 else 5)
    return figure
