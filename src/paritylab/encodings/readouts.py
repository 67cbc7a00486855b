"""Readouts that know what they are."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.problems.problem import Problem


class Recorded(ABC):
    """``paritylab.decode`` takes from here what it is not told. No ``layout`` is the triangle."""

    problem: Problem | None = None
    layout: Layout | None = None
    lost: np.ndarray | None = None

    @abstractmethod
    def spins(self) -> np.ndarray: ...

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self.spins(), dtype)
