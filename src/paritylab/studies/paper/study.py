"""The paper's figures and claims."""

from itertools import accumulate
from typing import Any

from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.study import Study
from paritylab.studies.landscape import paths
from paritylab.studies.landscape.decoder_groups import BUILT_IN, choice
from paritylab.studies.landscape.settings import ChainsAt, Decoding
from paritylab.studies.landscape.study import Landscape
from paritylab.studies.paper.config import StudyKeys
from paritylab.studies.paper.settings import (
    Examples,
    FreshChains,
    PaperEnsemble,
    PaperInstance,
    Protocol,
    SingleSettingSearch,
)

POINTS = ("A", "B", "B-prime")
_MOST_VALUES = 13


def _thinned(axis: tuple[float, ...]) -> tuple[float, ...]:
    """Thin an axis to the default grid's number of values, for the ensemble."""
    places = {round(n * (len(axis) - 1) / (_MOST_VALUES - 1)) for n in range(_MOST_VALUES)}
    return tuple(axis[place] for place in sorted(places))


class Paper(Study):
    target = "paper"
    title = "The paper"
    needs_points = True
    claims = ("claims-paper", "claims-appendix")
    more_tables = ("first-hits", "first-criteria")
    quoted = ("timing-paper",)

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.landscape = landscape
        keys = landscape.keys
        own = config.section(StudyKeys)
        betas, gammas = map(_thinned, (keys.betas, keys.gammas))
        window = min(keys.window, keys.steps)
        protocol = Protocol(keys.spins, betas, gammas, keys.steps, window, keys.rounds)
        self.single_setting = SingleSettingSearch(protocol, own.scout_instances)
        sizes = own.speedup_instances, own.sign_instances, own.pattern_instances
        members, signs, patterns = map(landscape.ensemble, accumulate(sizes, min))
        self.ensemble = PaperEnsemble(
            protocol, members.start, len(members), len(signs), len(patterns)
        )

    @property
    def applies(self) -> bool:
        return self.config.problem is None

    @property
    def by_default(self) -> bool:
        return True

    @property
    def numbered_figures(self) -> list[str]:
        """The figures that have a number in the paper. A user's problem has only Figs. 7 and 8."""
        own = self.figures.keys() - {"paper-ensemble"} if self.applies else set()
        return sorted({*own, "fig07", "fig08"})

    @property
    def figure_names(self) -> list[str]:
        return ["paper-ensemble", *self.numbered_figures, "decoder-landscapes"]

    def examples(self, wildcards: Any) -> Examples:
        return Examples(self.landscape.series("B", "B-prime"), self.landscape.keys.rounds)

    def _fresh(self) -> dict[str, ChainsAt]:
        purposes = {name: "fresh-long" if name == "A" else "fresh-decoded" for name in POINTS}
        return {name: self.landscape.chains_at(purpose, name) for name, purpose in purposes.items()}

    def fresh_decoding(self, wildcards: Any) -> Decoding:
        chains = self.landscape.point_chains(wildcards.purpose, wildcards.instance)
        decoders = choice("none"), choice("two-vote")
        return Decoding(paths.point_of(wildcards), (chains,), decoders)

    def fresh_outcomes(self, wildcards: Any) -> list[str]:
        return [
            paths.outcome_files([at.chains], BUILT_IN, paths.point_name(at.point))[0]
            for at in self._fresh().values()
        ]

    def fresh_chains(self, wildcards: Any) -> FreshChains:
        return FreshChains(self._fresh())

    def ensemble_member(self, wildcards: Any) -> PaperInstance:
        keys = self.landscape.keys
        ensemble = self.ensemble
        index = int(wildcards.index)
        return PaperInstance(
            ensemble.protocol,
            index,
            keys.series_chains,
            keys.burn_in,
            signs=index < ensemble.first + ensemble.with_signs,
            patterns=index < ensemble.first + ensemble.with_patterns,
        )

    @property
    def member_seconds(self) -> float:
        """The mean time of an instance, which is about that of a hundred chains."""
        landscape = self.landscape
        keys = self.landscape.keys
        chains = [landscape.chain_set("J", "landscape", 100, keys.steps, keys.window)]
        return landscape.sampling_seconds(chains) + landscape.decoding_seconds(chains)
