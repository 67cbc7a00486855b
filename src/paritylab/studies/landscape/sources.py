"""The settings of the stages that make problems. Every stored readout depends on this file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RandomInstance:
    """The seed's instance of the paper's ensemble, with J reversed if ``reversed``."""

    spins: int
    reversed: bool = False
    fields: bool = False


@dataclass(frozen=True)
class ProblemFile:
    """``content`` is a digest of the problem that the file holds."""

    path: str
    format: str
    maximize: bool | None
    content: str
