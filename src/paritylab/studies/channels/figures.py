"""Figures of the channel study."""

import pandas as pd
from matplotlib.figure import Figure

from paritylab.plotting import style
from paritylab.plotting.style import PAGE, panels

_CHANNELS = {"binary": ("binary symmetric", "p"), "gaussian": ("Gaussian", "w")}


def repetition(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, PAGE, 2.6, sharey=True)
    for ax, (channel, (title, symbol)) in zip(axes, _CHANNELS.items(), strict=True):
        for n, (noise, rows) in enumerate(table[table.channel == channel].groupby("noise")):
            look = style.line_style(n)
            ax.plot(rows.copies, rows.closed_form, color=look["color"], linewidth=0.7)
            style.with_bars(
                ax, rows, "copies", "failure", linestyle="", label=f"${symbol}$ = {noise:g}", **look
            )
        ax.set(title=f"{title} channel", xlabel="copies", yscale="log")
        ax.legend(title="lines: closed form", loc="lower left")
    axes[0].set_ylabel("share of words decoded wrongly")
    return figure


def nishimori(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, PAGE, 2.8)
    for ax, (method, part) in zip(axes, table.groupby("method"), strict=True):
        for n, (channel, rows) in enumerate(part.groupby("channel")):
            name, symbol = _CHANNELS[str(channel)]
            label = f"{name}, ${symbol}$ = {rows.noise.iloc[0]:g}"
            style.with_bars(
                ax, rows, "temperature", "bit_errors", label=label, **style.line_style(n)
            )
        ax.axvline(1, color="0.5", linestyle="--", linewidth=0.7)
        title = f"{method}, $K$ = {part.K.iloc[0]}, {part.shots.iloc[0]:,} words"
        ax.set(
            title=title,
            xlabel="$T/T_N$ (0 is MAP decoding)",
            ylabel="share of wrong physical spins",
        )
    style.shared_legend(figure, 2)
    return figure
