"""Figures of the routes to hardware for sparse and three-body problems."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from paritylab.plotting import style
from paritylab.plotting.style import PAGE, panels
from paritylab.studies.annealing.route_styles import (
    CONTROLS,
    family_title,
    mark_bounds,
    mark_uncoupled,
    route_style,
)

_ON_THE_MAP = {"parity": "grid", "zephyr": "zephyr-sparse"}
_PLAIN = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1.5}
_IDEAL = {"label": "layout with ideal checks (a bound)", "linestyle": "-."}


def _families(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    for key, rows in table.groupby(["problems", "K", "terms"], sort=False):
        yield family_title(*key), rows


def _sparse_style(route: str) -> dict[str, object]:
    return route_style(route) | (_IDEAL if route == "parity" else {})


def _sweeps_axis(ax: Axes, lengths: np.ndarray) -> None:
    ax.set_xscale("log")
    ax.set_xticks(lengths, list(map(str, lengths)))
    ax.tick_params(axis="x", which="minor", bottom=False)
    ax.set_xlabel("sweeps")


def _cell(ax: Axes, x: int, y: int, rows: pd.DataFrame) -> Patch:
    """Draw one cell of the map, and return its entry for the legend."""
    best = rows.loc[rows.success.idxmax()]
    own = route_style(_ON_THE_MAP.get(best.route, best.route))
    own = own if best.winner else {"color": "0.45", "label": "no route is shown to be the best"}
    colour = to_rgba(own["color"], 0.55)
    ax.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, edgecolor="white"))
    if not (rows.over_no_annealer_low > 0).any():
        ax.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fill=False, hatch="////", color="white"))
    marks = ["★"] if (rows.over_search_alone_low > 0).any() else []
    marks += ["uncoupled"] if best.uncoupled else []
    text = " ".join([f"{best.success:.2f}", *marks])
    ax.text(x, y, text, ha="center", va="center", bbox=_PLAIN, fontsize=7)
    return Patch(facecolor=colour, label=own["label"].replace(", own graph", ": minor embedding"))


def winners(table: pd.DataFrame) -> Figure:
    families = list(_families(table))
    lengths = np.unique(table.sweeps)
    figure, (ax,) = panels(1, 1, PAGE, 0.36 * len(families) + 1.6)
    entries = {}
    names = []
    alone = len(lengths) + np.array([0.4, 1.4])
    for y, (title, rows) in enumerate(families):
        first = rows.iloc[0]
        names.append(f"{title}:  {first.terms / first.K:g}")
        for x, sweeps in enumerate(lengths):
            if len(own := rows[rows.sweeps == sweeps]):
                entry = _cell(ax, x, y, own)
                entries[entry.get_label()] = entry
        for place, value in zip(alone, (first.no_annealer, first.search_alone), strict=True):
            ax.add_patch(
                Rectangle((place - 0.5, y - 0.5), 1, 1, facecolor="0.9", edgecolor="white")
            )
            ax.text(place, y, f"{value:.2f}", ha="center", va="center")
    labels = [*(f"{n:,}" for n in lengths), "simple\nrecipe", "search\non $J$"]
    ax.set_xticks([*range(len(lengths)), *alone], labels)
    ax.set_yticks(range(len(names)), names)
    ax.set(
        xlim=(-0.5, alone[-1] + 0.5), ylim=(-0.5, len(names) - 0.5), ylabel="terms for each spin"
    )
    ax.set(
        title="the highest success probability of any route",
        xlabel="sweeps of an anneal, or no annealer",
    )
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    behind = "no route is shown to beat the best simple recipe"
    hatched = Patch(facecolor="0.6", edgecolor="white", hatch="////", label=behind)
    figure.legend(handles=[*entries.values(), hatched], loc="outside lower center", ncols=3)
    return figure


def _family_panels(table: pd.DataFrame) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    families = list(_families(table))
    columns = len(families) if len(families) <= 4 else 3
    lines = -(-len(families) // columns)
    figure, axes = panels(lines, columns, PAGE, 2.2 * lines + 0.7, sharey=True)
    for ax in axes[len(families) :]:
        ax.set_axis_off()
    for ax, (title, _) in zip(axes, families, strict=False):
        ax.set(title=title, ylim=(-0.02, 1.02))
    for ax in axes[::columns]:
        ax.set_ylabel("success probability")
    return figure, [(ax, rows) for ax, (_, rows) in zip(axes, families, strict=False)]


def routes(table: pd.DataFrame) -> Figure:
    figure, parts = _family_panels(table[table.method == "path-integral"])
    for ax, part in parts:
        for route, rows in part.groupby("route", sort=False):
            if route in CONTROLS:
                ax.plot(rows.sweeps, rows.success, **route_style(route), markersize=0)
                ax.fill_between(rows.sweeps, rows.low, rows.high, color="0.93", linewidth=0)
            else:
                style.with_bars(ax, rows, "sweeps", "success", **_sparse_style(route))
                mark_uncoupled(ax, rows, rows.sweeps, "success")
        _sweeps_axis(ax, np.unique(part.sweeps))
    style.shared_legend(figure, 3)
    return figure


def dynamics(table: pd.DataFrame) -> Figure:
    figure, parts = _family_panels(table[~table.route.isin(list(CONTROLS))])
    for ax, part in parts:
        for route, rows in part.groupby("route", sort=False):
            style.with_bars(ax, rows, np.arange(len(rows)), "success", **_sparse_style(route))
            mark_uncoupled(ax, rows, np.arange(len(rows)), "success")
        ax.set_xticks(range(part.method.nunique()), part.method.unique(), rotation=20)
        ax.margins(x=0.15)
    style.shared_legend(figure, 3)
    return figure


def times(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 1, PAGE, 4.8, sharex=True)
    families, every = list(_families(table)), list(table.route.unique())
    for n, (_, part) in enumerate(families):
        for route, rows in part.groupby("route", sort=False):
            place = np.array([n + 0.7 * (every.index(route) / len(every) - 0.5)])
            own = _sparse_style(route) | {"linestyle": "none"}
            for ax, name in zip(axes, ("time_to_solution", "solved"), strict=True):
                style.with_bars(ax, style.interval_of(rows, name), place, name, **own)
                mark_uncoupled(ax, rows, place, name)
            mark_bounds(axes[0], rows, place, route)
    axes[0].set(yscale="log", ylabel="median time to solution,\nin sweeps")
    axes[1].set(ylim=(-0.02, 1.02), ylabel=f"share solved in {table.reads.iloc[0]} reads")
    axes[1].set_xticks(range(len(families)), [title for title, _ in families])
    style.shared_legend(figure, 3)
    return figure


def questions(table: pd.DataFrame) -> Figure:
    parts = table.groupby("id", sort=False)
    titles = [title for title, _ in _families(table)]
    figure, axes = panels(-(-len(parts) // 3), 3, PAGE, 0.7 * len(parts) + 1.4, sharey=True)
    for ax, (_, part) in zip(axes, parts, strict=False):
        ax.axhline(0, color="black", linewidth=0.6)
        for n, (title, rows) in enumerate(_families(part)):
            own = style.line_style(titles.index(title))
            places = rows.sweeps * 1.12 ** (n - 1)
            style.with_bars(ax, rows, places, "difference", label=title, **own)
            mark_uncoupled(ax, rows, places, "difference")
        ax.set_title(part.title.iloc[0].replace(" − ", "\n− ").replace(", ", ",\n"))
        _sweeps_axis(ax, np.unique(part.sweeps))
    for ax in axes[len(parts) :]:
        ax.set_axis_off()
    figure.supylabel("difference in success probability")
    style.shared_legend(figure, 3)
    return figure


_WORK_PANELS = {
    "routes that hardware can run": ("grid", "parity-zephyr", "zephyr-reduced", "random-starts"),
    "yardsticks": ("parity", "none", "no-annealer", "random-starts"),
}


def work(table: pd.DataFrame) -> Figure:
    """Draw success against the measured time if the table has it, and else against the descents."""
    column = "microseconds" if "microseconds" in table else "descents"
    figure, axes = panels(1, 2, PAGE, 3.6, sharex=True, sharey=True)
    for ax, (title, shown) in zip(axes, _WORK_PANELS.items(), strict=True):
        part = table[table.route.isin(shown)]
        for (route, first), rows in part.groupby(["route", "first_decoder"], sort=False):
            own = _sparse_style(route) | {"linestyle": "-"}
            if first == "bit-flip":
                own |= {"linestyle": ":", "label": None, "mfc": "white"}
            style.with_bars(ax, rows, column, "success", **own)
            mark_uncoupled(ax, rows, rows[column], "success")
        ax.set(title=title, ylim=(-0.02, 1.02))
    axes[0].plot([], [], ":", color="0.3", label="bit-flip in place of nearest")
    axes[0].set_ylabel(f"success probability,\n{next(_families(table))[0]}")
    for ax in axes:
        if column == "descents":
            ax.set_xscale("symlog", linthresh=1, linscale=0.5)
            ax.set_xticks(ticks := np.unique(table.descents), list(map(str, ticks)))
            ax.set(xlabel="descents for one read", xlim=(-0.3, 1.4 * ticks[-1]))
        else:
            ax.set(xscale="log", xlabel="classical CPU time for one read, in µs")
    style.shared_legend(figure, 3)
    return figure
