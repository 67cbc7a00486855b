"""A block of shots, as a reader hands it on."""

from dataclasses import dataclass, field

import numpy as np

CELLS_AT_ONCE = 1 << 21
MAX_COUNT = 10**15


@dataclass
class Block:
    """``values`` (n, N) as written, before it is known whether they are spins or bits.

    ``places`` holds each row's line, or its row in a binary file. ``named`` says that the columns
    were put in order by their names, and ``convention`` what the format itself says they are.
    """

    values: np.ndarray
    places: np.ndarray
    unit: str = "line"
    counts: np.ndarray | None = None
    named: bool = False
    convention: str | None = None
    extras: dict[str, np.ndarray] = field(default_factory=dict)
