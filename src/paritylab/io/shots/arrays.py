"""Turn readouts that users hold in Python into an array in the layout's order."""

from typing import Any

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.io.shots.columns import by_names, name_of
from paritylab.problems.problem import Problem
from paritylab.support.checks import number_array
from paritylab.support.errors import InputError


def _in_order(readouts: Any, problem: Problem | None, layout: Layout | None) -> tuple[Any, Any]:
    """Put a DataFrame's columns or a Series' entries in order by their names, as in a file.

    Also return where the spins were.
    """
    library = type(readouts).__module__.partition(".")[0]
    if library == "dimod":
        raise InputError("decode a SampleSet with paritylab.ocean.decode_sampleset")
    if isinstance(readouts, dict | str):
        raise InputError("readouts must be an array; paritylab.read_shots reads counts and files")
    if library == "pyarrow" and hasattr(readouts, "column_names"):
        readouts = readouts.to_pandas()
        library = "pandas"
    if library != "pandas" or not hasattr(readouts, "iloc"):
        return readouts, None
    table = readouts if readouts.ndim == 2 else readouts.to_frame().T.infer_objects()
    if type(table.columns).__name__ == "RangeIndex" and table.columns.step == 1:
        return readouts.to_numpy(), None  # pandas has only counted the columns.
    try:
        spins = by_names([name_of(label) for label in table.columns], problem, layout).spins
    except ValueError as error:
        cure = "or pass readouts.to_numpy() to take the columns as they stand"
        raise InputError(f"readouts: {error}, {cure}") from None
    values = np.column_stack([table.iloc[:, n].to_numpy() for n in spins] or [[]])
    return values if readouts.ndim == 2 else values[0], (table.shape[1], spins)


def _lost_mask(lost: Any, spins: np.ndarray, places: Any) -> np.ndarray:
    mask = np.asarray(lost)
    if places and mask.shape[-1:] == places[:1]:  # The mask follows the table's columns.
        mask = mask[..., places[1]]
    is_mask = mask.dtype.kind == "b" or (mask.dtype.kind in "iu" and np.isin(mask, (0, 1)).all())
    if not is_mask or not mask.ndim or mask.shape != spins.shape[-mask.ndim :]:
        raise InputError(
            f"lost must hold True or False for each spin, with shape {spins.shape} or "
            f"{spins.shape[-1:]}, and has shape {mask.shape}"
        )
    return mask.astype(np.bool_)


def readout_array(
    readouts: Any, problem: Problem | None, layout: Layout | None = None, lost: Any = None
) -> tuple[np.ndarray, np.ndarray | None]:
    """Return the spins (..., N) with +1 for lost ones, and any losses as rows (n, N)."""
    values, places = _in_order(readouts, problem, layout)
    if isinstance(values, list | tuple) and any(map(np.ma.isMaskedArray, values)):
        values = np.ma.stack(values)
    spins = number_array(
        "readouts", np.ma.getdata(values) if np.ma.isMaskedArray(values) else values
    )
    mask = np.asarray(np.ma.getmask(values) if np.ma.isMaskedArray(values) else False)
    if lost is not None:
        mask = mask | _lost_mask(lost, spins, places)
    if (
        layout
        and layout.trailing_qubits
        and spins.shape[-1] == layout.size + layout.trailing_qubits
    ):
        spins = spins[..., : layout.size]
        mask = mask[..., : layout.size] if mask.ndim else mask
    if not mask.any():
        return spins, None
    mask = np.broadcast_to(mask, spins.shape)
    return np.where(mask, 1, spins), mask.reshape(-1, spins.shape[-1])
