"""The settings of sampling. They stand apart, so that other settings can change without it."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Point:
    beta: float
    gamma: float


@dataclass(frozen=True)
class ChainSet:
    """The chains of one readout file, which is ``readouts/PURPOSE/MODEL/POINT.parquet``.

    Sets of different ``purpose`` are independent. Each chain keeps ``window`` readouts, ``stride``
    steps apart, and with ``escapes`` their ln α. ``normalise`` samples the problem on the scale of
    the paper's couplings. ``penalty`` and ``replicas`` are for QAC.
    """

    instance: str
    purpose: str
    model: str
    chains: int
    steps: int
    window: int
    stride: int = 1
    escapes: bool = False
    normalise: bool = False
    encoding: str = "parity"
    penalty: str | None = None
    replicas: int | None = None

    def header(self, point: Point) -> dict[str, Any]:
        """What the header of a file says about these chains at this point."""
        return asdict(point) | {k: v for k, v in asdict(self).items() if v is not None}


@dataclass(frozen=True)
class Sampling:
    point: Point
    sets: tuple[ChainSet, ...]
