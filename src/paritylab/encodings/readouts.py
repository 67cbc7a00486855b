"""Readouts that carry their encoding."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.problems.problem import Problem


class Readouts(ABC):
    """What ``sample``, ``sample_qac``, ``anneal`` and ``read_shots`` return.

    ``decode`` takes it as it is, in any encoding. ``problem`` is None if it is not known.
    ``layout`` says what the spins are, and is None for the triangle. ``lost`` is True where a spin
    was not read, and is None if all were.

    >>> run = pl.sample(pl.Problem.random(4), beta=8, gamma=1, steps=10)
    >>> isinstance(run, pl.Readouts), pl.decode(run, "nearest").logical.shape
    (True, (1, 10, 4))
    """

    def __init__(self, encoding: Encoding) -> None:
        self.encoding = encoding
        self.problem: Problem | None = encoding.problem
        self.layout: Layout | None = encoding.own_layout
        self.lost: np.ndarray | None = None

    @abstractmethod
    def spins(self) -> np.ndarray:
        """int8 ±1, (..., N)."""

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self.spins(), dtype)
