"""What is annealed and decoded: the settings of the study's stages."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from paritylab.studies.landscape.settings import DecoderChoice

PARITY, UNENCODED, CONTROL = "parity", "none", "no-annealer"
# The penalty is free; or all terms are scaled into one range; or they also have control errors.
FREE, IN_RANGE, WITH_ERRORS = REGIMES = ("free", "in range", "with errors")
# How C follows B: in step with it, as its square, or as its root.
IN_STEP, LATE, EARLY = "in step", "late", "early"
# The control flips each spin with probability p, or with 1/(1 + exp(2β|J|)).
UNIFORM, THERMAL = "uniform", "thermal"
# Each kind of help that a decoder gets includes those before it.
BLIND, SEES_J, DESCENDS = HELP = ("blind", "sees J", "descends")
_CONTROLS = {UNIFORM: (0, 0.03, 0.1, 0.2), THERMAL: (0.5, 1, 1.5, 2, 3, 4, 6, 10)}
_ANY = "any"


class AnnealSetting(NamedTuple):
    """One setting. For the control, ``shape`` is its kind of flips and ``penalty`` their p or β."""

    schedule: str
    millikelvin: float
    sweeps: int
    regime: str
    shape: str
    penalty: float


@dataclass(frozen=True)
class Plan:
    """Every encoding is annealed at every setting, so that no decoder needs a new anneal."""

    encodings: tuple[str, ...]
    schedules: tuple[str, ...]
    millikelvin: tuple[float, ...]
    sweeps: tuple[int, ...]
    penalties: tuple[float, ...]
    reads: int

    def runs(self, encoding: str) -> list[AnnealSetting]:
        if encoding == CONTROL:
            return [
                AnnealSetting(_ANY, 0, 0, _ANY, kind, x)
                for kind, own in _CONTROLS.items()
                for x in own
            ]
        penalties = (0.0,) if encoding == UNENCODED else self.penalties
        grid = [
            *product(self.schedules, self.millikelvin, self.sweeps, REGIMES, [IN_STEP], penalties)
        ]
        if encoding == PARITY:
            first, longest = self.schedules[:1], self.sweeps[-1:]
            grid += product(first, self.millikelvin, longest, [FREE], [LATE, EARLY], penalties[1:])
        return [AnnealSetting(*values) for values in grid]


@dataclass(frozen=True)
class AnnealInstance:
    """``purpose`` is pilot, fresh or exact."""

    K: int
    purpose: str
    index: int

    @property
    def name(self) -> str:
        return f"K{self.K}-{self.purpose}-{self.index}"


@dataclass(frozen=True)
class Annealing:
    instance: AnnealInstance
    plan: Plan


@dataclass(frozen=True)
class ExactPair:
    """The triangle, annealed exactly for ``nanoseconds`` and by path integral for ``sweeps``."""

    instance: AnnealInstance
    penalties: tuple[float, ...] = (0, 0.5, 1, 2, 4)
    nanoseconds: float = 2
    millikelvin: float = 12
    sweeps: int = 64
    reads: int = 512


@dataclass(frozen=True)
class AnnealDecoding:
    """``decoders`` read the parity layout. The built-in group also reads the other encodings."""

    annealing: Annealing
    decoders: tuple[DecoderChoice, ...]
    encodings: tuple[str, ...]


@dataclass(frozen=True)
class OutcomeFiles:
    """Each group of decoders has a file for each instance."""

    groups: tuple[str, ...]
    instances: tuple[AnnealInstance, ...]
    plan: Plan


@dataclass(frozen=True)
class ExactFiles:
    pairs: tuple[ExactPair, ...]
