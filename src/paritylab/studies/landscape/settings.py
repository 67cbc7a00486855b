"""The settings of the stages that follow sampling."""

from dataclasses import dataclass, field
from typing import Any

from paritylab.studies.landscape.chain_sets import ChainSet, Point

# Tables list it among the decoders. It counts any code state as a hit, the target or not.
CODE_STATE = "code-state"


@dataclass(frozen=True)
class Decoder:
    """A decoder's ``name`` and keywords, and the ``label`` that tables know it by."""

    label: str
    name: str
    options: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class KnownOptimum:
    optimum: float | None


@dataclass(frozen=True)
class Decoding:
    point: Point
    sets: tuple[ChainSet, ...]
    decoders: tuple[Decoder, ...]


@dataclass(frozen=True)
class Grid:
    """Every one of ``sets`` at every (β, γ), through each named group of decoders."""

    groups: dict[str, tuple[Decoder, ...]]
    sets: tuple[ChainSet, ...]
    betas: tuple[float, ...]
    gammas: tuple[float, ...]


@dataclass(frozen=True)
class FixedPoints:
    """A, B and B′, each where the config puts it, or None where the landscape is to decide."""

    points: dict[str, Point | None]
    b_decoder: str = "two-vote"


@dataclass(frozen=True)
class ChainsAt:
    chains: ChainSet
    point: Point


@dataclass(frozen=True)
class WholeSeries:
    """The series at some of A, B and B′, and the steps to drop from each chain."""

    at: dict[str, ChainsAt]
    burn_in: int
