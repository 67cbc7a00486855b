"""Readouts as users hold them in Python, turned into an array in the layout's order."""

from typing import Any

import numpy as np

from paritylab.codes.columns import by_names, name_of
from paritylab.problems.problem import Problem
from paritylab.support.checks import number_array


def readout_array(readouts: Any, problem: Problem | None) -> np.ndarray:
    """The names of a DataFrame's columns, or of a Series' entries, count as they do in a file."""
    library = type(readouts).__module__.partition(".")[0]
    if library == "dimod":
        raise ValueError("decode a SampleSet with paritylab.ocean.decode_sampleset")
    if isinstance(readouts, dict | str):
        raise ValueError("readouts must be an array; paritylab.read_shots reads counts and files")
    if library == "pyarrow" and hasattr(readouts, "column_names"):
        readouts, library = readouts.to_pandas(), "pandas"
    if library == "pandas" and hasattr(readouts, "iloc"):
        table = readouts if readouts.ndim == 2 else readouts.to_frame().T.infer_objects()
        try:
            spins = by_names([name_of(label) for label in table.columns], problem).spins
        except ValueError as error:
            cure = "or pass readouts.to_numpy() to take the columns as they stand"
            raise ValueError(f"readouts: {error}, {cure}") from None
        values = np.column_stack([table.iloc[:, n].to_numpy() for n in spins] or [[]])
        readouts = values if readouts.ndim == 2 else values[0]
    return number_array("readouts", readouts)
