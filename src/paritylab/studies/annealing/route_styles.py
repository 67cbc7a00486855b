"""The name and the line style of each route, which are the same in every figure of the study."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from paritylab.plotting import style

NAMES = {
    "parity": "parity layout",
    "chimera": "Chimera",
    "zephyr": "Zephyr",
    "qac": "QAC",
    "none": "no encoding",
    "grid": "layout on a grid",
    "parity-zephyr": "layout on Zephyr",
    "zephyr-reduced": "reduction on Zephyr",
    "zephyr-sparse": "Zephyr, own graph",
    "no-annealer": "no annealer: best simple recipe",
    "search-alone": "no annealer: search on $J$",
    "random-starts": "no annealer: random starts",
}
CONTROLS = {
    "no-annealer": {"color": style.GREY, "marker": "x", "linestyle": ":"},
    "search-alone": {"color": "black", "marker": "+", "linestyle": "--"},
    "random-starts": {"color": "black", "marker": "1", "linestyle": "-"},
}
_PLACES = {name: n for n, name in enumerate(NAMES)} | {"zephyr-sparse": 2}


def route_style(route: str) -> dict[str, Any]:
    return {"label": NAMES[route], **(CONTROLS.get(route) or style.line_style(_PLACES[route]))}


def mark_bounds(ax: Axes, rows: pd.DataFrame, places: Any, route: str) -> None:
    """Draw a censored median time to solution hollow, since it is only a lower bound."""
    own = route_style(route)
    is_bound = rows.is_bound.to_numpy()
    hollow = {"marker": own["marker"], "color": own["color"], "mfc": "white", "linestyle": ""}
    ax.plot(np.asarray(places)[is_bound], rows.time_to_solution[is_bound], zorder=5, **hollow)


def mark_uncoupled(ax: Axes, rows: pd.DataFrame, places: Any, column: str) -> None:
    """Draw a ring around each point whose best penalty is 0."""
    is_uncoupled = rows.uncoupled.to_numpy(bool)
    if is_uncoupled.any():
        ring: dict[str, Any] = {
            "marker": "o",
            "markersize": 7,
            "mfc": "none",
            "mec": "black",
            "mew": 0.5,
        }
        points = np.asarray(places)[is_uncoupled], rows[column][is_uncoupled]
        ax.plot(*points, linestyle="", label="uncoupled: the best penalty is 0", zorder=6, **ring)


def family_title(problems: str, K: int, terms: int) -> str:
    titles = {"cubic": f"{terms} triples of {K} spins", "regular": f"3-regular, {K} spins"}
    return titles.get(problems, f"all pairs of {K} spins")
