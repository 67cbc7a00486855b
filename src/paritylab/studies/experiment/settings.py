"""The settings of the experiment's stages, and the folders of the files between them."""

from dataclasses import dataclass, field
from typing import Any

from paritylab.problems.families import ProblemFamily
from paritylab.studies.landscape.settings import DecoderChoice, GridOptions

# The folders below results/experiment. The first eight hold imported files.
PROBLEMS = "problems"
LAYOUTS = "layouts"
SCHEDULES = "schedules"
EMBEDDINGS = "embeddings"
INITIAL_STATES = "initial-states"
WORKING_GRAPHS = "working-graphs"
NOISE = "noise"
SHOTS = "shots"
RANDOM_PROBLEMS = "random-problems"
GRIDS = "grids"
BATCHES = "batches"
SCORES = "scores"

THRESHOLD = "experiment-threshold"  # The name of the threshold plot.
UNREADABLE = "unreadable"  # The digest of a file that could not be opened.


@dataclass(frozen=True)
class NamedCode:
    """Code that a job loads by its name. The job's digest follows that code."""

    import_path: str
    options: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Simulation:
    """A source of simulated shots. ``import_path`` names its class in the package ``sources``.

    The first batch has ``reads`` shots. ``function`` is a sampler's engine, or a user's function.
    """

    import_path: str
    options: dict[str, Any]
    seed: int
    reads: int
    function: NamedCode | None = None


@dataclass(frozen=True)
class FileImport:
    """A user's file. ``content`` maps its path to its digest, so that `why` can name the file.

    Initial states are read for the encoding of their ``simulation``.
    """

    folder: str
    content: dict[str, str]
    options: dict[str, Any]
    simulation: Simulation | None = None


@dataclass(frozen=True)
class RandomProblem:
    family: ProblemFamily
    index: int


@dataclass(frozen=True)
class LayoutMaking:
    """A layout that follows from the problem: a grid, or a derived one that has conditions."""

    is_on_grid: bool
    options: GridOptions


@dataclass(frozen=True)
class Stopping:
    """When a simulated run has enough shots."""

    max_shots: int
    max_failures: int | None


@dataclass(frozen=True)
class Scoring:
    """How one run is scored. Unless the decoders ``are_named``, those that suit are taken.

    ``simulation`` and ``stopping`` are None if the run has all its shots from the start. A run
    that ``learns_noise`` sets some of its first shots aside for that.
    """

    decoders: tuple[DecoderChoice, ...]
    are_named: bool
    target: str | None
    gauge: bool
    simulation: Simulation | None = None
    stopping: Stopping | None = None
    learns_noise: bool = False


@dataclass(frozen=True)
class TableRow:
    """A row of the sheet or a combination of the mapping, with the ``cells`` that describe it.

    ``run`` names its file of scores. Rows with the same ``evidence`` have shots in common. Rows
    with the same ``simulation``, if that is not empty, draw their shots from one distribution.
    """

    name: str
    run: str
    evidence: str
    simulation: str
    cells: dict[str, str]
    place: str  # The sheet and the row's number in it, if there is a sheet.


@dataclass(frozen=True)
class Tables:
    """The experiment's rows. The summary pools those that agree in the columns ``group_by``.

    ``figures`` maps a figure's name to the column on its axis.
    """

    rows: tuple[TableRow, ...]
    columns: tuple[str, ...]
    group_by: tuple[str, ...]
    figures: dict[str, str]
    notes: tuple[str, ...]

    @property
    def runs(self) -> list[str]:
        return sorted({row.run for row in self.rows})
