"""A block of packed shots, as the readers give it and the decoders are scored on it."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from paritylab.kernels.bits import pack
from paritylab.support.warning_lists import collected_warnings

CELLS_AT_ONCE = 1 << 21


def rows_at_once(width: int) -> int:
    """Give the number of shots in a block, if each shot has ``width`` spins."""
    return max(1, CELLS_AT_ONCE // max(width, 1))


def are_counts(weights: np.ndarray) -> bool:
    """Say whether the rows' weights count shots. Otherwise they are probabilities."""
    return weights.dtype.kind in "iu"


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

    @classmethod
    def joined(cls, blocks: Sequence["PackedShots"]) -> "PackedShots":
        """Join one or more blocks, without the states that were sent."""
        words = np.concatenate([block.words for block in blocks])
        lost = None
        if any(block.lost is not None for block in blocks):
            gaps = [np.zeros_like(b.words) if b.lost is None else b.lost for b in blocks]
            lost = np.concatenate(gaps)
        return cls(words, lost, np.concatenate([block.weights for block in blocks]))

    def take(self, rows: np.ndarray | slice) -> "PackedShots":
        lost = None if self.lost is None else self.lost[rows]
        sent = None if self.sent is None else self.sent[rows]
        return PackedShots(self.words[rows], lost, self.weights[rows], sent)


# A function that reads all the shots anew each time it is called.
BlockReader = Callable[[], Iterable[PackedShots]]


def sample_of(read: BlockReader, most: int = 4000) -> PackedShots:
    """Draw about ``most`` shots from all the blocks, or keep all if there are fewer."""
    with collected_warnings():  # The reading that follows the sample will issue them.
        total = sum(block.weights.sum(dtype=float) for block in read())
        parts = []
        for block in read():
            wanted = int(np.ceil(most * block.weights.sum(dtype=float) / (total or 1)))
            drawn = block.take(evenly_drawn(block.weights, wanted))
            parts.append(drawn._replace(weights=np.ones_like(drawn.weights)))
    return PackedShots.joined(parts)


def evenly_drawn(weights: np.ndarray, most: int) -> np.ndarray:
    """Choose up to ``most`` shots, spread evenly over the rows, and return the row of each.

    ``weights`` are the rows' counts, or their probabilities, of which ``most`` shots are drawn.
    """
    ends = np.cumsum(weights, dtype=float)
    total = ends[-1] if len(ends) else 0.0
    count = min(most, int(total)) if are_counts(weights) else most * (total > 0)
    return np.searchsorted(ends, (np.arange(count) + 0.5) * (total / max(count, 1)))
