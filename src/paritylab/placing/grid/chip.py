"""A square chip with dead sites, and the search for places on it where patches fit."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from paritylab.placing.grid.patch import Cell, Patch, Shape
from paritylab.support.checks import whole
from paritylab.support.errors import InputError

MOST_SITES = 250_000  # Of a chip that has dead sites.


def checked_shape(shape: Any) -> Shape:
    if not isinstance(shape, tuple | list | np.ndarray) or len(shape) != 2:
        raise InputError(
            f"shape must be the chip's rows and columns, such as (8, 8), not {shape!r}"
        )
    return whole("a chip's rows", shape[0], 1, 10**6), whole("a chip's columns", shape[1], 1, 10**6)


def checked_sites(dead: Any, shape: Shape | None) -> tuple[Cell, ...]:
    """Check a user's dead sites, which are pairs of a row and a column, or a mask of the chip."""
    try:
        sites = np.array(
            dead if isinstance(dead, np.ndarray) else list(() if dead is None else dead)
        )
    except (TypeError, ValueError):
        sites = np.zeros(1)
    if sites.dtype == bool and sites.shape == shape:
        sites = np.argwhere(sites)
    if not sites.size:
        return ()
    if sites.shape[1:] != (2,) or sites.dtype.kind not in "iu":
        raise InputError("dead must list sites by their row and column, such as [(2, 3), (0, 5)]")
    if shape is None:
        raise InputError("dead sites lie on a chip of a certain size; give its shape too")
    if shape[0] * shape[1] > MOST_SITES:
        raise InputError(
            f"a chip with dead sites has up to {MOST_SITES:,} sites; give a part of it"
        )
    if len(outside := sites[((sites < 0) | (sites >= shape)).any(axis=1)]):
        raise InputError(
            f"the dead site {tuple(outside[0].tolist())} is not on a chip of {shape[0]} × "
            f"{shape[1]}; count rows and columns from 0"
        )
    return tuple(sorted({(row, column) for row, column in sites.tolist()}))


@dataclass(frozen=True)
class View:
    """One of the eight ways to turn and mirror a chip."""

    is_turned: bool
    row_step: int
    column_step: int

    @classmethod
    def every(cls) -> list["View"]:
        return [cls(*own) for own in product((False, True), (1, -1), (1, -1))]

    def of(self, array: np.ndarray) -> np.ndarray:
        """Show an array over the chip's sites in this view."""
        mirrored = array[:: self.row_step, :: self.column_step]
        return mirrored.swapaxes(0, 1) if self.is_turned else mirrored


class Chip:
    """The sites of a chip. ``is_blocked`` marks those that are dead, or that hold a qubit."""

    def __init__(self, shape: Shape, dead: tuple[Cell, ...]) -> None:
        self.is_blocked = np.zeros(shape, np.bool_)
        self.is_blocked[tuple(np.transpose(dead))] = True
        self.placed = Patch()
        self._sites = np.indices(shape).transpose(1, 2, 0)

    def _corners(self, patch: Patch, view: View) -> np.ndarray:
        """List the places (n, 2) in the view at which the patch's box can begin."""
        blocked = view.of(self.is_blocked)
        rows, columns = np.subtract(blocked.shape, patch.shape) + 1
        is_taken = np.zeros((max(rows, 0), max(columns, 0)), np.bool_)
        for row, column in patch.labels if is_taken.size else ():
            is_taken |= blocked[row : row + rows, column : column + columns]
        return np.argwhere(~is_taken)

    def _positions(self, patch: Patch) -> Iterator[tuple[int, View, Cell]]:
        """Yield the best place in each view, with the area of the box around all qubits then."""
        others = np.array(list(self.placed.labels), int).reshape(-1, 2)
        for view in View.every()[: 1 if len(patch.labels) == 1 else None]:
            if len(corners := self._corners(patch, view)):
                sites = view.of(self._sites)
                ends = [sites[tuple(own.T)] for own in (corners, corners + patch.shape - 1)]
                if len(others):
                    ends += [
                        np.broadcast_to(end, corners.shape)
                        for end in (others.min(0), others.max(0))
                    ]
                areas = (np.ptp(ends, axis=0) + 1).prod(axis=1)
                yield int(areas.min()), view, tuple(corners[areas.argmin()].tolist())

    def clearest_windows(self, shape: Shape, count: int) -> list[np.ndarray]:
        """Return views of ``is_blocked`` whose first rows and columns have few blocked sites.

        Those sites are counted in a box of this ``shape``. Boxes next to a chosen one rank lower.
        """
        windows = []
        for view in View.every():
            blocked = view.of(self.is_blocked)
            rows, columns = np.minimum(shape, blocked.shape)
            sums = np.pad(blocked.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
            strips = sums[rows:] - sums[:-rows]
            inside = (strips[:, columns:] - strips[:, :-columns]).astype(float)
            for rank in range(-(-count // 8)):
                top, left = np.unravel_index(inside.argmin(), inside.shape)
                windows.append((inside[top, left], rank, blocked[top:, max(left - 1, 0) :]))
                inside[max(top - 1, 0) : top + 2, max(left - 1, 0) : left + 2] += 0.5
        return [window for *_, window in sorted(windows, key=lambda own: own[:2])[:count]]

    def has_room(self, patch: Patch) -> bool:
        patch = patch.moved((0, 0))
        return any(len(self._corners(patch, view)) for view in View.every())

    def add(self, patch: Patch) -> bool:
        """Put the patch on free sites, near the qubits so far. Return whether it has fitted."""
        patch = patch.moved((0, 0))
        best = min(self._positions(patch), key=lambda position: position[0], default=None)
        if best is None:
            return False
        _, view, (top, left) = best
        sites = view.of(self._sites)
        moved = patch.mapped(lambda row, column: tuple(sites[top + row, left + column].tolist()))
        self.is_blocked[tuple(np.transpose(list(moved.labels)))] = True
        self.placed.labels |= moved.labels
        self.placed.checks += moved.checks
        return True
