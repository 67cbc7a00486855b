"""Estimated rates with their intervals, as the two methods of estimation give them."""

from typing import NamedTuple

import numpy as np

from paritylab.statistics.intervals import wilson

_NEARLY_ONE = 1 - 1e-9


class Rates(NamedTuple):
    """The rates at which a 0 and a 1 are misread, with shape (2, N), or (2, 1) for a whole device.

    ``reads`` is the number of reads of a known value that would fix a rate as well as the shots do.
    ``shares`` says how often the true value was 0 and how often it was 1.
    """

    values: np.ndarray
    reads: np.ndarray
    shares: np.ndarray

    def intervals(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the ends of Wilson's 95% intervals. Less than one error counts as none."""
        reads = self.reads.clip(min=1e-9)
        low, high = wilson(self.values * reads, reads)
        low[self.values * reads < _NEARLY_ONE] = 0
        high[(1 - self.values) * reads < _NEARLY_ONE] = 1
        return low.clip(0, self.values), high.clip(self.values, 1)
