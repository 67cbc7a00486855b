"""A block of packed shots, as the readers give it and the decoders are scored on it."""

from typing import NamedTuple

import numpy as np

from paritylab.kernels.bits import pack

CELLS_AT_ONCE = 1 << 21


def rows_at_once(width: int) -> int:
    """Give the number of shots in a block, if each shot has ``width`` spins."""
    return max(1, CELLS_AT_ONCE // max(width, 1))


class PackedShots(NamedTuple):
    """Packed readouts and losses, and each row's count or probability.

    If the readouts are noisy copies of known code states, ``sent`` holds those states, packed.
    """

    words: np.ndarray
    lost: np.ndarray | None
    weights: np.ndarray
    sent: np.ndarray | None = None

    @classmethod
    def of(
        cls,
        spins: np.ndarray,
        lost: np.ndarray | None = None,
        weights: np.ndarray | None = None,
        sent: np.ndarray | None = None,
    ) -> "PackedShots":
        """Pack the spins and the losses. ``sent`` must be packed already."""
        gaps = None if lost is None else pack(-lost.astype(np.int8))
        counts = np.ones(len(spins), np.int64) if weights is None else weights
        return cls(pack(spins), gaps, counts, sent)

    def take(self, rows: np.ndarray | slice) -> "PackedShots":
        lost = None if self.lost is None else self.lost[rows]
        sent = None if self.sent is None else self.sent[rows]
        return PackedShots(self.words[rows], lost, self.weights[rows], sent)
