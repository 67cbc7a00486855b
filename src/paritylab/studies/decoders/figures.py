"""Figures that set the decoders side by side."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from paritylab.plotting import style
from paritylab.plotting.style import PAGE, panels
from paritylab.studies.decoders.settings import EACH_QUBIT, EXACT, NO_MODEL, TRUE_NOISE, TWO_RATES


def _looks(table: pd.DataFrame) -> dict[str, dict[str, object]]:
    exact = {"color": "black", "marker": "", "linestyle": "--", "zorder": 5}
    looks = style.line_styles(set(table.decoder) - {"minimum-weight"})
    return looks | ({"minimum-weight": exact} if (table.decoder == "minimum-weight").any() else {})


def failures(table: pd.DataFrame) -> Figure:
    return _failure_panels({f"$K$ = {K}": part for K, part in table.groupby("K")})


def layout_failures(table: pd.DataFrame) -> Figure:
    parts = table.groupby("layout", sort=False)
    return _failure_panels({f"{name} ($N$ = {part.spins.iloc[0]})": part for name, part in parts})


def _failure_panels(parts: dict[str, pd.DataFrame]) -> Figure:
    lines = -(-len(parts) // 2)
    figure, axes = panels(lines, 2, PAGE, 2.4 * lines + 0.7, sharey=True)
    for ax, (title, part) in zip(axes, parts.items(), strict=False):
        for name, look in _looks(part).items():
            rows = part[part.decoder == name]
            style.with_bars(ax, rows[rows.failures > 0], "p", "failure", label=name, **look)
        floor = 0.5 / part.shots.iloc[0]
        ax.set(title=title, xlabel="flip probability $p$", yscale="log", ylim=(floor, 1.3))
    for ax in axes[::2]:
        ax.set_ylabel("share of logical failures")
    for ax in axes[len(parts) :]:
        ax.set_axis_off()
    style.shared_legend(figure, 5)
    return figure


def times(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(1, 1, 4.8, 3.8)
    for name, look in _looks(table).items():
        style.with_bars(ax, table[table.decoder == name], "K", "seconds", label=name, **look)
    ax.set(xlabel="$K$", ylabel="CPU seconds a readout", yscale="log", xticks=table.K.unique())
    style.shared_legend(figure, 3)
    return figure


def thermal(table: pd.DataFrame) -> Figure:
    names = list(style.line_styles(table.decoder))
    figure, axes = panels(1, 2, PAGE, 0.24 * len(names) + 1.1, sharey=True)
    noises = {"thermal": "thermal readouts", "independent": "independent flips at the same rates"}
    for ax, (_, part) in zip(axes, table.groupby("point"), strict=True):
        for n, (noise, label) in enumerate(noises.items()):
            rows = part[part.noise == noise].set_index("decoder").loc[names]
            bars = np.array([rows.success - rows.low, rows.high - rows.success]).clip(0)
            places = np.arange(len(names)) + 0.36 * n - 0.18
            look = {"color": (style.BLUE, style.ORANGE)[n], "error_kw": {"elinewidth": 0.6}}
            ax.barh(places, rows.success, 0.36, xerr=bars, label=label, **look)
        ax.set(title=style.point_title(part), xlabel="share of readouts decoded to the target")
        ax.set_xlim(0, max(ax.get_xlim()[1], 1e-3))
    axes[0].set_yticks(range(len(names)), names)
    axes[0].invert_yaxis()
    style.shared_legend(figure, 2)
    return figure


def readout_noise(table: pd.DataFrame) -> Figure:
    """Draw success against the number of shots from which the noise was learned."""
    layouts, noises = table.layout.unique(), table.noise.unique()
    figure, axes = panels(len(layouts), len(noises), PAGE, 2.2 * len(layouts) + 0.7, sharex=True)
    levels = {
        NO_MODEL: {"color": style.GREY},
        TRUE_NOISE: {"color": style.GREEN},
        EXACT: {"color": "black", "linestyle": "--"},
    }
    parts = table.groupby(["layout", "noise"], sort=False)
    for ax, ((layout, noise), part) in zip(axes, parts, strict=True):
        for name, look in levels.items():
            row = part[part.knowledge == name].iloc[0]
            ax.axhline(row.success, label=name, linewidth=1, **look)
            if name != EXACT:
                ax.axhspan(row.low, row.high, color=look["color"], alpha=0.15, linewidth=0)
        for n, name in enumerate((TWO_RATES, EACH_QUBIT)):
            rows = part[part.knowledge == name]
            places = rows.learning_shots * (0.95, 1.05)[n]
            style.with_bars(ax, rows, places, "success", label=name, **style.line_style(n))
        ax.set(title=f"{layout}\n{noise}", xscale="log")
    for ax in axes[:: len(noises)]:
        ax.set_ylabel("share decoded rightly")
    for ax in axes[-len(noises) :]:
        ax.set_xlabel("shots to learn from")
    style.shared_legend(figure, 3)
    return figure
