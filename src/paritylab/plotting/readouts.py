"""The figure of ``paritylab decode --plot``."""

from numbers import Real
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import Triangle
from paritylab.plotting import style
from paritylab.plotting.matrices import show_matrix
from paritylab.plotting.style import PAGE, panels

_VIOLATED = "share of shots that violate it"


def _most(violations: np.ndarray) -> float:
    return float(np.nan_to_num(violations).max(initial=0.01))


def _on_triangle(axes: Any, triangle: Triangle, shares: np.ndarray, violations: np.ndarray) -> Any:
    plaquettes = np.full((triangle.nodes - 1,) * 2, np.nan)
    plaquettes[triangle.corners] = violations
    images = show_matrix(axes[0], triangle.matrix(shares), 0, 1), show_matrix(axes[1], plaquettes)
    images[1].set(cmap=style.PROBABILITY, clim=(0, _most(violations)))
    for ax, title in zip(axes, ("Physical spins", "Plaquettes"), strict=True):
        ax.set(title=title, xlabel="$j$, from 1", ylabel="$i$, from 1")
    return images


def _on_chip(axes: Any, layout: Layout, shares: np.ndarray, violations: np.ndarray) -> Any:
    """Each spin is at the coordinates that label it, and each check amid its spins."""
    places = np.array(layout.labels, float)
    centres = np.reshape([places[list(check)].mean(axis=0) for check in layout.checks], (-1, 2))
    size = min(160, 4000 / layout.size)
    look = {"edgecolors": "0.4", "linewidths": 0.4, "vmin": 0, "plotnonfinite": True}
    spins = axes[0].scatter(*places.T, size, shares, cmap=style.SIGNED, vmax=1, **look)
    axes[1].scatter(*places.T, size / 6, "0.6", linewidths=0)
    checks = axes[1].scatter(
        *centres.T, size, violations, "s", cmap=style.PROBABILITY, vmax=_most(violations), **look
    )
    for ax, title in zip(axes, ("Physical spins", "Checks"), strict=True):
        ax.set(title=title, xlabel="$x$", ylabel="$y$", xmargin=0.12, ymargin=0.12)
        ax.locator_params(integer=True)
    return spins, checks


def _in_a_row(
    axes: Any, layout: Layout, shares: np.ndarray, violations: np.ndarray, label: str
) -> None:
    size = float(np.clip(1500 / layout.size, 1, 14))
    axes[0].scatter(range(layout.size), shares, size, style.BLUE, linewidths=0, clip_on=False)
    axes[0].set(title="Physical spins", xlabel="spin, from 0", ylabel=label, ylim=(0, 1))
    lengths = np.array([len(check) for check in layout.checks]).clip(max=7)
    for n, length in enumerate(np.unique(lengths)):
        own, name = (
            np.flatnonzero(lengths == length),
            f"{length}{' or more' if length == 7 else ''} spins",
        )
        axes[1].scatter(
            own, violations[own], size, label=name, linewidths=0, clip_on=False, **style.look(n)
        )
    top = max(0.55, 1.05 * _most(violations))
    axes[1].set(title="Checks", xlabel="check, from 0", ylabel=_VIOLATED, ylim=(0, top))
    for ax in axes:
        ax.axhline(0.5, color=style.GREY, linewidth=0.6, linestyle=":")
        ax.locator_params("x", integer=True)


def _is_place(label: Any) -> bool:
    return isinstance(label, tuple) and len(label) == 2 and all(isinstance(x, Real) for x in label)


def readout_summary(code: Layout, shares: np.ndarray, violations: np.ndarray, label: str) -> Figure:
    """Each spin's marginal, and how often each check is violated."""
    figure, axes = panels(1, 2, PAGE, 3.1)
    if isinstance(code, Triangle):
        images = _on_triangle(axes, code, shares, violations)
    elif all(map(_is_place, code.labels)):
        images = _on_chip(axes, code, shares, violations)
    else:
        _in_a_row(axes, code, shares, violations, label)
        style.shared_legend(figure, 7)
        return figure
    for ax, image, text in zip(axes, images, (label, _VIOLATED), strict=True):
        figure.colorbar(image, ax=ax, label=text)
    return figure
