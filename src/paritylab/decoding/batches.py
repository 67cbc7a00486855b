"""The input and the output of a decoder's kernel, as the bit planes of ``kernels.planes``."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.kernels.planes import from_planes, to_planes


class Batch(NamedTuple):
    """The planes of ``shots`` readouts, and the planes that mark lost spins. A lost spin is +1."""

    spins: np.ndarray
    lost: np.ndarray
    shots: int

    def packed(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the spins and the losses with a row for each readout, (shots, W)."""
        words = from_planes(self.spins, self.shots)
        return words, from_planes(self.lost, self.shots) if self.lost.any() else np.zeros_like(
            words
        )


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
