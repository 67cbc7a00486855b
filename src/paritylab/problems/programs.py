"""An integer program as a file or a modelling library states it.

Terms are tuples of column numbers. In a program of bits, ~v may stand for 1 − column v.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum

from paritylab.problems.terms import Term
from paritylab.support.errors import InputError


class Domain(Enum):
    INTEGER = "integer"
    CONTINUOUS = "continuous"
    SPIN = "spin"


@dataclass
class Column:
    """A variable with its bounds. ``line`` is where a file first names it, or 0 without a file."""

    name: Hashable
    domain: Domain = Domain.INTEGER
    low: float = 0
    high: float = 1
    line: int = 0


@dataclass
class ProgramRow:
    """One row of the program: ``low`` ≤ the sum of its terms ≤ ``high``."""

    name: str
    terms: dict[Term, float]
    low: float = -math.inf
    high: float = math.inf
    line: int = 0


@dataclass
class Program:
    """An integer program. ``source`` names its file or its object in messages."""

    source: str
    columns: list[Column]
    objective: dict[Term, float]
    rows: list[ProgramRow] = field(default_factory=list)
    maximize: bool = False

    def place(self, line: int = 0) -> str:
        return f"{self.source}, line {line}" if line else self.source

    def fault(self, line: int, message: str) -> InputError:
        return InputError(f"{self.place(line)}: {message}")
