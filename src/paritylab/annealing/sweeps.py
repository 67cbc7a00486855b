"""Shared parts of the Monte Carlo methods, which run a group of reads in the lanes of a vector.

A spin of a group is a 16-bit mask, with bit i set where read i has the spin at −1. A term's product
is then the XOR of masks, whatever its order. Every read has its own generator, so neither the CPU's
number of lanes nor the threads change its result.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from paritylab.annealing.schedules import Curves
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.bits import unpack, word_count
from paritylab.kernels.vector_random import LANES
from paritylab.problems.terms import Rows
from paritylab.sampling.streams import draw_words, seed_streams
from paritylab.support.errors import InputError

# Metropolis in a fixed order would flip a free spin back and forth for ever, so it sometimes waits.
EAGERNESS = 63 / 64
_LARGEST_ACTION = 1e30
Tick = Callable[[int], object]  # A tick gets the number of sweeps that a group has just done.


class Incidence(NamedTuple):
    """The terms of each spin, in the order fields, pairs, longer terms.

    The three kinds of spin k begin at ``starts[3k]``, ``starts[3k + 1]`` and ``starts[3k + 2]`` in
    ``terms``. For each place there, ``other`` is a pair's other spin, and ``local`` and ``penalty``
    are the term's coefficients. ``members`` holds the spins of every term.
    """

    starts: np.ndarray
    terms: np.ndarray
    other: np.ndarray
    local: np.ndarray
    penalty: np.ndarray
    members: Rows

    @classmethod
    def of(cls, hamiltonian: Hamiltonian, unit: float) -> "Incidence":
        """Index a Hamiltonian. H_loc is divided by ``unit``, so that float32 can hold it."""
        lengths, spins = hamiltonian.terms.lengths, hamiltonian.terms.entries
        terms = np.arange(len(lengths), dtype=np.int32).repeat(lengths)
        sums = np.bincount(terms, spins, len(lengths)).astype(np.int64)
        kinds = 3 * spins.astype(np.int64) + lengths[terms].clip(max=3) - 1
        order = np.argsort(kinds, kind="stable")
        starts = np.searchsorted(kinds[order], np.arange(3 * hamiltonian.size + 1))
        terms = terms[order]
        other = (sums[terms] - spins[order]).astype(np.int32)
        local = np.float32(hamiltonian.local[terms] / unit)
        penalty = np.float32(hamiltonian.penalty[terms])
        return cls(starts, terms, other, local, penalty, hamiltonian.terms)  # type: ignore[arg-type]


@dataclass(frozen=True)
class Course:
    """The sweeps of a run, each at one point of the schedule. A single sweep is at the end."""

    hamiltonian: Hamiltonian
    schedule: Curves
    beta: float
    sweeps: int

    def __post_init__(self) -> None:
        strongest = [float(np.abs(c).max()) for c in (self.schedule.B, self.schedule.C)]
        if not self.beta * np.dot(strongest, self.hamiltonian.reach) < _LARGEST_ACTION:
            raise InputError("beta times the energies is so large that it overflows; lower it")

    @property
    def unit(self) -> float:
        return self.hamiltonian.reach[0] or 1.0

    def actions(self, first: int, count: int) -> np.ndarray:
        """Return βA, βB·``unit`` and βC as (3, n), for up to ``count`` sweeps from ``first``."""
        left = self.sweeps - 1 - np.arange(first, min(first + count, self.sweeps))
        A, B, C = self.schedule.at(1 - left / max(self.sweeps - 1, 1))
        return self.beta * np.array([A, B * self.unit, C])

    def batches(self, terms: int) -> Iterator[np.ndarray]:
        """Yield all ``actions`` as float32, in pieces that each evaluate about so many terms."""
        H = self.hamiltonian
        at_once = max(1, terms // (len(H.terms.entries) + 30 * H.size))
        for first in range(0, self.sweeps, at_once):
            yield self.actions(first, at_once).astype(np.float32)


class Group(NamedTuple):
    """A group of reads. ``masks`` (N,) hold the spins, and ``generators`` the random states."""

    masks: np.ndarray
    generators: np.ndarray

    @classmethod
    def start(cls, name: str, first: int, size: int) -> "Group":
        """Start the reads from ``first`` on, each in a random state that follows from its index."""
        streams = seed_streams(name, range(first, first + LANES))
        generators = draw_words(streams, 2).view(np.uint32).T.copy()
        group = cls(np.empty(size, np.uint16), generators)
        group.set_spins(unpack(draw_words(streams, word_count(size)), size))
        return group

    def set_spins(self, spins: np.ndarray) -> None:
        """Set the spins (n, N) of the group's first n reads."""
        self.masks[:] = (1 << np.arange(len(spins))) @ (spins < 0)

    def spins(self) -> np.ndarray:
        return (1 - 2 * (self.masks >> np.arange(LANES)[:, None] & 1)).astype(np.int8)


class Annealer(Protocol):
    course: Course

    def run(self, group: Group, tick: Tick) -> None:
        """Take the group's masks through every sweep."""
