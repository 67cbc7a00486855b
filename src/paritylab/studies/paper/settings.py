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
class PaperInstance:
    """One instance, the grid on which its points are chosen, and the lengths of its chains."""

    index: int
    spins: int
    betas: tuple[float, ...]
    gammas: tuple[float, ...]
    steps: int
    window: int
    rounds: int
    series_chains: int
    burn_in: int


@dataclass(frozen=True)
class PaperEnsemble:
    instances: int
    spins: int
    rounds: int
