"""The settings of the stages that make problems. Every stored readout depends on this file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RandomInstance:
    """An instance of the paper's ensemble, by its place among those of the seed."""

    spins: int
    index: int = 0
    reversed: bool = False
    fields: bool = False


@dataclass(frozen=True)
class ProblemFile:
    """``content`` is a digest of the problem and the layout that the files hold."""

    path: str
    format: str
    maximize: bool | None
    content: str
    vartype: str | None = None
    problem_number: int | None = None
    layout: str | None = None
