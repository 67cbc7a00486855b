"""Place terms that have many relations, by a search that never gives up.

A row of the grid is a basis of the terms, and each of its cells is a *wire*. The next row lies one
column further on. From one end to the other, each wire's new cell is the product of its old cell
with one or both of its neighbours, which takes one qubit and one check. Such a *gate* can be
undone, so every term stays a product of wires. A term is placed when it is a single wire.

The basis of a middle row is annealed so that each term needs only a few wires that are close
together. The terms on the left then go upwards, and the others downwards. A beam search chooses the
gates of each half. If it runs out of rows, the construction in rows finishes its work.
"""

from dataclasses import dataclass

import numpy as np

from paritylab.placing.grid import wire_kernels as kernels
from paritylab.placing.grid.constructions import finish_in_rows
from paritylab.placing.grid.patch import Cell, Patch
from paritylab.placing.grid.relations import coordinates, reduced_basis
from paritylab.placing.grid.wire_kernels import BITS_A_WORD, PADDING, WireBeam
from paritylab.placing.grid.wire_scores import A_QUBIT, basis_scoring, gate_scoring
from paritylab.sampling.streams import draw_words, seed_streams

_HEAT = A_QUBIT
_ROWS_A_TERM, _SPARE_ROWS = 1.25, 4
_MOST_HISTORY = 1 << 26
# The rows turn round after so many times their width. Each turn costs a few qubits, but it keeps
# the bounding box small, which matters on a chip of a given shape.
_STRAIGHT, _UPRIGHT = 2, 0.25


def _words(width: int) -> int:
    return (width + 2 * PADDING - 1) // BITS_A_WORD + 1


def wire_work(terms: int, rank: int) -> float:
    """Estimate the nanoseconds that each state of the beam takes, for both halves."""
    return 0.7 * rank * (terms - rank / 2) * (130 + (1.2 + 0.5 * _words(rank)) * (terms - rank))


def _as_array(masks: list[int], width: int) -> np.ndarray:
    """Write masks as the kernels take them, with a last row of zeros."""
    rows = [
        [mask << PADDING >> BITS_A_WORD * word & (1 << BITS_A_WORD) - 1 for mask in masks]
        for word in range(_words(width) + 1)
    ]
    return np.array(rows, np.int64)


def _as_masks(array: np.ndarray) -> list[int]:
    return [
        sum(bits << BITS_A_WORD * word for word, bits in enumerate(own)) >> PADDING
        for own in array[:-1].T.tolist()
    ]


def _gates(masks: list[int], wires: np.ndarray, size: int) -> np.ndarray:
    """Search for a gate on each of the ``wires`` (rows, width), up to the last that is needed."""
    width, steps = wires.shape[1], wires.ravel()
    start = _as_array(masks, width)
    start[-1] = kernels.as_names(draw_words(seed_streams("names", range(1)), len(masks))[0])
    beam = WireBeam.of(start, max(1, min(size, _MOST_HISTORY // len(steps))), len(steps))
    last, state = kernels.search(gate_scoring(width), beam, start, steps, width)
    gates = np.empty(last + 1, np.int64)
    for step in range(last, -1, -1):
        state, gates[step] = divmod(int(beam.history[step, state]), 4)
    return gates


def _half(basis: list[int], masks: list[int], wires: np.ndarray, size: int) -> Patch:
    """Place the terms in the rows below the ``basis``, which is row 0."""
    cells: list[Cell] = [(0, wire) for wire in range(len(basis))]
    patch = Patch(dict(zip(cells, basis, strict=True)))
    shifts = np.where(wires[:, 0] == 0, 1, -1).cumsum().tolist()
    for step, gate in enumerate(_gates(masks, wires, size).tolist() if masks else ()):
        if gate:
            row, wire = step // len(basis), int(wires.flat[step])
            sides = [wire - 1] * (gate & kernels.TO_THE_LEFT > 0)
            sides += [wire + 1] * (gate & kernels.TO_THE_RIGHT > 0)
            new = row + 1, wire + shifts[row]
            patch.derive(new, cells[wire], *(cells[side] for side in sides))
            cells[wire] = new
            toggles = sum(1 << side for side in sides)
            moved = (mask ^ toggles if mask >> wire & 1 else mask for mask in masks)
            masks = [mask for mask in moved if mask.bit_count() > 1]
    if masks:
        used = [wire for wire, (row, _) in enumerate(cells) if row == len(wires)]
        finish_in_rows(patch, [cells[wire] for wire in used], [mask >> used[0] for mask in masks])
    return patch


@dataclass(frozen=True)
class WirePlan:
    """The ``labels`` of the terms, and the same terms as ``masks`` over the middle row."""

    labels: list[int]
    masks: list[int]

    @classmethod
    def annealed(
        cls, labels: list[int], start: list[int] | None, steps: int, name: str, number: int
    ) -> "WirePlan":
        """Anneal the middle row. By default it starts from variables that determine each term."""
        if start:
            width, masks = len(start), coordinates([*start, *labels])[1][len(start) :]
        else:
            pivots = list(reduced_basis(labels))
            width = len(pivots)
            masks = [sum((label >> v & 1) << k for k, v in enumerate(pivots)) for label in labels]
        array = _as_array(masks, width)
        streams = seed_streams(f"{name} {number}", range(1))
        room = np.empty((2, len(labels) + 1), np.int64)
        kernels.anneal_basis(
            basis_scoring(width, number), array, width, steps, _HEAT, streams, room
        )
        return cls(labels, _as_masks(array))

    def _basis(self) -> list[int]:
        """Solve for the label of each wire."""
        shift = max(self.labels).bit_length()
        pairs = zip(self.masks, self.labels, strict=True)
        joined = reduced_basis([mask << shift | label for mask, label in pairs])
        return [joined[pivot] & (1 << shift) - 1 for pivot in sorted(joined)]

    def search(self, size: int, is_upright: bool) -> Patch:
        """Search each half with a beam of this ``size``. Its rows start on its own side."""
        basis = self._basis()
        width = len(basis)
        unplaced = [mask for mask in self.masks if mask.bit_count() > 1]
        unplaced.sort(key=lambda mask: mask.bit_length() + (mask & -mask).bit_length())
        middle = len(unplaced) // 2
        rows = np.arange(int(_ROWS_A_TERM * middle) + _SPARE_ROWS)
        is_reversed = rows // max(6, int((_UPRIGHT if is_upright else _STRAIGHT) * width)) % 2
        wires = np.where(is_reversed[:, None], np.arange(width)[::-1], np.arange(width))
        upper = _half(basis, unplaced[:middle], wires, size).mapped(
            lambda row, column: (-row, column)
        )
        lower = _half(basis, unplaced[middle:], width - 1 - wires, size)
        return Patch(upper.labels | lower.labels, upper.checks + lower.checks).pruned(self.labels)
