"""What every search by restarts shares: its totals, its batches and its clock."""

import time
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from paritylab.kernels.cache import LOADED
from paritylab.statistics.first_hits import NEVER
from paritylab.statistics.intervals import UNSEEN_HITS


class Effort(NamedTuple):
    """The totals of some restarts. Each restart counts its flips up to its first hit or its end."""

    restarts: int = 0
    hits: int = 0
    flips: int = 0

    def plus(self, first: np.ndarray, length: int) -> "Effort":
        hits, flips = int((first != NEVER).sum()), int(np.minimum(first, length).sum())
        return Effort(self.restarts + len(first), self.hits + hits, self.flips + flips)

    @property
    def flips_a_hit(self) -> float:
        """The flips for each hit. If there was no hit, this is a 95% lower bound."""
        return self.flips / (self.hits or UNSEEN_HITS)


class Search(ABC):
    """Independent restarts of ``length`` steps each, from random states."""

    length: int

    @abstractmethod
    def first_hits(self, restarts: range, stop_early: bool = True) -> np.ndarray:
        """Return each restart's step of first hit, or ``NEVER``. Timing runs do not stop early."""

    def spend(self, flips: float, enough_hits: int, flips_a_start: float = 0) -> Effort:
        """Run batches of restarts until enough have hit, or about ``flips`` are spent."""
        effort = Effort()
        while effort.hits < enough_hits:
            each = flips_a_start + (
                effort.flips / effort.restarts if effort.restarts else self.length
            )
            room = int(flips / each) - effort.restarts
            size = min(room, max(2 * enough_hits, effort.restarts), 1 << 14)
            if size < 1 and effort.restarts:
                break
            batch = range(effort.restarts, effort.restarts + max(size, 1))
            effort = effort.plus(self.first_hits(batch), self.length)
        return effort

    def clock(self, steps: int, restarts: int) -> float:
        """Measure the CPU time of one restart, including seeding, decoding and energies."""
        length = self.length
        self.length = steps
        kernels = None
        while kernels != len(LOADED):  # A measurement in which a kernel was loaded is repeated.
            started, kernels = time.process_time(), len(LOADED)
            self.first_hits(range(restarts), stop_early=False)
        self.length = length
        return (time.process_time() - started) / restarts
