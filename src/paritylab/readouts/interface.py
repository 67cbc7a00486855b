"""The public way to read a file of shots."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import Problem, optional_problem
from paritylab.readouts.shots import Shots
from paritylab.support.checks import fits_in_memory
from paritylab.support.printing import counted


class ShotTable:
    """The rows of a file of shots. ``paritylab.decode`` takes it as it is.

    ``counts`` (rows,) says how often each row was seen. It is None if the file has probabilities.
    """

    def __init__(self, shots: Shots) -> None:
        self._path, self._width = shots.path, shots.layout.size
        words, weights, rows = [], [], 0
        for block in shots:
            rows += len(block.values)
            cure = "the command `paritylab decode` streams a file of any length"
            fits_in_memory(f"the shots of {shots.path}", rows * (2 * self._width + 32), cure)
            words.append(pack(block.values))
            ones = np.ones(len(block.values), np.int64)
            weights.append(ones if block.counts is None else block.counts)
        self._words, self._weights = np.concatenate(words), np.concatenate(weights)
        self.counts = None if shots.form.has_probabilities else self._weights

    def spins(self) -> np.ndarray:
        """Each row's spins in the layout's order: int8 ±1, (rows, N)."""
        return unpack(self._words, self._width)

    def weights(self) -> np.ndarray:
        """Each row's share of the shots, (rows,). The shares add up to 1."""
        return self._weights / (self._weights.sum(dtype=float) or 1)

    def __len__(self) -> int:
        return len(self._words)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self.spins(), dtype)

    def __repr__(self) -> str:
        shots = self._weights.sum(dtype=float)
        total = "probabilities" if self.counts is None else counted(shots, "shot")
        rows = counted(len(self), "row")
        return f"<{total} of {self._width} spins in {rows}, from {self._path}>"


def read_shots(
    path: str | Path,
    problem: Problem | None = None,
    *,
    values: str | None = None,
    bit_order: str | None = None,
    registers: str | int | Sequence[str | int] | None = None,
    width: int | None = None,
    result_number: int | None = None,
) -> ShotTable:
    """Read a file of shots as ``paritylab decode`` does, with the same options and warnings.

    ``values`` is "spins" (±1), "bits" (1 is −1), "dimod-bits" (1 is +1) or "inverted-spins".
    ``bit_order`` is "as-written", or "qiskit" if the first spin is the last one written.
    ``registers`` chooses some, by name or counted from 1 on the left. ``width`` is the number of
    spins, for formats that do not say it and if there is no ``problem``. ``result_number`` picks
    one of a document's results, counting from 1. docs/formats.md lists the formats.

    >>> _ = Path("counts.json").write_text('{"011": 8, "000": 2}')
    >>> shots = pl.read_shots("counts.json", bit_order="qiskit")
    >>> shots
    <10 shots of 3 spins in 2 rows, from counts.json>
    >>> pl.decode(shots, "nearest").logical.tolist(), shots.counts.tolist()
    ([[1, -1, -1], [1, 1, 1]], [8, 2])
    """
    options = values, bit_order, registers, width, result_number
    return ShotTable(Shots(path, optional_problem(problem), *options))
