"""The public function ``read_shots`` and its result."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.encodings.readouts import Readouts
from paritylab.io.shots.shots import Shots
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import Problem, optional_problem
from paritylab.support.checks import fits_in_memory
from paritylab.support.printing import counted


class Origin(NamedTuple):
    """What a comparison needs to know about the file of a ShotTable. See ``Form`` and ``Block``."""

    path: str | Path | None = None
    mixed_settings: str = ""
    sent: np.ndarray | None = None
    regular: np.ndarray | None = None


def origin_of(readouts: object) -> Origin:
    return readouts._origin if isinstance(readouts, ShotTable) else Origin()


class ShotTable(Readouts):
    r"""Shots from a file or from another library, as ``read_shots`` returns them.

    This is a kind of ``Readouts``. Each row is one outcome, and ``len`` gives the number of rows.

    Attributes
    ----------
    counts : numpy.ndarray or None
        How often each row was seen, with shape (rows,). None if the file holds probabilities.

    Examples
    --------
    >>> _ = Path("shots.csv").write_text("1,-1,-1\n1,1,1\n")
    >>> pl.read_shots("shots.csv").counts.tolist()
    [1, 1]
    """

    def __init__(self, shots: Shots) -> None:
        super().__init__(shots.encoding)
        self._path = shots.path
        self._width = shots.encoding.size
        words = []
        weights = []
        gaps = []
        sent = []
        regular = []
        rows = 0
        for block in shots:
            rows += len(block.values)
            cure = "the command `paritylab decode` streams a file of any length"
            fits_in_memory(f"the shots of {shots.path}", rows * (3 * self._width + 32), cure)
            words.append(pack(block.values))
            gaps.append(
                np.broadcast_to(False, block.values.shape) if block.lost is None else block.lost
            )
            if block.sent is not None:
                sent.append(block.sent)
            if block.regular is not None:
                regular.append(block.regular)
            ones = np.ones(len(block.values), np.int64)
            weights.append(ones if block.counts is None else block.counts)
        self._words, self._weights = np.concatenate(words), np.concatenate(weights)
        self.lost = np.concatenate(gaps) if shots.may_lose and any(map(np.any, gaps)) else None
        self.counts = None if shots.form.has_probabilities else self._weights
        self._origin = Origin(
            shots.path,
            shots.form.mixed_settings,
            np.concatenate(sent) if sent else None,
            np.concatenate(regular) if regular else None,
        )
        self.is_from_outside = not shots.form.is_ours
        self.is_counted = self.counts is not None
        self.row_weights = self.counts if self.is_counted else self.weights()

    def spins(self) -> np.ndarray:
        """Return the spins of each row, in the layout's order.

        Returns
        -------
        numpy.ndarray
            The spins as int8 ±1, with shape (rows, N).

        Examples
        --------
        >>> pl.read_shots({"011": 8, "000": 2}, bit_order="as-written").spins().tolist()
        [[1, -1, -1], [1, 1, 1]]
        """
        return unpack(self._words, self._width)

    def weights(self) -> np.ndarray:
        """Return each row's share of the shots.

        Returns
        -------
        numpy.ndarray
            The shares, with shape (rows,). They add up to 1.

        Examples
        --------
        >>> pl.read_shots({"011": 8, "000": 2}, bit_order="as-written").weights().tolist()
        [0.8, 0.2]
        """
        return self._weights / (self._weights.sum(dtype=float) or 1)

    def __len__(self) -> int:
        return len(self._words)

    def __repr__(self) -> str:
        shots = self._weights.sum(dtype=float)
        total = "probabilities" if self.counts is None else counted(shots, "shot")
        rows = counted(len(self), "row")
        return f"<{total} of {self._width} spins in {rows}, from {self._path}>"


def read_shots(
    path: Any,
    problem: Problem | None = None,
    *,
    values: str | None = None,
    bit_order: str | None = None,
    registers: str | int | Sequence[str | int] | None = None,
    width: int | None = None,
    result_number: int | None = None,
    layout: Layout | str | None = None,
    empty_is_lost: bool = False,
    keys: str | None = None,
    where: Mapping[str, object] | None = None,
    final_layout: Any = None,
) -> ShotTable:
    """Read shots from a file or from an object, with the options of ``paritylab decode``.

    Parameters
    ----------
    path
        A file in any format of docs/formats.md, or the object from which such a file is saved:
        counts, a list of outcomes, an array, a DataFrame, or a result of Qiskit, Cirq, pytket,
        Braket or dimod.
    problem
        The problem that the shots belong to, if it is known.
    values
        "spins" (±1), "bits" (1 is −1), "dimod-bits" (1 is +1) or "inverted-spins".
    bit_order
        "as-written", or "qiskit" if the first spin is the last one written.
    registers
        The registers to read, by name or counted from 1 on the left. The default is all.
    width
        The number of spins, for formats that do not say it and if there is no ``problem``.
    result_number
        Which of several results to read, counting from 1.
    layout
        The layout of the shots, if it is not the triangle.
    empty_is_lost
        Whether an empty cell or a NaN is a spin that was not read.
    keys
        How to read an outcome such as 10 or 11: as a "decimal" number, or as "bits" that may have
        lost their leading zeros.
    where
        For a file in which the workflow has stored several settings, the one to read, such as
        ``{"p": 0.2}``. By default all rows are read.
    final_layout
        For a circuit that was measured after a transpiler had placed and routed it: the measured
        bit that holds each physical spin. Pass Qiskit's ``circuit.layout.final_index_layout()``,
        the ``layout`` itself, or the transpiled circuit. Other bits are dropped. By default bit n
        is spin n, which is right if the measurements were added before transpiling.

    Returns
    -------
    ShotTable
        The shots with their counts. ``decode`` and ``compare`` take it as it is.

    Raises
    ------
    InputError
        If the shots cannot be read, or could be read in more than one way.

    Warns
    -----
    UserWarning
        If the shots fit the layout better in another reading.

    Examples
    --------
    >>> pl.read_shots({"011": 8, "000": 2}, bit_order="qiskit").counts.tolist()
    [8, 2]
    >>> _ = Path("counts.json").write_text('{"011": 8, "000": 2}')
    >>> shots = pl.read_shots("counts.json", bit_order="qiskit")
    >>> shots
    <10 shots of 3 spins in 2 rows, from counts.json>
    >>> pl.decode(shots, "nearest").logical.tolist(), shots.counts.tolist()
    ([[1, -1, -1], [1, 1, 1]], [8, 2])
    """
    shots = Shots(
        path,
        optional_problem(problem),
        values=values,
        bit_order=bit_order,
        registers=registers,
        width=width,
        result_number=result_number,
        layout=layout,
        empty_is_lost=empty_is_lost,
        keys=keys,
        where=where,
        final_layout=final_layout,
        # Shots that look like random bits get their warning when they are decoded.
        warns_of_chance=False,
    )
    return ShotTable(shots)
