"""Draw a layout in the usual way: qubits with their terms, on the plaquettes that check them."""

import io
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import (
    EllipseCollection,
    LineCollection,
    PatchCollection,
    PolyCollection,
)
from matplotlib.colors import Normalize, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from paritylab.decoding.interface import decode_spins
from paritylab.encodings.conditions import equations
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.readouts import Readouts
from paritylab.io.shots.arrays import readout_array
from paritylab.plotting import style
from paritylab.support.errors import InputError
from paritylab.support.printing import first_of

MOST_IN_A_GRAPH = 1000
_MOST_IN_A_PANEL = 5000
_MOST_NAMED, _RADIUS, _LONGEST_NAME = 1200, 0.34, 12
_TERM, _ANCILLA, _VIOLATED = "#BFE0F5", "white", "#F2A98E"
_CHECKS = {3: "#E9E4D4", 4: "#DADFE5"}
RATE_COLOURS = "OrRd"


class Errors(NamedTuple):
    """The share of shots in which each qubit was corrected, and each check violated.

    A share is NaN if the qubit or check was never read. For a single shot, ``spins`` are its
    values.
    """

    corrected: np.ndarray
    violated: np.ndarray
    spins: np.ndarray | None = None


def errors_in(layout: Layout, readouts: ArrayLike) -> Errors:
    lost = readouts.lost if isinstance(readouts, Readouts) else None
    spins, lost = readout_array(readouts, None, layout, lost)
    corrected = decode_spins(Encoding(layout), spins, lost, "nearest").physical != spins
    spins, corrected = spins.reshape(-1, layout.size), corrected.reshape(-1, layout.size)
    if not len(spins):
        raise InputError("there is no readout to draw; give at least one, or None")
    weights = readouts.row_weights if isinstance(readouts, Readouts) else None
    weights = np.ones(len(spins)) if weights is None else weights.astype(float)
    is_read = np.ones(spins.shape, np.int8) if lost is None else (~lost).astype(np.int8)
    products = layout.check_rows.products(spins.astype(np.int8) * is_read) * layout.check_signs
    with np.errstate(invalid="ignore"):
        qubits = weights @ (corrected * is_read) / (weights @ is_read)
        checks = weights @ (products < 0) / (weights @ (products != 0))
    return Errors(qubits, checks, spins[0] if len(spins) == 1 else None)


def _graph_places(layout: Layout) -> tuple[np.ndarray, np.ndarray]:
    """Place the qubits and the checks of a graph, so that the circles hardly touch."""
    if layout.size > MOST_IN_A_GRAPH:
        raise InputError(
            f"a layout without positions is drawn up to {MOST_IN_A_GRAPH:,} qubits, and this has "
            f"{layout.size:,}; give it positions"
        )
    graph = nx.empty_graph(layout.size + len(layout.checks))
    graph.add_edges_from(
        (spin, layout.size + n) for n, own in enumerate(layout.checks) for spin in own
    )
    lengths = dict(nx.shortest_path_length(graph))
    apart = 1 + max(max(own.values()) for own in lengths.values())
    lengths = (
        {a: {b: lengths[a].get(b, apart) for b in graph} for a in graph} if len(graph) < 400 else {}
    )
    found = nx.kamada_kawai_layout(graph, lengths) if lengths else nx.spring_layout(graph, seed=0)
    places = np.array([found[node] for node in graph])
    places *= 0.8 * np.sqrt(len(places)) / max(np.ptp(places, axis=0).max() / 2, 1e-9)
    return places[: layout.size], places[layout.size :]


