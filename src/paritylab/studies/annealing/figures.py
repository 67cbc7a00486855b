"""Figures of the annealing study."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paritylab.plotting import style
from paritylab.plotting.style import PAGE, panels
from paritylab.statistics import intervals

_ENCODINGS = {
    "parity": "parity layout",
    "chimera": "Chimera",
    "zephyr": "Zephyr",
    "qac": "QAC",
    "none": "no encoding",
    "no-annealer": "parity, no annealer",
}
_HELP = {
    "blind": "decoder does not see J",
    "sees J": "decoder may see J",
    "descends": "with descent",
}
_REGIMES = {
    "free": "free penalty",
    "in range": "one range",
    "with errors": "one range, control errors",
}


def _look(encoding: str) -> dict[str, Any]:
    if encoding == "no-annealer":
        return {"color": style.GREY, "marker": "x", "linestyle": ":"}
    return style.look(list(_ENCODINGS).index(encoding))


def _grid(
    table: pd.DataFrame, label: str, draw: Callable[[Axes, pd.DataFrame, str], None]
) -> Figure:
    """A row for each kind of help, and a column for each regime."""
    figure, axes = panels(3, 3, PAGE, 6.2, sharex=True, sharey=True)
    for ax, (kind, regime) in zip(axes, ((k, r) for k in _HELP for r in _REGIMES), strict=True):
        part = table[(table.help == kind) & (table.regime == regime)]
        for encoding, rows in part.groupby("encoding", sort=False):
            draw(ax, rows, encoding)
        ax.set(title=f"{_REGIMES[regime]}\n{_HELP[kind]}", xticks=table.K.unique())
    figure.supylabel(label)
    for ax in axes[-3:]:
        ax.set_xlabel("logical spins $K$")
    style.shared_legend(figure, 6)
    return figure


def success(table: pd.DataFrame) -> Figure:
    def draw(ax: Axes, rows: pd.DataFrame, encoding: str) -> None:
        style.with_bars(ax, rows, "K", "success", label=_ENCODINGS[encoding], **_look(encoding))
        ax.set_ylim(-0.02, 1.02)

    return _grid(table[table.reference], "share of anneals that give the ground state", draw)


def sweeps(table: pd.DataFrame) -> Figure:
    def draw(ax: Axes, rows: pd.DataFrame, encoding: str) -> None:
        style.with_bars(
            ax, rows, "K", "sweeps_a_hit", label=_ENCODINGS[encoding], **_look(encoding)
        )
        ax.set_yscale("log")

    return _grid(table, "sweeps for each ground state found", draw)


def choices(table: pd.DataFrame) -> Figure:
    rows = table[(table.regime == "with errors")]
    figure, axes = panels(3, 1, PAGE, 0.66 * rows.encoding.nunique() + 1.4, sharex=True)
    for ax, (kind, title) in zip(axes, _HELP.items(), strict=True):
        part = rows[rows.help == kind]
        bars = np.array([part.success - part.low, part.high - part.success]).clip(0)
        colours = [_look(encoding)["color"] for encoding in part.encoding]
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
            qubits = "" if row.encoding == "no-annealer" else f", {row.qubits} qubits"
            penalty = "" if row.encoding in ("none", "no-annealer") else f", c = {row.penalty:g}"
            names.append(f"{_ENCODINGS[row.encoding]}{qubits}{penalty}: {row.decoder}")
        ax.set_yticks(range(len(part)), names)
        ax.set(title=title, xlim=(0, 1))
        ax.invert_yaxis()
    axes[-1].set_xlabel(f"share of anneals that reach the target, at $K$ = {table.K.iloc[0]}")
    return figure


def _penalty_axis(ax: Axes, penalties: np.ndarray) -> None:
    ax.set_xticks(range(len(penalties)), [f"{c:g}" for c in penalties])
    ax.set_xlabel("penalty $c$, in $C = cB$")


def penalties(table: pd.DataFrame) -> Figure:
    sizes, values = sorted({table.K.min(), table.K.max()}), np.unique(table.penalty)
    figure, axes = panels(len(sizes), 2, PAGE, 2.4 * len(sizes) + 0.9)
    for left, right, K in zip(axes[::2], axes[1::2], sizes, strict=True):
        part = table[table.K == K].assign(place=lambda rows: values.searchsorted(rows.penalty))
        parity = part[part.encoding == "parity"]
        for name, look in style.looks(parity.decoder).items():
            style.with_bars(
                left, parity[parity.decoder == name], "place", "success", label=name, **look
            )
        for encoding, rows in part[part.encoding != "parity"].groupby("encoding", sort=False):
            look = _look(encoding) | {"linestyle": "--", "markerfacecolor": "white"}
            style.with_bars(right, rows, "place", "success", label=_ENCODINGS[encoding], **look)
        left.set(title=f"parity layout, $K$ = {K}", ylabel="success an anneal")
        right.set_title(f"the others, by majority vote, $K$ = {K}")
    for ax in axes:
        _penalty_axis(ax, values)
    style.shared_legend(figure, 5)
    return figure


def question(table: pd.DataFrame) -> Figure:
    """A panel for each claim. Grey lines are the conditions under which it is not judged."""
    parts = table.groupby("title", sort=False)
    columns = min(3, len(parts))
    lines = -(-len(parts) // columns)
    figure, axes = panels(lines, columns, PAGE, 2.1 * lines + 0.5, sharey=True)
    for ax, (title, part) in zip(axes, parts, strict=False):
        ax.axhline(0, color="black", linewidth=0.6)
        for _, rows in part[~part.reference].groupby(["schedule", "millikelvin", "sweeps"]):
            other = "other schedules, temperatures and run lengths"
            ax.plot(rows.K, rows.difference, color="0.75", linewidth=0.6, label=other)
        judged = part[part.reference]
        row = judged.iloc[0]
        label = f"{row.schedule} schedule, {row.millikelvin:g} mK, {row.sweeps} sweeps"
        style.with_bars(ax, judged, "K", "difference", label=label, zorder=5, **style.look(0))
        ax.set(title=title, xlabel="logical spins $K$", xticks=table.K.unique())
    for ax in axes[::columns]:
        ax.set_ylabel("difference in success an anneal")
    for ax in axes[len(parts) :]:
        ax.set_axis_off()
    style.shared_legend(figure, 2)
    return figure


def exact(table: pd.DataFrame) -> Figure:
    sizes, values = table.groupby("K"), np.unique(table.penalty)
    figure, axes = panels(2, len(sizes), PAGE, 4.3, sharex=True, sharey=True)
    for line, method in enumerate(("exact", "path-integral")):
        for ax, (K, part) in zip(axes[line * len(sizes) :], sizes, strict=False):
            for name, look in style.looks(part.decoder).items():
                by_penalty = part[part.decoder == name].groupby("penalty")
                means = [
                    intervals.mean_share(rows[method], rows.reads.sum()) for _, rows in by_penalty
                ]
                style.with_bars(
                    ax, pd.DataFrame(means), np.arange(len(values)), "value", label=name, **look
                )
            ax.set(title=f"{method}, $K$ = {K}", ylim=(-0.02, 1.02))
        axes[line * len(sizes)].set_ylabel("success an anneal")
    for ax in axes[-len(sizes) :]:
        _penalty_axis(ax, values)
    style.shared_legend(figure, 6)
    return figure
