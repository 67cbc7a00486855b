"""All decoders, under independent flips and on thermal readouts."""

from typing import Any

from paritylab.decoding.triangle.beliefs import MAX_NODES
from paritylab.encodings.triangle import layout_of
from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.study import Study
from paritylab.problems.problem import Problem
from paritylab.studies.decoders.config import StudyKeys
from paritylab.studies.decoders.layouts import FAMILIES
from paritylab.studies.decoders.settings import (
    FlipDecoding,
    FlipFiles,
    Flips,
    LayoutFiles,
    LayoutFlips,
    ThermalDecoding,
    ThermalFiles,
)
from paritylab.studies.landscape.decoder_groups import decoder_groups, own_code
from paritylab.studies.landscape.study import Landscape

_VOTES = ("none", "mvd", "two-vote", "iterated", "bit-flip", "best-line")
_COMPARED = (*_VOTES, "spanning-tree", "nearest")
_ON_ANY_LAYOUT = ("none", "bit-flip", "bp", "spanning-tree", "nearest", "lowest-energy")
_SOFT = ("weighted-mvd", "bp")


class Decoders(Study):
    target, title, needs_points = "decoders", "Decoders", True
    claims = ("claims-flips", "claims-thermal", "claims-layouts")

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.keys, self.landscape = config.section(StudyKeys), landscape
        keys, problem, layout = landscape.keys, landscape.problem, landscape.layout
        if landscape.own_layout:
            self.thermal_groups = decoder_groups(keys, problem, layout, _ON_ANY_LAYOUT)
            # The flips are on triangles, whatever the user's layout.
            stand_in, plain = Problem.random(3), keys.model_copy(update={"decoders": ()})
            self.groups = decoder_groups(plain, stand_in, layout_of(stand_in), _COMPARED + _SOFT)
        else:
            names = _COMPARED + (_SOFT if layout.nodes <= MAX_NODES else ())
            self.groups = self.thermal_groups = decoder_groups(keys, problem, layout, names)
        self.flip_files = FlipFiles(
            tuple(self.groups), tuple(map(self.flips, self.keys.flip_sizes))
        )
        self.thermal_files = ThermalFiles(tuple(self.thermal_groups))
        self.layout_files = LayoutFiles(tuple(map(self.layout_flips, FAMILIES)))

    def flips(self, K: int) -> Flips:
        return Flips(K, self.keys.flip_rates, self.keys.flip_shots)

    def layout_flips(self, family: str) -> LayoutFlips:
        return LayoutFlips(family, FAMILIES[family].rates, max(1, self.keys.flip_shots // 5))

    def flip_decoding(self, wildcards: Any) -> FlipDecoding:
        return FlipDecoding(self.flips(int(wildcards.size)), self.groups[wildcards.group])

    def thermal_decoding(self, wildcards: Any) -> ThermalDecoding:
        # Fewer readouts for large problems, where bp takes milliseconds for each.
        each = max(10, min(2000, int(3e7 / self.landscape.layout.size**1.5)))
        return ThermalDecoding(
            self.landscape.series("A", "B"), self.thermal_groups[wildcards.group], each
        )

    def own_code(self, wildcards: Any) -> dict[str, str]:
        return own_code(self.thermal_groups[wildcards.group])

    @property
    def flip_seconds(self) -> float:
        shots = self.keys.flip_shots * len(self.keys.flip_rates)
        return shots * (1.5e-9 * max(self.keys.flip_sizes) ** 3 + 5e-5)