def _name(layout: Layout, spin: int) -> list[str]:
    """Return the lines of text inside a qubit's circle."""
    names = [str(layout.variables[v]) for v in layout.terms[spin]] or ["1"]
    names = [
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…" for name in names
    ]
    names = names if len(names) <= 9 else [*names[:8], "…"]
    joint = "" if all(len(str(variable)) == 1 for variable in layout.variables) else " "
    each = max(1, -(-len(names) // round(np.sqrt(len(joint.join(names)) / 2 + 0.3))))
    lines = [joint.join(names[n : n + each]) for n in range(0, len(names), each)]
    return [f"−{lines[0]}", *lines[1:]] if layout.signs[spin] < 0 else lines


def _write_names(ax: Axes, layout: Layout, places: np.ndarray, is_dark: np.ndarray) -> None:
    """Draw the names as outlines, which scale with the circles and treat $ as plain text."""
    patches = []
    colours = []
    for spin, (x, y) in enumerate(places):
        lines = [
            TextPath((0, 0), line.replace("$", r"\$") or "?", 1) for line in _name(layout, spin)
        ]
        widths = [line.vertices[:, 0].max(initial=0.1) for line in lines]
        scale = min(0.27, 1.75 * _RADIUS / np.hypot(max(widths), 1.05 * len(lines)))
        for n, (line, width) in enumerate(zip(lines, widths, strict=True)):
            move = Affine2D().translate(-width / 2, 1.05 * ((len(lines) - 1) / 2 - n) - 0.35)
            patches.append(PathPatch(line.transformed(move.scale(scale, -scale).translate(x, y))))
            colours.append("white" if is_dark[spin] else "black")
    ax.add_collection(PatchCollection(patches, facecolors=colours, linewidths=0, zorder=4), False)


def _draw_checks(
    ax: Axes, layout: Layout, places: np.ndarray, centres: np.ndarray, colours: Any
) -> None:
    """Fill the square of each local check. Draw any other check as a mark with lines."""
    shapes = []
    lines = []
    for check, centre in zip(layout.checks, centres, strict=True):
        corners = places[list(check)]
        if layout.positions is not None and len(check) > 2 and np.ptp(corners, axis=0).max() == 1:
            shapes.append(corners[np.argsort(np.arctan2(*(corners - centre).T))])
        else:
            shapes.append(centre + 0.15 * np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)]))
            lines += [(centre, corner) for corner in corners]
    ax.add_collection(LineCollection(lines, colors="0.7", linewidths=0.6, zorder=1), False)
    ax.add_collection(
        PolyCollection(shapes, facecolors=colours, edgecolors="0.55", linewidths=0.5, zorder=2),
        False,
    )


def _entry(label: str, marker: str, face: Any, edge: Any = "0.3", **more: Any) -> Line2D:
    look = {"markerfacecolor": face, "markeredgecolor": edge, "markersize": 7, "linestyle": ""}
    return Line2D([], [], marker=marker, label=label, **look, **more)


def _colours(ax: Axes, layout: Layout, errors: Errors | None) -> tuple[Any, Any, list[Line2D]]:
    """Choose the colours of the qubits and of the checks, and make their legend."""
    checks = np.array([_CHECKS.get(len(check), _CHECKS[4]) for check in layout.checks], object)
    if errors is None:
        qubits = np.where(np.isin(range(layout.size), layout.ancillas), _ANCILLA, _TERM)
        return qubits, checks, [_entry("qubit", "o", _TERM), _entry("check", "s", _CHECKS[4])]
    if errors.spins is not None:
        qubits = np.where(errors.spins > 0, style.ORANGE, style.SKY).astype(object)
        qubits[np.isnan(errors.corrected)] = "0.93"
        checks[errors.violated > 0] = _VIOLATED
        legend = [_entry("+1", "o", style.ORANGE), _entry("−1", "o", style.SKY)]
        if np.isnan(errors.corrected).any():
            legend.append(_entry("lost", "o", "0.93"))
        legend += [
            _entry("violated", "s", _VIOLATED),
            _entry("corrected", "o", "none", style.WINE, markeredgewidth=2),
        ]
        return qubits, checks, legend
    most = np.nanmax([*errors.corrected, *errors.violated, 0.01])
    scale = ScalarMappable(
        Normalize(0, most), pyplot.get_cmap(RATE_COLOURS).with_extremes(bad="0.85")
    )
    label = "share of shots: qubit corrected, or check violated"
    ax.figure.colorbar(scale, ax=ax, label=label, shrink=0.8)
    return scale.to_rgba(errors.corrected), scale.to_rgba(errors.violated), []


def is_drawable(layout: Layout) -> bool:
    """Tell whether the layout is small enough to be drawn as part of a larger figure."""
    return layout.size <= (
        _MOST_IN_A_PANEL if layout.positions is not None else MOST_IN_A_GRAPH // 4
    )


def show(ax: Axes, layout: Layout, errors: Errors | None) -> None:
    is_corrected = np.zeros(layout.size, bool)
    if errors is not None and errors.spins is not None:
        is_corrected = errors.corrected > 0
    _show(ax, layout, *_colours(ax, layout, errors), is_corrected)


