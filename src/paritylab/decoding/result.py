"""What the public decoders return."""

from dataclasses import dataclass

import numpy as np

from paritylab.support.printing import signs


@dataclass(frozen=True, repr=False)
class Decoded:
    """``physical`` (..., N) is the estimate z*, and ``logical`` (..., K) its logical state.

    ``valid`` (...) is False where the decoder gives no logical state; ``logical`` then holds
    only its best guess.
    """

    physical: np.ndarray
    logical: np.ndarray
    valid: np.ndarray

    def __repr__(self) -> str:
        K, count = self.logical.shape[-1], np.size(self.valid)
        first = f", the first {signs(self.logical.reshape(-1, K)[0])}" if count else ""
        return (
            f"<{type(self).__name__}: {np.count_nonzero(self.valid):,} of {count:,} valid, from "
            f"{self.physical.shape[-1]} physical to {K} logical spins{first}>"
        )
