"""Turn matrices into long tables."""

from typing import Any

import numpy as np
import pandas as pd


def cells(panel: str, matrix: np.ndarray, **labels: Any) -> pd.DataFrame:
    """Make a row for each entry that is not NaN. ``row`` and ``column`` count from 1."""
    matrix = np.atleast_2d(matrix).astype(float)
    i, j = np.nonzero(~np.isnan(matrix))
    return pd.DataFrame(
        {"panel": panel, **labels, "row": i + 1, "column": j + 1, "value": matrix[i, j]}
    )


def empty(panel: str, **labels: Any) -> pd.DataFrame:
    """Make the row that says that a class of readouts is empty."""
    return pd.DataFrame(
        [{"panel": panel, **labels, "row": np.nan, "column": np.nan, "value": np.nan}]
    )
