"""The settings of the landscapes' stages."""

from dataclasses import asdict, dataclass, field
from typing import Any

from paritylab.pipeline.project import STATE

# Tables list it among the decoders. It counts any code state as a hit, the target or not.
CODE_STATE = "code-state"


@dataclass(frozen=True)
class RandomInstance:
    """An instance of the paper's ensemble, by its place among those of the seed."""

    spins: int
    index: int = 0
    reversed: bool = False
    fields: bool = False


@dataclass(frozen=True)
class ProblemFile:
    """The user's problem file. ``content`` is a digest of its problem and its layout."""

    path: str
    format: str | None
    maximize: bool | None
    content: str
    vartype: str | None = None
    problem_number: int | None = None
    layout: str | None = None

    @property
    def as_read(self) -> str:
        """The file in which the study leaves the problem and its layout for the job."""
        return str(STATE / f"problem-{self.content}.parquet")


@dataclass(frozen=True)
class GridOptions:
    """The options of the grid compiler.

    ``conditions`` pairs the names of some variables with the value of their product.
    """

    effort: float
    shape: tuple[int, int] | None = None
    dead: tuple[tuple[int, int], ...] = ()
    conditions: tuple[tuple[tuple[str, ...], int], ...] = ()

    def arguments(self) -> dict[str, Any]:
        """Return the options as ``on_grid`` takes them."""
        return vars(self) | {"conditions": dict(self.conditions)}


@dataclass(frozen=True)
class Placing:
    source: ProblemFile
    options: GridOptions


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
        """Return what a file's header says about these chains at this point."""
        return asdict(point) | {k: v for k, v in asdict(self).items() if v is not None}


@dataclass(frozen=True)
class Sampling:
    """The chains at one point. ``import_path`` names the one engine that they depend on."""

    point: Point
    sets: tuple[ChainSet, ...]
    import_path: str


@dataclass(frozen=True)
class DecoderChoice:
    """A decoder's ``name`` and keywords, and the ``label`` that tables know it by.

    A job whose settings hold one follows the code at its ``import_path``, and no other decoder's.
    """

    label: str
    name: str
    import_path: str
    options: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class KnownOptimum:
    optimum: float | None


@dataclass(frozen=True)
class Decoding:
    point: Point
    sets: tuple[ChainSet, ...]
    decoders: tuple[DecoderChoice, ...]


@dataclass(frozen=True)
class Grid:
    """A grid of (β, γ), with each of the ``sets`` of chains and each group of decoders."""

    groups: dict[str, tuple[DecoderChoice, ...]]
    sets: tuple[ChainSet, ...]
    betas: tuple[float, ...]
    gammas: tuple[float, ...]


@dataclass(frozen=True)
class FixedPoints:
    """A, B and B′, each where the config puts it, or None where the landscape is to decide."""

    points: dict[str, Point | None]
    b_decoder: str = "two-vote"


@dataclass(frozen=True)
class FirstFigure:
    """The part of the grid that Fig. 8 shows, and the points that it marks."""

    grid: Grid
    marks: FixedPoints


@dataclass(frozen=True)
class ChainsAt:
    chains: ChainSet
    point: Point


@dataclass(frozen=True)
class WholeSeries:
    """The series at some of A, B and B′, and the steps to drop from each chain."""

    at: dict[str, ChainsAt]
    burn_in: int
