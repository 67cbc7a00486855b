"""Linear constraints on bits."""

from typing import NamedTuple

import numpy as np


class Constraint(NamedTuple):
    """``low`` ≤ Σ weight·bit ≤ ``high``, in whole numbers. ``variables`` are positions."""

    name: str
    variables: tuple[int, ...]
    weights: tuple[int, ...]
    low: int
    high: int

    def holds(self, bits: np.ndarray) -> np.ndarray:
        """For each of the states (..., K)."""
        total = bits[..., list(self.variables)] @ np.array(self.weights, np.int64)
        return (self.low <= total) & (total <= self.high)
