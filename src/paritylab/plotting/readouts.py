"""The figure of ``paritylab decode --plot``."""

import numpy as np
from matplotlib.figure import Figure

from paritylab.plotting import style
from paritylab.plotting.matrices import show_matrix
from paritylab.plotting.style import PAGE, panels


def readout_summary(marginals: np.ndarray, violations: np.ndarray, label: str) -> Figure:
    """The marginals and the syndrome map of a user's readouts."""
    figure, axes = panels(1, 2, PAGE, 3.1)
    figure.colorbar(show_matrix(axes[0], marginals, 0, 1), ax=axes[0], label=label)
    image = show_matrix(axes[1], violations, 0, 1)
    image.set(cmap=style.PROBABILITY, clim=(0, max(np.nanmax(violations), 0.01)))
    figure.colorbar(image, ax=axes[1], label="share of shots that violate it")
    for ax, title in zip(axes, ("Physical spins", "Plaquettes"), strict=True):
        ax.set(title=title, xlabel="$j$, from 1", ylabel="$i$, from 1")
    return figure
