"""The settings of the QAC study's own stages."""

from dataclasses import dataclass

from paritylab.studies.landscape.settings import ChainSet


@dataclass(frozen=True)
class OpenChain:
    spins: int


@dataclass(frozen=True)
class ExactChecks:
    """The replicas at γ = 0 for each of ``uncoupled_betas``, and a grid for ground states."""

    uncoupled: ChainSet
    uncoupled_betas: tuple[float, ...]
    burn_in: int
    betas: tuple[float, ...]
    gammas: tuple[float, ...]


@dataclass(frozen=True)
class QacInstance:
    index: int
    spins: int
    chain_length: int
    replicas: int
    betas: tuple[float, ...]
    gammas: tuple[float, ...]
    chains: int
    steps: int


@dataclass(frozen=True)
class QacEnsemble:
    first: int
    instances: int
    spins: int

    @property
    def indices(self) -> range:
        return range(self.first, self.first + self.instances)


@dataclass(frozen=True)
class LongestChain:
    """The fresh ``chains`` that decide its best γ, and the grid that names the points for them."""

    chains: ChainSet
    betas: tuple[float, ...]
    gammas: tuple[float, ...]
