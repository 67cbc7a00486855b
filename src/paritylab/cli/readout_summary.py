"""Summarise a user's shots before decoding: violated checks, broken chains and lost spins."""

from collections.abc import Iterator

import numpy as np

from paritylab.encodings.chains import broken_share
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.statistics.intervals import with_wilson_floor
from paritylab.statistics.running import RunningMean
from paritylab.support.printing import percent, share_with_interval


class ReadoutSummary:
    """Running statistics of shots, weighted by their counts or, if not counted, probabilities.

    With ``maps``, it also keeps a rate for each spin and each check, for a drawing.
    """

    def __init__(self, layout: Layout, is_counted: bool, maps: bool) -> None:
        self._layout = layout
        self._is_counted = is_counted
        self._maps = maps
        self._rows = 0
        self._shots = self._lost = 0.0
        self._copies = layout.copies
        self._broken_share = RunningMean()
        self._violated_share = RunningMean()
        self._up, self._read, self._corrected = np.zeros((3, layout.size))
        self._violated, self._checked = np.zeros((2, len(layout.check_signs)))
        self._first = np.empty(0)

    def _over_checks(self, words: np.ndarray, operation: np.ufunc) -> np.ndarray:
        planes = self._layout.check_rows.combined(to_planes(words, self._layout.size), operation)
        return from_planes(planes, len(words))

    def add_readouts(self, words: np.ndarray, lost: np.ndarray | None, counts: np.ndarray) -> None:
        """Add packed readouts with their losses. A check that has a lost spin is left out."""
        weights = counts.astype(float)
        size = self._layout.size
        checks = len(self._violated)
        self._rows += len(words)
        self._shots += weights.sum()
        violated = self._over_checks(words, np.bitwise_xor) ^ pack(self._layout.check_signs[None])
        if lost is None:
            lost, unknown = np.zeros_like(words), np.zeros_like(violated)
        else:
            unknown = self._over_checks(lost, np.bitwise_or)
            self._copies = None
        if self._copies:
            self._broken_share.add(broken_share(self._layout, self._copies, words), weights)
        violated &= ~unknown
        self._lost += weights @ np.bitwise_count(lost).sum(axis=1)
        known = checks - np.bitwise_count(unknown).sum(axis=1, dtype=np.int64)
        shares = np.bitwise_count(violated).sum(axis=1) / known.clip(1)
        self._violated_share.add(shares, np.where(known > 0, weights, 0))
        if self._maps:
            self._up += weights @ (unpack(words | lost, size) > 0)
            self._read += weights @ (unpack(lost, size) > 0)
            self._violated += weights @ (unpack(violated, checks) < 0)
            self._checked += weights @ (unpack(unknown, checks) > 0)

    def add_corrections(
        self, words: np.ndarray, lost: np.ndarray | None, counts: np.ndarray, decoded: np.ndarray
    ) -> None:
        """Count for the maps which spins differ from the packed estimates ``decoded``."""
        changed = words ^ decoded if lost is None else (words ^ decoded) & ~lost
        self._corrected += counts @ (unpack(changed, self._layout.size) < 0)
        if not len(self._first):
            self._first = unpack(words[0], self._layout.size)

    def errors(self) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
        """Return the rates of corrections and of violations, and the shot if there is just one."""
        with np.errstate(invalid="ignore"):
            shares = self._corrected / self._read, self._violated / self._checked
        return *shares, self._first if self._rows == 1 else None

    def marginals(self, optimum: np.ndarray | None) -> tuple[np.ndarray, str]:
        """Return how often each spin agrees with the optimum, or is +1, and a label for that."""
        with np.errstate(invalid="ignore"):
            shares = self._up / self._read
        if optimum is None:
            return shares, "share of shots with the spin at +1"
        is_up = self._layout.encode(optimum) > 0
        return np.where(is_up, shares, 1 - shares), "share of shots that agree with $z_g$"

    def _in_words(self, running: RunningMean, each: int) -> str:
        """Write a mean share of ``each`` things in a shot, with its interval if it has one."""
        share = running.estimate()
        if not self._is_counted or np.isnan(share.low):
            return percent(share.value)
        return share_with_interval(*with_wilson_floor(share, running.count * each)[:3])

    def lines(self) -> Iterator[str]:
        """Yield the summary. Its intervals treat the shots as independent."""
        size = self._layout.size
        if self._is_counted:
            yield f"shots: {self._shots:,.0f}, of {size} physical spins"
        else:
            yield (
                f"outcomes: {self._rows:,}, of {size} physical spins, weighted by probabilities "
                f"that add up to {self._shots:.4g}; the number of shots is unknown"
            )
        if self._lost:
            yield f"share of lost spins: {percent(self._lost / self._shots / size)}"
        if self._violated_share.count:
            share = self._in_words(self._violated_share, len(self._violated))
            yield f"share of violated checks: {share}; chance would give 50%"
        if self._copies and self._shots:
            share = self._in_words(self._broken_share, len(self._copies.lengths))
            yield f"share of broken chains: {share}"
