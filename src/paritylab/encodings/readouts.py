"""Readouts that carry their encoding."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.problems.problem import Problem


class Readouts(ABC):
    """Readouts that know their problem and their layout.

    This is the base class of what ``sample``, ``sample_qac``, ``anneal`` and ``read_shots`` return.
    ``decode`` and ``compare`` accept such an object with no further arguments, and
    ``numpy.asarray`` turns it into its spins. Users do not construct it.

    Attributes
    ----------
    problem : Problem or None
        The problem that was encoded, or None if it is not known.
    layout : Layout or None
        The layout of the physical spins, or None for the full triangle.
    lost : numpy.ndarray or None
        Booleans with the shape of the spins, True where a spin was not read. None if no spin was
        lost.

    Examples
    --------
    >>> run = pl.sample(pl.Problem.random(4), beta=8, gamma=1, steps=10)
    >>> isinstance(run, pl.Readouts), pl.decode(run, "nearest").logical.shape
    (True, (1, 10, 4))
    """

    # How statistics must treat the rows. Each row is one independent shot, unless a subclass says
    # that rows have weights, that those weights are no counts, or that rows are a chain's steps.
    row_weights: np.ndarray | None = None
    is_counted = True
    are_chain_steps = False
    is_from_outside = False  # Whether another program has chosen the order of the columns.

    def __init__(self, encoding: Encoding) -> None:
        self.encoding = encoding
        self.problem: Problem | None = encoding.problem
        self.layout: Layout | None = encoding.own_layout
        self.lost: np.ndarray | None = None

    @abstractmethod
    def spins(self) -> np.ndarray:
        """Return the physical spins of all the readouts.

        Returns
        -------
        numpy.ndarray
            The spins as int8 ±1, with shape (..., N).

        Examples
        --------
        >>> pl.sample(pl.Problem.random(4), beta=8, gamma=1, steps=10).spins().shape
        (1, 10, 6)
        """

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self.spins(), dtype)
