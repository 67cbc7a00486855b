"""Draw the figure of ``paritylab decode --plot``."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import Triangle
from paritylab.plotting import style
from paritylab.plotting.layouts import Errors, is_drawable, show, size_for
from paritylab.plotting.matrices import show_matrix
from paritylab.plotting.style import PAGE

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


def _in_a_row(
    axes: Any, layout: Layout, shares: np.ndarray, violations: np.ndarray, label: str
) -> None:
    size = float(np.clip(1500 / layout.size, 1, 14))
    axes[0].scatter(range(layout.size), shares, size, style.BLUE, linewidths=0, clip_on=False)
    axes[0].set(title="Physical spins", xlabel="spin, from 0", ylabel=label, ylim=(0, 1))
    lengths = np.array([len(check) for check in layout.checks]).clip(max=7)
    for n, length in enumerate(np.unique(lengths)):
        own = np.flatnonzero(lengths == length)
        name = f"{length}{' or more' if length == 7 else ''} spins"
        axes[1].scatter(
            own,
            violations[own],
            size,
            label=name,
            linewidths=0,
            clip_on=False,
            **style.line_style(n),
        )
    top = max(0.55, 1.05 * _most(violations))
    axes[1].set(title="Checks", xlabel="check, from 0", ylabel=_VIOLATED, ylim=(0, top))
    for ax in axes:
        ax.axhline(0.5, color=style.GREY, linewidth=0.6, linestyle=":")
        ax.locator_params("x", integer=True)


def readout_summary(code: Layout, shares: np.ndarray, errors: Errors, label: str) -> Figure:
    """Draw the layout with its errors, unless it is too large, above each spin and check."""
    is_drawn = is_drawable(code)
    width, height = size_for(code) if is_drawn else (PAGE, 0)
    figure = style.canvas(max(PAGE, width), height + 3.1)
    heights = [height, 3.1] if is_drawn else [3.1]
    rows = figure.add_gridspec(len(heights), 2, height_ratios=heights)
    axes = [figure.add_subplot(rows[-1, column]) for column in (0, 1)]
    if isinstance(code, Triangle):
        images = _on_triangle(axes, code, shares, errors.violated)
        for ax, image, text in zip(axes, images, (label, _VIOLATED), strict=True):
            figure.colorbar(image, ax=ax, label=text)
    else:
        _in_a_row(axes, code, shares, errors.violated, label)
        style.shared_legend(figure, 7)
    if is_drawn:
        show(figure.add_subplot(rows[0, :]), code, errors)
    return figure
