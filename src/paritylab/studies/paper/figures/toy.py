"""The Appendix's figures."""

import pandas as pd
from matplotlib.figure import Figure

from paritylab.plotting import style
from paritylab.plotting.style import BLUE, COLUMN, ORANGE, PAGE, panels


def levels(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(1, 1, COLUMN, 2.2)
    bars = ax.bar(table.energy, table.states, 1.0, color=BLUE)
    ax.bar_label(bars, [f"$K^{{{power}}}$" for power in table.power_of_K], padding=2)
    ax.set(xlabel="energy", ylabel="states, ρ", xticks=table.energy, yticks=range(4), ylim=(0, 3.6))
    return figure


def laws(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, PAGE, 2.2, sharey=True)
    titles = {"pi": r"(a) Boltzmann law $\pi$", "pi_tilde": r"(b) rejection-free law $\tilde\pi$"}
    for ax, (column, title), colour in zip(axes, titles.items(), (BLUE, ORANGE), strict=True):
        ax.bar_label(
            ax.bar(table.energy, table[column], 1.0, color=colour), fmt="%.2g", padding=2, size=7
        )
        ax.set(title=title, xlabel="energy", xticks=table.energy, ylim=(0, 0.8))
    axes[0].set_ylabel("probability")
    return figure


def algorithms(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 3, PAGE, 3.9, sharey="row")
    for n, (name, rows) in enumerate(table.groupby("algorithm", sort=False)):
        spectrum, trace = (rows[rows.panel == panel] for panel in ("spectrum", "trace"))
        top, bottom = axes[n], axes[n + 3]
        top.bar(spectrum.energy, spectrum.share, 1.0, color=style.SKY, label="sampled")
        style.with_bars(top, spectrum, "energy", "share", linestyle="", color="black")
        top.plot(
            spectrum.energy,
            spectrum.exact,
            "D",
            color="black",
            markerfacecolor="none",
            label="exact",
        )
        top.set(title=f"({'abc'[n]}) {name}", xlabel="energy", xticks=spectrum.energy)
        bottom.step(trace.step, trace.energy, where="mid", color=BLUE, linewidth=0.6)
        bottom.set(xlabel="last 200 samples", yticks=spectrum.energy)
    axes[0].set_ylabel("share of samples")
    axes[3].set_ylabel("energy")
    axes[2].legend()
    return figure
