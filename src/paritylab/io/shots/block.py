"""The blocks of shots that every reader yields."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.encodings.packed_shots import PackedShots
from paritylab.io.shots.recorded import Recorded
from paritylab.problems.problem import Problem

MAX_COUNT = 10**15


class Register(NamedTuple):
    width: int
    name: str = ""


@dataclass(frozen=True)
class Form:
    """What a file says about its shots.

    ``values`` is their kind, if the format has only one, and ``is_stated`` means that the file
    leaves no choice of sign either. ``named`` means that the columns were put in order by their
    names, and ``is_ours`` that paritylab wrote the file. ``bit_order`` is the format's own order,
    or None if the user must give one. ``registers`` are in the order in which they are written.
    ``note`` is a choice of the reader that the summary reports, and ``doubt`` is a choice that
    deserves a warning.
    """

    values: str | None = None
    is_stated: bool = False
    named: bool = False
    is_ours: bool = False
    bit_order: str | None = "as-written"
    registers: tuple[Register, ...] = ()
    has_probabilities: bool = False
    note: str = ""
    doubt: str = ""
    layout: Layout | None = None  # Our own files store their layout, except for the triangle.
    problem: Problem | None = None  # Our own files may store their problem.
    variables: tuple[Hashable, ...] = ()  # The names of a triangle's columns may give variables.
    recorded: Recorded | None = None  # For a SampleSet.
    usual_bits: str = "bits"  # The kind of values, if they turn out to be 0 and 1.
    mixed_settings: str = ""  # Why the rows must not be pooled, if they are of several settings.


@dataclass
class Block:
    """Some rows of a file.

    ``values`` (n, N) are as written, and may be spins or bits.

    ``places`` holds each row's line, or its row number in a file without lines. ``counts`` holds
    each row's count or probability, if the file has them. Our own files may also hold the packed
    code states that were ``sent``, and rows of a chain that are not ``regular`` samples.
    """

    values: np.ndarray
    places: np.ndarray
    form: Form
    unit: str = "line"
    counts: np.ndarray | None = None
    extras: dict[str, np.ndarray] = field(default_factory=dict)
    lost: np.ndarray | None = None

    sent: np.ndarray | None = None
    regular: np.ndarray | None = None

    def packed(self) -> PackedShots:
        """Pack the block. Its values must already be spins."""
        return PackedShots.of(self.values, self.lost, self.counts, self.sent)


def rows_from(done: int, count: int) -> np.ndarray:
    """Number the ``count`` rows that follow ``done`` others, counting from 1."""
    return np.arange(done + 1, done + count + 1)
