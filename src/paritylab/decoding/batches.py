"""The input and the output of a decoder's kernel, as the bit planes of ``kernels.planes``."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.kernels.planes import from_planes, to_planes


class Batch(NamedTuple):
    """The planes of ``shots`` readouts, the planes that mark lost spins, and the spins' weights.

    ``decoding.weights`` describes the weights. A lost spin is +1 and has the weight zero. If all
    shots share one row of weights, only ``lost`` says so. If each shot has its own row, the lost
    spins are exactly those with a zero in it.
    """

    spins: np.ndarray
    lost: np.ndarray
    shots: int
    weights: np.ndarray | None = None

    @property
    def known_weights(self) -> np.ndarray:
        """The weights, for a decoder that has a default error rate and so always gets some."""
        assert self.weights is not None
        return self.weights

    def take(self, rows: np.ndarray) -> "Batch":
        """Make a batch of some of the shots."""
        spins, lost = (to_planes(words[rows], len(self.spins)) for words in self.packed())
        return Batch(spins, lost, len(rows), rows_of(self.weights, rows))

    def packed(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the spins and the losses with a row for each readout, (shots, W)."""
        words = from_planes(self.spins, self.shots)
        return words, from_planes(self.lost, self.shots) if self.lost.any() else np.zeros_like(
            words
        )


def rows_of(weights: Any, rows: np.ndarray | slice) -> Any:
    """Return the weights of some shots. Weights that all shots share stay as they are."""
    return weights[rows] if np.ndim(weights) == 2 else weights


class PlaneEstimate(NamedTuple):
    """The planes of z* and of its logical state, and whether each readout has one, (shots,)."""

    physical: np.ndarray
    logical: np.ndarray
    valid: np.ndarray


Kernel = Callable[[Batch], PlaneEstimate]


def code_states(layout: Layout, logical: np.ndarray, valid: np.ndarray) -> PlaneEstimate:
    """Make the estimate whose z* are the code states of packed logical states (shots, V)."""
    planes = to_planes(logical, layout.K)
    return PlaneEstimate(layout.term_rows.combined(planes, np.bitwise_xor), planes, valid)
