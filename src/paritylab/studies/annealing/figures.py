"""Figures of the annealing study on dense problems, and on a user's own."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paritylab.plotting import style
from paritylab.plotting.style import PAGE, panels
from paritylab.statistics import intervals
from paritylab.studies.annealing.route_styles import (
    CONTROLS,
    NAMES,
    mark_bounds,
    mark_uncoupled,
    route_style,
)

_HELP = {
    "blind": "decoder does not use J",
    "sees J": "decoder may use J",
    "descends": "with descent",
}
_REGIMES = {
    "free": "free penalty",
    "in range": "one range",
    "with errors": "one range, control errors",
    "hardware": "a device's ranges",
}


def success(table: pd.DataFrame) -> Figure:
    """Draw success against K, with a row for each kind of help and a column for each regime."""
    figure, axes = panels(3, 4, PAGE, 6.2, sharex=True, sharey=True)
    for ax, (kind, regime) in zip(axes, ((k, r) for k in _HELP for r in _REGIMES), strict=True):
        part = table[table.reference & (table.help == kind) & (table.regime == regime)]
        for route, rows in part.groupby("route", sort=False):
            style.with_bars(ax, rows, "K", "success", **route_style(route))
            mark_uncoupled(ax, rows, rows.K, "success")
        ax.set(
            title=f"{_REGIMES[regime]}\n{_HELP[kind]}", xticks=table.K.unique(), ylim=(-0.02, 1.02)
        )
    figure.supylabel("success probability")
    for ax in axes[-4:]:
        ax.set_xlabel("logical spins $K$")
    style.shared_legend(figure, 4)
    return figure


def sweeps(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, PAGE, 4.8, sharex=True, sharey="row")
    for n, regime in enumerate(("free", "hardware")):
        part = table[(table.help == "blind") & (table.regime == regime)]
        for route, rows in part.groupby("route", sort=False):
            times = style.interval_of(rows, "time_to_solution")
            style.with_bars(axes[n], times, "K", "time_to_solution", **route_style(route))
            mark_bounds(axes[n], rows, rows.K, route)
            mark_uncoupled(axes[n], rows, rows.K, "time_to_solution")
            style.with_bars(
                axes[n + 2], style.interval_of(rows, "solved"), "K", "solved", **route_style(route)
            )
        axes[n].set(title=_REGIMES[regime], yscale="log")
        axes[n + 2].set(xlabel="logical spins $K$", xticks=table.K.unique(), ylim=(-0.02, 1.02))
    axes[0].set_ylabel("median time to solution,\nin sweeps")
    axes[2].set_ylabel(f"share of instances\nsolved in {table.reads.iloc[0]} reads")
    style.shared_legend(figure, 5)
    return figure


def choices(table: pd.DataFrame) -> Figure:
    rows = table[table.regime == "hardware"]
    figure, axes = panels(3, 1, PAGE, 0.66 * rows.route.nunique() + 1.4, sharex=True)
    for ax, (kind, title) in zip(axes, _HELP.items(), strict=True):
        part = rows[rows.help == kind]
        bars = np.array([part.success - part.low, part.high - part.success]).clip(0)
        colours = [route_style(route)["color"] for route in part.route]
        ax.barh(
            range(len(part)),
            part.success,
            0.7,
            xerr=bars,
            color=colours,
            error_kw={"elinewidth": 0.6},
        )
        names = []
        for row in part.itertuples():
            qubits = "" if row.route in CONTROLS else f", {row.qubits} qubits"
            penalty = "" if row.route in ("none", *CONTROLS) else f", c = {row.penalty:g}"
            penalty += " (uncoupled)" if row.uncoupled else ""
            names.append(f"{NAMES[row.route]}{qubits}{penalty}: {row.decoder}")
        ax.set_yticks(range(len(part)), names)
        ax.set(title=title, xlim=(0, 1))
        ax.invert_yaxis()
    axes[-1].set_xlabel(f"success probability, at $K$ = {table.K.iloc[0]}")
    return figure


def _penalty_axis(ax: Axes, penalties: np.ndarray) -> None:
    ax.set_xticks(
        range(len(penalties)), [f"{c:g}" for c in penalties], rotation=90 * (len(penalties) > 8)
    )
    ax.set_xlabel("penalty $c$, in $C = cB$")


def penalties(table: pd.DataFrame) -> Figure:
    sizes = sorted({table.K.min(), table.K.max()})
    values = np.unique(table.penalty)
    figure, axes = panels(len(sizes), 2, PAGE, 2.4 * len(sizes) + 0.9)
    for left, right, K in zip(axes[::2], axes[1::2], sizes, strict=True):
        part = table[table.K == K].assign(place=lambda rows: values.searchsorted(rows.penalty))
        parity = part[part.encoding == "parity"]
        for name, own in style.line_styles(parity.decoder).items():
            style.with_bars(
                left, parity[parity.decoder == name], "place", "success", label=name, **own
            )
        for encoding, rows in part[part.encoding != "parity"].groupby("encoding", sort=False):
            own = route_style(encoding) if encoding in NAMES else {"label": encoding}
            own |= {"marker": "v"} if encoding == "zephyr-sparse" else {}
            style.with_bars(right, rows, "place", "success", **own, linestyle="--", mfc="white")
        left.set(title=f"parity layout, $K$ = {K}", ylabel="success probability")
        right.set_title(f"the others, by majority vote, $K$ = {K}")
    for ax in axes:
        _penalty_axis(ax, values)
    style.shared_legend(figure, 5)
    return figure


def question(table: pd.DataFrame) -> Figure:
    """Draw a panel for each claim. Grey lines are conditions under which it is not judged."""
    parts = table.groupby("title", sort=False)
    columns = min(3, len(parts))
    lines = -(-len(parts) // columns)
    figure, axes = panels(lines, columns, PAGE, 2.1 * lines + 0.5, sharey=True)
    for ax, (title, part) in zip(axes, parts, strict=False):
        ax.axhline(0, color="black", linewidth=0.6)
        for _, rows in part[~part.reference].groupby(["schedule", "millikelvin", "sweeps"]):
            other = "other run lengths, schedules or temperatures"
            ax.plot(rows.K, rows.difference, color="0.75", linewidth=0.6, label=other)
        judged = part[part.reference]
        label = f"{judged.schedule.iloc[0]} schedule, {judged.millikelvin.iloc[0]:g} mK"
        style.with_bars(ax, judged, "K", "difference", label=label, zorder=5, **style.line_style(0))
        mark_uncoupled(ax, judged, judged.K, "difference")
        ax.set(
            title=f"{title}\n{judged.sweeps.iloc[0]} sweeps",
            xlabel="logical spins $K$",
            xticks=table.K.unique(),
        )
    for ax in axes[::columns]:
        ax.set_ylabel("difference")
    for ax in axes[len(parts) :]:
        ax.set_axis_off()
    style.shared_legend(figure, 2)
    return figure


def exact(table: pd.DataFrame) -> Figure:
    sizes = table.groupby("K")
    values = np.unique(table.penalty)
    figure, axes = panels(2, len(sizes), PAGE, 4.3, sharex=True, sharey=True)
    for line, method in enumerate(("exact", "path-integral")):
        for ax, (K, part) in zip(axes[line * len(sizes) :], sizes, strict=False):
            for name, own in style.line_styles(part.decoder).items():
                by_penalty = part[part.decoder == name].groupby("penalty")
                means = [
                    intervals.mean_share(rows[method], rows.reads.sum()) for _, rows in by_penalty
                ]
                style.with_bars(
                    ax, pd.DataFrame(means), np.arange(len(values)), "value", label=name, **own
                )
            ax.set(title=f"{method}, $K$ = {K}", ylim=(-0.02, 1.02))
        axes[line * len(sizes)].set_ylabel("success probability")
    for ax in axes[-len(sizes) :]:
        _penalty_axis(ax, values)
    style.shared_legend(figure, 6)
    return figure
