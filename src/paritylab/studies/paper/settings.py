"""The settings of the paper's stages."""

from dataclasses import dataclass

from paritylab.studies.landscape.settings import ChainsAt, WholeSeries


@dataclass(frozen=True)
class Examples:
    series: WholeSeries
    rounds: int


@dataclass(frozen=True)
class Evidence:
    """``fresh`` holds chains other than those that chose A, B and B′."""

    series: WholeSeries
    fresh: dict[str, ChainsAt]
    rounds: int
