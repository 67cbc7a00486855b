"""Summarise a layout in a few lines, for people to read."""

from itertools import islice

import numpy as np

from paritylab.encodings.conditions import equations
from paritylab.encodings.layout import Layout
from paritylab.io.layouts.writing import spin_lines
from paritylab.support.printing import counted, first_of

_SHOWN = 24


def headline(layout: Layout) -> str:
    words = f"{counted(layout.size, 'qubit')} for {counted(layout.K, 'variable')}"
    words += f", with {counted(len(layout.checks), 'check')}"
    if layout.ancillas:
        words += f" and {counted(len(layout.ancillas), 'ancilla')}"
    if layout.positions is not None:
        words += ", on a grid of {} × {}".format(*np.ptp(layout.positions, axis=0) + 1)
    if layout.dead_sites:
        words += f" that avoids {counted(len(layout.dead_sites), 'dead site')}"
    return words


def summary(layout: Layout) -> str:
    """Describe the layout and list its first spins, for ``print``."""
    variables = first_of(list(map(str, layout.variables)), 4 * _SHOWN, " ")
    lines = [f"A layout of {headline(layout)}", f"variables: {variables}"]
    if layout.conditions:
        lines.append(
            f"conditions: {first_of(equations(layout.conditions, layout.variables), _SHOWN)}"
        )
    lines += islice(spin_lines(layout, layout.labels, layout.variables), _SHOWN)
    if layout.size > _SHOWN:
        lines.append(f"… and {layout.size - _SHOWN:,} more")
    return "\n".join(lines)
