"""The settings of the decoder comparison's stages."""

from dataclasses import dataclass

from paritylab.studies.landscape.settings import DecoderChoice, WholeSeries

EXACT_UP_TO = 16  # The K up to which the exhaustive decoder serves as a reference.


@dataclass(frozen=True)
class Flips:
    """``shots`` random code states of K logical spins, at each flip probability in ``rates``."""

    K: int
    rates: tuple[float, ...]
    shots: int


@dataclass(frozen=True)
class FlipDecoding:
    flips: Flips
    decoders: tuple[DecoderChoice, ...]


@dataclass(frozen=True)
class FlipFiles:
    """Each group of decoders has a file for each of ``flips``."""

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
    """``shots`` random code states of one of the study's other layouts, at each of ``rates``."""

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
