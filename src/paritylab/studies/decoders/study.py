"""All decoders, under independent flips and on thermal readouts."""

from typing import Any

from paritylab.decoding.soft import MAX_NODES
from paritylab.pipeline.config import Config
from paritylab.pipeline.study import Study
from paritylab.studies.decoders.config import StudyKeys
from paritylab.studies.decoders.settings import (
    FlipDecoding,
    FlipFiles,
    Flips,
    ThermalDecoding,
    ThermalFiles,
)
from paritylab.studies.landscape.decoder_groups import decoder_groups, own_code
from paritylab.studies.landscape.study import Landscape

_VOTES = ("none", "mvd", "two-vote", "iterated", "bit-flip", "best-line")
_COMPARED = (*_VOTES, "spanning-tree", "nearest")
_SOFT = ("weighted-mvd", "bp")


class Decoders(Study):
    target, title, needs_points = "decoders", "Decoders", True
    claims = ("claims-flips", "claims-thermal")

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.keys, self.landscape = config.section(StudyKeys), landscape
        names = _COMPARED + (_SOFT if landscape.layout.nodes <= MAX_NODES else ())
        self.groups = decoder_groups(landscape.keys, landscape.problem, names)
        self.flip_files = FlipFiles(
            tuple(self.groups), tuple(map(self.flips, self.keys.flip_sizes))
        )
        self.thermal_files = ThermalFiles(tuple(self.groups))

    def flips(self, K: int) -> Flips:
        return Flips(K, self.keys.flip_rates, self.keys.flip_shots)

    def flip_decoding(self, wildcards: Any) -> FlipDecoding:
        return FlipDecoding(self.flips(int(wildcards.size)), self.groups[wildcards.group])

    def thermal_decoding(self, wildcards: Any) -> ThermalDecoding:
        # Fewer readouts for large problems, where bp takes milliseconds for each.
        each = max(10, min(2000, int(3e7 / self.landscape.layout.size**1.5)))
        return ThermalDecoding(self.landscape.series("A", "B"), self.groups[wildcards.group], each)

    def own_code(self, wildcards: Any) -> dict[str, str]:
        return own_code(self.groups[wildcards.group])

    @property
    def flip_seconds(self) -> float:
        shots = self.keys.flip_shots * len(self.keys.flip_rates)
        return shots * (1.5e-9 * max(self.keys.flip_sizes) ** 3 + 5e-5)