def show_in_colours(ax: Axes, layout: Layout, colours: Any) -> np.ndarray:
    """Draw the layout with a colour for each qubit, and return the places of the qubits."""
    _, checks, _ = _colours(ax, layout, None)
    return _show(ax, layout, colours, checks, [], np.zeros(layout.size, bool))


def _show(
    ax: Axes,
    layout: Layout,
    qubits: Any,
    checks: Any,
    legend: list[Line2D],
    is_corrected: np.ndarray,
) -> np.ndarray:
    if layout.positions is None:
        places, centres = _graph_places(layout)
    else:
        places = layout.positions[:, ::-1].astype(float)
        centres = np.reshape([places[list(check)].mean(axis=0) for check in layout.checks], (-1, 2))
    _draw_checks(ax, layout, places, centres, list(checks))
    is_ancilla = np.isin(np.arange(layout.size), layout.ancillas)
    faces = to_rgba_array(list(qubits))
    sizes = np.full(layout.size, 2 * _RADIUS)
    thin = min(1, 14 / (np.ptp(places, axis=0).max() + 1))
    circles = EllipseCollection(
        sizes,
        sizes,
        0,
        units="xy",
        offsets=places,
        offset_transform=ax.transData,
        facecolors=faces,
        edgecolors=np.where(is_corrected, style.WINE, "#4D4D4D").tolist(),
        linewidths=thin * np.where(is_corrected, 2.6, 0.8),
        linestyles=["--" if own else "-" for own in is_ancilla & ~is_corrected],
        zorder=3,
    )
    ax.add_collection(circles, False)
    if layout.size <= _MOST_NAMED:
        _write_names(ax, layout, places, faces[:, :3].mean(axis=1) < 0.4)
    if layout.ancillas:
        legend.append(_entry("ancilla (dashed)", "o", _ANCILLA, "0.6"))
    dead = np.reshape(layout.dead_sites, (-1, 2))[:, ::-1]
    if len(dead):
        arms = _RADIUS * 0.7 * np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]])
        crosses = (dead[:, None, None] + arms).reshape(-1, 2, 2)
        ax.add_collection(LineCollection(crosses, colors="0.15", linewidths=1.8 * thin), False)
        legend.append(_entry("dead site", "x", "none", "0.15", markeredgewidth=1.5))
    if layout.conditions:
        fixed = first_of(equations(layout.conditions, layout.variables), 4)
        title = "\n".join(filter(None, [ax.get_title(), f"with {fixed}".replace("= -", "= −")]))
        ax.set_title(title, fontsize=8, parse_math=False, wrap=True)
    every = np.concatenate([places, centres, dead])
    (left, top), (right, bottom) = every.min(axis=0) - 0.5, every.max(axis=0) + 0.5
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    if legend:
        look: dict[str, Any] = {"frameon": False, "fontsize": 8, "handletextpad": 0.1}
        ax.legend(handles=legend, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, **look)
    return places


def size_for(layout: Layout) -> tuple[float, float]:
    """Choose the figure's size in inches, with room for the names."""
    if layout.positions is None:
        rows = columns = 1.6 * np.sqrt(layout.size + len(layout.checks))
    else:
        rows, columns = np.ptp([*layout.positions, *layout.dead_sites], axis=0) + 1
    cell = min(0.6, 16 / max(rows, columns))
    return max(3.6, cell * columns + 1), max(3.0, cell * rows + 0.7)


def figure_of(layout: Layout) -> Figure:
    figure, (ax,) = style.panels(1, 1, *size_for(layout))
    show(ax, layout, None)
    return figure


def draw(layout: Layout, readouts: ArrayLike | None, ax: Axes | None) -> Axes:
    """Draw a layout. ``Layout.draw`` describes the arguments."""
    errors = None if readouts is None else errors_in(layout, readouts)
    ax = ax or pyplot.subplots(figsize=size_for(layout), layout="constrained")[1]
    show(ax, layout, errors)
    return ax


def picture(layout: Layout) -> bytes | None:
    """Return a PNG for a notebook, or None if drawing it would take long."""
    if layout.size > (300 if layout.positions is None else 5000):
        return None
    figure_of(layout).savefig(file := io.BytesIO(), format="png", dpi=100)
    return file.getvalue()
