"""Draw each claim's value on every instance of an ensemble, beside the range in which it holds."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from paritylab.plotting import style


def _strip(ax: Axes, name: str, rows: pd.DataFrame) -> None:
    claim = rows.iloc[0]
    rows = rows[np.isfinite(rows.value)]
    share = (
        f"{claim.share:.0%} [{claim.share_low:.0%}, {claim.share_high:.0%}] of {claim.instances}"
    )
    ax.set_title(
        f"{name}\nholds on {share if claim.instances else 'no instance: none has a value'}",
        fontsize=6.5,
    )
    if rows.empty:
        style.say(ax, "nothing to judge")
        return
    heights = rows.instance * 0.618 % 1  # Spread out, so that equal values can be counted.
    for holds, label, colour, marker in (
        (True, "an instance on which it holds", style.BLUE, "o"),
        (False, "one on which it fails", style.RED, "x"),
    ):
        which = rows.holds == holds
        ax.plot(
            rows.value[which], heights[which], marker, color=colour, markersize=2.5, label=label
        )
    bounds = [bound for bound in (claim.least, claim.most) if np.isfinite(bound)]
    ax.plot(bounds, [0.5] * len(bounds), alpha=0)  # The axis includes them.
    if min([rows.value.min(), *bounds]) > 0 and rows.value.max() > max(1, 15 * rows.value.min()):
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(LogLocator(numticks=5))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(NullFormatter())
    else:
        ax.xaxis.set_major_locator(MaxNLocator(4))
    limits = ax.get_xlim()
    inside, interval = (
        np.clip(ends, *limits) for ends in ([claim.least, claim.most], [claim.low, claim.high])
    )
    ax.axvspan(*inside, color=style.SKY, alpha=0.2, linewidth=0, label="the claim's range")
    ax.plot(interval, [-0.35] * 2, color="black")
    ax.plot(
        claim.measured, -0.35, "D-", color="black", markersize=3, label="estimate, 95% interval"
    )
    ax.set(xlim=limits, ylim=(-0.65, 1.15), yticks=[])


def strips(table: pd.DataFrame) -> Figure:
    claims = table.groupby("id", sort=False)
    columns = 3 if len(claims) > 4 else 2
    lines = -(-len(claims) // columns)
    figure, axes = style.panels(lines, columns, style.PAGE, 1.0 * lines + 0.35)
    for ax, (name, rows) in zip(axes, claims, strict=False):
        _strip(ax, str(name), rows)
    for ax in axes[len(claims) :]:
        ax.set_axis_off()
    style.shared_legend(figure, 4)
    return figure
