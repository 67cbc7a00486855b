"""Figures of the QAC study."""

import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from paritylab.plotting import landscapes, style
from paritylab.plotting.style import PAGE, panels

_STRATEGIES = {
    "energy-minimisation": "(a) energy minimisation",
    "best-replica": "(b) best replica",
    "majority-vote": "(c) majority vote",
}


def _landscapes(table: pd.DataFrame, names: dict[str, str]) -> Figure:
    figure, axes = panels(len(names), 3, PAGE, 1.6 * len(names) + 0.6, sharex=True, sharey=True)
    # Most points hit within the run, so the share that hits would be one flat colour.
    table = table.assign(steps=table.steps_spent / table.hits.where(table.hits > 0))
    least, most = (table.steps.min(), table.steps.max()) if table.hits.any() else (1, 10)
    colours = {
        "cmap": colormaps["viridis_r"].with_extremes(bad="0.85"),
        "norm": LogNorm(least, 1.01 * most),
    }
    for line, (instance, name) in zip(axes.reshape(-1, 3), names.items(), strict=True):
        for ax, strategy in zip(line, _STRATEGIES, strict=True):
            rows = table[(table.instance == instance) & (table.decoder == strategy)]
            image = landscapes.landscape(
                ax, rows, rows[rows.best].assign(point="×"), "steps", colours
            )
        line[0].set_ylabel(f"{name}\nγ")
    for top, bottom, title in zip(axes[:3], axes[-3:], _STRATEGIES.values(), strict=True):
        top.set_title(title)
        bottom.set_xlabel("β")
    chains = table.chains.iloc[0]
    budget = table.budget.iloc[0]
    label = f"steps to solution, over {chains} chains of up to {budget:,} steps"
    figure.colorbar(image, ax=axes, label=label, pad=0.015, aspect=35)
    return figure


def glass(table: pd.DataFrame) -> Figure:
    return _landscapes(table, {f"glass-{p}": f"{p} penalty" for p in ("star", "chain")})


def chains(table: pd.DataFrame) -> Figure:
    lengths = sorted({int(name.split("-")[1]) for name in table.instance})
    return _landscapes(table, {f"chain-{K}-star": f"length {K}" for K in lengths})


def uncoupled(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(1, 1, style.COLUMN, 3.0)
    names = {"P_b": "best replica, $P_b$", "p": "one replica, $p$", "P_a": "all replicas, $P_a$"}
    for n, (quantity, name) in enumerate(names.items()):
        rows = table[table.quantity == quantity]
        look = style.line_style(n)
        style.with_bars(ax, rows, "beta", "measured", label=name, linestyle="", **look)
        ax.plot(
            rows.beta,
            rows.predicted,
            "_",
            color="black",
            markersize=12,
            zorder=0,
            label="closed form",
        )
    ax.set(
        xlabel="β",
        ylabel="Boltzmann probability of the target",
        yscale="log",
        xticks=table.beta.unique(),
    )
    style.shared_legend(figure, 2)
    return figure


def ground_states(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, PAGE, 2.5, sharey=True)
    for ax, (code, rows) in zip(axes, table.groupby("code", sort=False), strict=True):
        image = landscapes.landscape(ax, rows)
        ax.set(title=str(code), xlabel="β")
    axes[0].set_ylabel("γ")
    label = f"share of {table.instances.iloc[0]} instances whose\nground state encodes $Z_g$"
    figure.colorbar(image, ax=axes, label=label, pad=0.015)
    return figure
