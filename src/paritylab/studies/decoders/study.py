"""All decoders, under independent flips, under a device's noise and on thermal readouts."""

from typing import Any

from paritylab.decoding.codes import Needs
from paritylab.decoding.decoder import Sees
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.minimum_weight import minimum_weight
from paritylab.decoding.registry import DECODERS, suited
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.study import Study
from paritylab.problems.problem import Problem
from paritylab.studies.decoders.config import StudyKeys
from paritylab.studies.decoders.devices import NOISY_LAYOUTS
from paritylab.studies.decoders.layouts import FAMILIES
from paritylab.studies.decoders.settings import (
    EXACT_UP_TO,
    FlipDecoding,
    FlipFiles,
    Flips,
    LayoutDecoding,
    LayoutFiles,
    LayoutFlips,
    NoisyDevices,
    NoisyFiles,
    ThermalDecoding,
    ThermalFiles,
)
from paritylab.studies.landscape.decoder_groups import BUILT_IN, choice, decoder_groups
from paritylab.studies.landscape.study import Landscape

_LEARNING_SHOTS = (10, 30, 100, 300, 1000)


def _compared(encoding: Encoding) -> list[str]:
    """List the decoders that suit the encoding.

    On the triangle, best-line replaces lowest-energy.
    """
    left_out = () if encoding.own_layout else (lowest_energy,)
    return [d.name for d in suited(encoding, exhaustive=False) if d not in left_out]


class Decoders(Study):
    target = "decoders"
    title = "Decoders"
    needs_points = True
    claims = ("claims-flips", "claims-thermal", "claims-layouts", "claims-noise")

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.keys = config.section(StudyKeys)
        self.landscape = landscape
        keys, encoding = landscape.keys, landscape.encoding
        self.groups = self.thermal_groups = decoder_groups(keys, encoding, _compared(encoding))
        if landscape.own_layout:  # The flips are on triangles, whatever the user's layout.
            stand_in = parity_encoding(Problem.random(3))
            plain = keys.model_copy(update={"decoders": ()})
            self.groups = decoder_groups(plain, stand_in, _compared(stand_in))
        self.flip_files = FlipFiles(
            tuple(self.groups), tuple(map(self.flips, self.keys.flip_sizes))
        )
        self.thermal_files = ThermalFiles(tuple(self.thermal_groups))
        self.layout_files = LayoutFiles(tuple(map(self.layout_flips, FAMILIES)))
        self.noisy_files = NoisyFiles(tuple(map(self.noisy_devices, NOISY_LAYOUTS)))

    def flips(self, K: int) -> Flips:
        return Flips(K, self.keys.flip_rates, self.keys.flip_shots)

    def layout_flips(self, family: str) -> LayoutFlips:
        return LayoutFlips(family, FAMILIES[family].rates, max(1, self.keys.flip_shots // 5))

    def noisy_devices(self, family: str) -> NoisyDevices:
        shots = min(2000, max(100, self.keys.flip_shots // 10))
        sizes = tuple(size for size in _LEARNING_SHOTS if size <= shots)
        return NoisyDevices(family, max(3, shots // 100), shots, sizes)

    def flip_decoding(self, wildcards: Any) -> FlipDecoding:
        flips = self.flips(int(wildcards.size))
        decoders = self.groups[wildcards.group]
        if flips.K <= EXACT_UP_TO and wildcards.group == BUILT_IN:
            exact = choice(minimum_weight.name)
            decoders = (*(other for other in decoders if other.label != exact.label), exact)
        return FlipDecoding(flips, decoders)

    def layout_decoding(self, family: str) -> LayoutDecoding:
        blind = (d for d in DECODERS if (d.needs, d.sees) == (Needs.CHECKS, Sees.READOUT))
        return LayoutDecoding(self.layout_flips(family), tuple(choice(d.name) for d in blind))

    def thermal_decoding(self, wildcards: Any) -> ThermalDecoding:
        # Fewer readouts for large problems, where bp takes milliseconds for each.
        each = max(10, min(2000, int(3e7 / self.landscape.layout.size**1.5)))
        return ThermalDecoding(
            self.landscape.series("A", "B"), self.thermal_groups[wildcards.group], each
        )

    @property
    def flip_seconds(self) -> float:
        shots = self.keys.flip_shots * len(self.keys.flip_rates)
        return shots * (1.5e-9 * max(self.keys.flip_sizes) ** 3 + 5e-5)
