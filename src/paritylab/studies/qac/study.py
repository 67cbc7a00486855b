"""Quantum annealing correction: landscapes of its three strategies, and exact checks."""

from dataclasses import replace
from typing import Any

from paritylab.decoding.copies import STRATEGIES
from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.execution import costs
from paritylab.pipeline.study import Study
from paritylab.sampling.general import GeneralEngine
from paritylab.studies.landscape import paths
from paritylab.studies.landscape.decoder_groups import BUILT_IN, choice
from paritylab.studies.landscape.settings import (
    ChainSet,
    Decoding,
    Grid,
    Point,
    RandomInstance,
    Sampling,
)
from paritylab.studies.landscape.study import Landscape
from paritylab.studies.qac.config import StudyKeys
from paritylab.studies.qac.settings import ExactChecks, LongestChain, QacEnsemble, QacInstance
from paritylab.support.digest import import_path_of

_ENGINE = import_path_of(GeneralEngine)
_FRESH = 16
_UNCOUPLED_BETAS = (1.0, 2.0, 4.0)


def _replicas(instance: str, penalty: str, purpose: str, steps: int, **more: Any) -> ChainSet:
    model = f"{instance}-{penalty}"
    return ChainSet(
        instance, purpose, model, steps=steps, window=steps, encoding="qac", penalty=penalty, **more
    )


class Qac(Study):
    target, title = "qac", "QAC"
    claims = ("claims-qac-exact", "claims-qac-landscapes", "claims-qac-ensemble")

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.keys = keys = config.section(StudyKeys)
        models = [("glass", "star"), ("glass", "chain")]
        models += [(f"chain-{K}", "star") for K in keys.qac_lengths]
        sizes = {"chains": keys.qac_chains, "replicas": keys.qac_replicas}
        sets = tuple(_replicas(name, tie, "qac", keys.qac_steps, **sizes) for name, tie in models)
        strategies = tuple(choice(strategy.name) for strategy in STRATEGIES)
        self.grid = Grid({BUILT_IN: strategies}, sets, keys.qac_betas, keys.qac_gammas)
        fresh = replace(sets[-1], purpose="fresh", chains=_FRESH * keys.qac_chains)
        self.longest_chain = LongestChain(fresh, keys.qac_betas, keys.qac_gammas)
        members = landscape.ensemble(keys.qac_instances)
        burn_in = landscape.keys.burn_in
        self.ensemble = QacEnsemble(members.start, len(members), keys.qac_spins)
        steps = 10 * keys.qac_steps + burn_in
        self.uncoupled = _replicas(
            "fields", "star", "uncoupled", steps, chains=50, replicas=3, escapes=True
        )
        self.exact_checks = ExactChecks(
            self.uncoupled, _UNCOUPLED_BETAS, burn_in, keys.qac_betas, keys.qac_gammas
        )

    @property
    def by_default(self) -> bool:
        return self.config.problem is None

    def random_instance(self, wildcards: Any) -> RandomInstance:
        if wildcards.instance == "fields":
            return RandomInstance(5, fields=True)
        return RandomInstance(self.keys.qac_spins)

    def ensemble_member(self, wildcards: Any) -> QacInstance:
        keys = self.keys
        return QacInstance(
            index=int(wildcards.index),
            spins=keys.qac_spins,
            chain_length=keys.qac_lengths[-1],
            replicas=keys.qac_replicas,
            betas=keys.qac_betas,
            gammas=keys.qac_gammas,
            chains=keys.qac_chains,
            steps=keys.qac_steps,
        )

    @property
    def fresh_resources(self) -> dict[str, Any]:
        """The resources for the fresh chains, at about eight points."""
        chains = self.longest_chain.chains
        return costs.takes(8 * 2e-7 * chains.chains * chains.steps)

    @property
    def member_resources(self) -> dict[str, Any]:
        keys = self.keys
        return costs.takes(
            2e-5 * len(keys.qac_betas) * len(keys.qac_gammas) * keys.qac_steps, grouped=True
        )

    def sampling(self, wildcards: Any) -> Sampling:
        return Sampling(paths.point_of(wildcards), self.grid.sets, _ENGINE)

    def decoding(self, wildcards: Any) -> Decoding:
        return Decoding(paths.point_of(wildcards), self.grid.sets, self.grid.groups[BUILT_IN])

    def uncoupled_sampling(self, wildcards: Any) -> Sampling:
        return Sampling(paths.point_of(wildcards), (self.uncoupled,), _ENGINE)

    @property
    def uncoupled_files(self) -> list[str]:
        points = (paths.point_name(Point(beta, 0.0)) for beta in _UNCOUPLED_BETAS)
        return [paths.readout_files([self.uncoupled], point)[0] for point in points]

    @property
    def point_resources(self) -> dict[str, Any]:
        """The resources to sample one grid point or to decode it, which cost about the same."""
        steps = sum(chains.chains * chains.steps for chains in self.grid.sets)
        return costs.takes(
            steps * 5e-9 * self.keys.qac_replicas * self.keys.qac_spins, grouped=True
        )
