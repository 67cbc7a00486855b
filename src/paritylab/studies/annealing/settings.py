"""The settings of the stages that follow the anneals."""

from dataclasses import dataclass

from paritylab.studies.annealing.plans import Annealing, ExactPair, Instance, Plan
from paritylab.studies.landscape.settings import Decoder


@dataclass(frozen=True)
class Decoding:
    """``decoders`` read the parity layout. The built-in group also reads the other encodings."""

    annealing: Annealing
    decoders: tuple[Decoder, ...]
    encodings: tuple[str, ...]


@dataclass(frozen=True)
class OutcomeFiles:
    """Each group of decoders has a file for each instance."""

    groups: tuple[str, ...]
    instances: tuple[Instance, ...]
    plan: Plan


@dataclass(frozen=True)
class ExactFiles:
    pairs: tuple[ExactPair, ...]
