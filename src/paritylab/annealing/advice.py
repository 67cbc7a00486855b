"""Warnings about an anneal that can run, but is unlikely to give what its user wants."""

import warnings
from collections.abc import Hashable, Sequence

import numpy as np

from paritylab.annealing.schedules import Curves
from paritylab.problems.problem import Problem

_RESCALE = "pass rescale=True, or --rescale, to make the strongest ±1"
# Coefficients within this factor of 1 suit the usual schedules, and are never blamed.
_USUAL_RANGE = 10
_TOO_HOT, _FROZEN = 0.5, 4  # Values of βB times a coefficient.
_LEAST_MOVING_SHARE = 0.02


def warn(message: str) -> None:
    """Issue a warning at the line that has called ``anneal``."""
    warnings.warn(message, stacklevel=5)


def check_scale(problem: Problem, schedule: Curves, beta: float | None, time: float | None) -> None:
    """Warn if the coefficients are far too weak or too strong for the anneal.

    A Monte Carlo method has a ``beta``, and the exact method has a ``time``.
    """
    sizes = np.abs(problem.term_arrays[1])
    if not len(sizes):
        return
    A, B, _ = np.abs(schedule.at(np.linspace(0, 1, 2001)))
    strongest = sizes.max()
    typical = np.median(sizes)
    if strongest < 1 / _USUAL_RANGE and (beta or time or 0) * B.max() * strongest < _TOO_HOT:
        warn(
            f"the strongest coefficient is {strongest:.3g}, which this anneal barely feels, so its "
            f"readouts will be nearly random; {_RESCALE}"
        )
    motion = np.maximum(A, _FROZEN / beta if beta else 0)
    moving, if_rescaled = ((B * size < motion).mean() for size in (typical, typical / strongest))
    if typical > _USUAL_RANGE and beta != 0 and moving < min(_LEAST_MOVING_SHARE, if_rescaled / 2):
        warn(
            f"a typical coefficient is {typical:.3g}, so the spins freeze within {moving:.1%} of "
            f"this anneal, and the rest of it does nothing; {_RESCALE}"
        )


class ChainBreaks:
    """Counts of broken chains over all reads, for the chains with these ``names``."""

    def __init__(self, names: Sequence[Hashable]) -> None:
        self.names = names
        self.counts = np.zeros(len(names), np.int64)
        self.reads = self.broken_reads = 0

    def add(self, broken: np.ndarray) -> None:
        """Add booleans with shape (reads, chains), which are True where a chain is broken."""
        self.reads += len(broken)
        self.counts += broken.sum(axis=0)
        self.broken_reads += int(broken.any(axis=1).sum())

    def __str__(self) -> str:
        reads = f"{self.broken_reads:,} of {self.reads:,} reads"
        return f"{self.counts.mean() / self.reads:.1%} of the chains are broken, in {reads}"

    def worst(self) -> str:
        """Name the three chains that broke most often, or none if no chain broke."""
        order = [n for n in np.argsort(-self.counts, kind="stable")[:3] if self.counts[n]]
        return ", ".join(f"{str(self.names[n])[:40]} in {self.counts[n]:,}" for n in order)

    def warn_of_many(self, wanted: float, usual: float) -> None:
        """Warn if most reads have a broken chain, and suggest the ``wanted`` strength.

        ``usual`` is the strength that Ocean's rule gives. Both strengths are in Ocean's units.
        """
        if 2 * self.broken_reads > self.reads:
            better = "auto" if wanted <= usual else f"{wanted:.2g}"
            in_python = f'"{better}"' if better == "auto" else better
            warn(
                f"{self}; strengthen them with chain_strength={in_python}, or --chain-strength "
                f"{better}; a slower anneal helps too"
            )
