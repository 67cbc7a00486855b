"""The settings of the paper's stages."""

from dataclasses import dataclass

from paritylab.studies.landscape.settings import ChainsAt, WholeSeries


@dataclass(frozen=True)
class Examples:
    series: WholeSeries
    rounds: int


@dataclass(frozen=True)
class FreshChains:
    """The chains at A, B and B′ that took no part in choosing those points."""

    at: dict[str, ChainsAt]


@dataclass(frozen=True)
class Protocol:
    """The size of the instances, the grid on which points are chosen, and the chains' lengths."""

    spins: int
    betas: tuple[float, ...]
    gammas: tuple[float, ...]
    steps: int
    window: int
    rounds: int


@dataclass(frozen=True)
class SingleSettingSearch:
    protocol: Protocol
    instances: int


@dataclass(frozen=True)
class PaperInstance:
    """One instance. Each gives a speed-up, and some also both ``signs`` or the ``patterns``."""

    protocol: Protocol
    index: int
    series_chains: int
    burn_in: int
    signs: bool
    patterns: bool


@dataclass(frozen=True)
class PaperEnsemble:
    """The ``instances`` from ``first`` on. The earliest ones also give signs and patterns."""

    protocol: Protocol
    first: int
    instances: int
    with_signs: int
    with_patterns: int

    @property
    def indices(self) -> range:
        return range(self.first, self.first + self.instances)
