"""The settings of the decoder comparison's stages."""

from dataclasses import dataclass

from paritylab.studies.landscape.settings import DecoderChoice, WholeSeries

EXACT_UP_TO = 16  # The K up to which the exhaustive decoder serves as a reference.


@dataclass(frozen=True)
class Flips:
    """A number of ``shots`` of random code states of K spins, at each of the flip ``rates``."""

    K: int
    rates: tuple[float, ...]
    shots: int


@dataclass(frozen=True)
class FlipDecoding:
    flips: Flips
    decoders: tuple[DecoderChoice, ...]


@dataclass(frozen=True)
class FlipFiles:
    """The files of the flips. Each group of decoders has one file for each of ``flips``."""

    groups: tuple[str, ...]
    flips: tuple[Flips, ...]


@dataclass(frozen=True)
class ThermalDecoding:
    series: WholeSeries
    decoders: tuple[DecoderChoice, ...]
    readouts_a_chain: int


@dataclass(frozen=True)
class ThermalFiles:
    groups: tuple[str, ...]


@dataclass(frozen=True)
class LayoutFlips:
    """A number of ``shots`` of random code states of another layout, at each of ``rates``."""

    family: str
    rates: tuple[float, ...]
    shots: int


@dataclass(frozen=True)
class LayoutDecoding:
    flips: LayoutFlips
    decoders: tuple[DecoderChoice, ...]


@dataclass(frozen=True)
class LayoutFiles:
    flips: tuple[LayoutFlips, ...]


# What a decoder knows of a device's readout noise.
NO_MODEL = "no noise model"
TRUE_NOISE = "the true noise"
EXACT = "maximum likelihood"
TWO_RATES = "two rates learned"
EACH_QUBIT = "per-qubit rates learned"


@dataclass(frozen=True)
class NoisyDevices:
    """A number of ``devices`` of each kind, on one layout.

    Each is scored on so many ``shots``, and its noise is learned from other ``learning_shots``.
    """

    family: str
    devices: int
    shots: int
    learning_shots: tuple[int, ...]


@dataclass(frozen=True)
class NoisyFiles:
    layouts: tuple[NoisyDevices, ...]
