"""The paper's figures and claims."""

from typing import Any

from paritylab.pipeline.config import Config
from paritylab.pipeline.study import Study
from paritylab.studies.landscape import paths
from paritylab.studies.landscape.decoder_groups import BUILT_IN
from paritylab.studies.landscape.settings import ChainsAt, Decoder, Decoding
from paritylab.studies.landscape.study import Landscape
from paritylab.studies.paper.settings import Evidence, Examples

POINTS = ("A", "B", "B-prime")


class Paper(Study):
    target, title, needs_points = "paper", "The paper", True
    claims = ("claims-paper", "claims-appendix")

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.landscape = landscape

    @property
    def applies(self) -> bool:
        return self.config.problem is None

    @property
    def by_default(self) -> bool:
        return True

    @property
    def shown(self) -> list[str]:
        return [*sorted([*self.figures, "fig07", "fig08"]), "decoder-landscapes"]

    def examples(self, wildcards: Any) -> Examples:
        return Examples(self.landscape.series("B", "B-prime"), self.landscape.keys.rounds)

    def _fresh(self) -> dict[str, ChainsAt]:
        purposes = {name: "fresh-long" if name == "A" else "fresh-decoded" for name in POINTS}
        return {name: self.landscape.chains_at(purpose, name) for name, purpose in purposes.items()}

    def fresh_decoding(self, wildcards: Any) -> Decoding:
        chains = self.landscape.point_chains(wildcards.purpose, wildcards.instance)
        decoders = tuple(Decoder(name, name) for name in ("none", "two-vote"))
        return Decoding(paths.point_of(wildcards), (chains,), decoders)

    def fresh_outcomes(self, wildcards: Any) -> list[str]:
        return [
            paths.outcome_files([at.chains], BUILT_IN, paths.point_name(at.point))[0]
            for at in self._fresh().values()
        ]

    def evidence(self, wildcards: Any) -> Evidence:
        return Evidence(self.landscape.series(*POINTS), self._fresh(), self.landscape.keys.rounds)
