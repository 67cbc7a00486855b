"""Energy spectra in the three classes of readouts."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from paritylab.plotting import style

_LABELS = {
    "H_phys": "(a) $H^{phys}(r)$",
    "H_loc": "(b) $H^{loc}(r)$",
    "H_pen": "(c) $H^{pen}(r)$",
    "H_logi": r"(d) $H^{logi}(Z^*)/\beta$",
}
_LOOKS = (
    {"color": style.RED, "linewidth": 1.4, "zorder": 4},
    {"color": style.GREY, "fill": True, "alpha": 0.6, "zorder": 2},
    {"color": style.BLUE, "linewidth": 1.2, "linestyle": (0, (3, 1)), "zorder": 3},
    {"color": "0.88", "fill": True, "zorder": 1},
)


def spectra(table: pd.DataFrame) -> Figure:
    figure, axes = style.panels(2, 2, style.PAGE, 4.2, sharey=True)
    floor = 0.5 / table.readouts.iloc[0]
    for ax, (energy, label) in zip(axes, _LABELS.items(), strict=True):
        groups = table[table.energy == energy].groupby("group", sort=False)
        for (group, rows), look in zip(groups, _LOOKS, strict=True):
            edges = np.append(rows.left, rows.right.iloc[-1])
            name = (
                str(group) if table.share[table.group == group].any() else f"{group}: no readouts"
            )
            ax.stairs(
                rows.share.clip(lower=floor / 2), edges, baseline=floor / 2, label=name, **look
            )
        ax.set(xlabel=label, yscale="log", ylim=(floor, 1))
    axes[2].xaxis.set_major_locator(MaxNLocator(integer=True))
    for ax in axes[::2]:
        ax.set_ylabel("share of readouts")
    figure.suptitle(f"{int(table.readouts.iloc[0]):,} readouts at {style.point_title(table)}")
    style.shared_legend(figure, 4)
    return figure
