"""The settings of the paper's stages."""

from dataclasses import dataclass

from paritylab.studies.landscape.settings import ChainsAt, WholeSeries


@dataclass(frozen=True)
class Examples:
    series: WholeSeries
    rounds: int


@dataclass(frozen=True)
class FreshChains:
    """Chains other than those that chose A, B and B′."""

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
class Scouts:
    protocol: Protocol
    instances: int


@dataclass(frozen=True)
class PaperInstance:
    """Every instance gives a speed-up. Some add both signs of J, and of those some the patterns."""

    protocol: Protocol
    index: int
    series_chains: int
    burn_in: int
    signs: bool
    patterns: bool


@dataclass(frozen=True)
class PaperEnsemble:
    """It has so many ``instances`` from ``first`` on, and the earliest also give the other rows."""

    protocol: Protocol
    first: int
    instances: int
    with_signs: int
    with_patterns: int

    @property
    def indices(self) -> range:
        return range(self.first, self.first + self.instances)
