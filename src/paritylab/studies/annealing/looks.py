"""The name and the look of each route, the same in every figure of the study."""

from typing import Any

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
    "no-annealer": "no annealer: noisy signs",
    "search-alone": "no annealer: search on $J$",
}
CONTROLS = {
    "no-annealer": {"color": style.GREY, "marker": "x", "linestyle": ":"},
    "search-alone": {"color": "black", "marker": "+", "linestyle": "--"},
}
_PLACES = {name: n for n, name in enumerate(NAMES)} | {"zephyr-sparse": 2}


def look(route: str) -> dict[str, Any]:
    return {"label": NAMES[route], **(CONTROLS.get(route) or style.look(_PLACES[route]))}


def family_title(problems: str, K: int, terms: int) -> str:
    titles = {"cubic": f"{terms} triples of {K} spins", "regular": f"3-regular, {K} spins"}
    return titles.get(problems, f"all pairs of {K} spins")
