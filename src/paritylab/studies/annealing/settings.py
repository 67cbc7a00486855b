"""The settings of the annealing study's stages, which say what is annealed and decoded."""

from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from paritylab.annealing.classical_recipes import RECIPES, UNIFORM
from paritylab.problems.families import ProblemFamily
from paritylab.studies.landscape.settings import DecoderChoice

# The layout with every check as one term; that compiled for a grid; and its pair form in chains.
PARITY, GRID, ON_CHIP, UNENCODED = "parity", "grid", "parity-zephyr", "none"
# The problem's own graph in chains. Higher terms become pairs in one of three ways.
MINOR, REDUCTION = "zephyr-sparse", "zephyr-reduced"
GADGETS, PRODUCTS, WEAK_PRODUCTS = REDUCTIONS = (
    "zephyr-gadgets",
    "zephyr-products",
    "zephyr-weak-products",
)
PLACED = (GRID, ON_CHIP, MINOR, *REDUCTIONS)  # These encodings need a search on each instance.
# At a penalty of 0, no qubit of these routes is coupled to any other.
LAYOUT_ROUTES = (PARITY, GRID, ON_CHIP)
# With no annealer: the best simple classical recipe, a search that is told the couplings, and
# descents from random states.
CONTROL, SEARCH, RANDOM = CONTROLS = ("no-annealer", "search-alone", "random-starts")

# The penalty is free; or all terms are scaled to ±1; or they also have control errors; or they
# fill a device's ranges.
FREE, IN_RANGE, WITH_ERRORS, HARDWARE = REGIMES = ("free", "in range", "with errors", "hardware")
# How C follows B: in step with it, as its square, or as its root.
IN_STEP, LATE, EARLY = "in step", "late", "early"
# Each kind of help that a decoder gets includes those before it.
BLIND, SEES_J, DESCENDS = HELP = ("blind", "sees J", "descends")
# At equal work, one of the first decoders is followed by one of these numbers of descents.
RESTARTS = "restarts"
DESCENTS = (0, 1, 4, 16, 64, 128)
SEARCHING_DECODER, *QUICK_DECODERS = FIRST_DECODERS = (
    "nearest",
    "bit-flip",
    "majority-vote",
    "none",
)
# The budget of the claim at equal work, and the part of it that is charged for the decoder nearest.
BUDGET, PRICE_OF_THE_SEARCH = 128, 64
PATH_INTEGRAL, *CLASSICAL = METHODS = ("path-integral", "rotor", "thermal")
# Pilots try every short setting, and then, as finals, the best of those with long runs. Fresh
# instances get the winners, and extra ones only those of the primary test.
PILOT, FINAL, FRESH, EXTRA, EXACT = "pilot", "final", "fresh", "extra", "exact"
# The mean success of an anneal, the share of instances with a hit, and the time to solution.
SUCCESS, SOLVED, TIME = "success", "solved", "time"

_ANY = "any"
Wanted = dict[str, Any]  # For some columns of the settings, a value or a list of values.


def with_descents(first_decoder: str, descents: int) -> str:
    """Name the post-processing in the column ``decoder``."""
    return f"{first_decoder}, {descents} descents"


class AnnealSetting(NamedTuple):
    """One setting. For a control, ``shape`` is its kind of recipe, and ``penalty`` its value."""

    schedule: str
    millikelvin: float
    sweeps: int
    regime: str
    shape: str
    penalty: float
    scale: float = 1.0
    method: str = PATH_INTEGRAL

    @property
    def name(self) -> str:
        """The text that seeds the anneal. It must never change."""
        return repr(self[:6] if self[6:] == (1, PATH_INTEGRAL) else tuple(self))


@dataclass(frozen=True)
class Plan:
    """The settings that every encoding gets. Pilots try all those of up to ``screened`` sweeps."""

    encodings: tuple[str, ...]
    schedules: tuple[str, ...]
    millikelvin: tuple[float, ...]
    sweeps: tuple[int, ...]
    penalties: tuple[float, ...]
    scales: tuple[float, ...]
    screened: int
    regimes: tuple[str, ...] = REGIMES
    methods: tuple[str, ...] = (PATH_INTEGRAL,)

    @property
    def routes(self) -> dict[str, tuple[str, ...]]:
        """The routes that are compared, with their encodings. The reduction has three of those."""
        forms = {name: REDUCTIONS if name in REDUCTIONS else (name,) for name in self.encodings}
        return {REDUCTION if own == REDUCTIONS else name: own for name, own in forms.items()}

    def lengths(self, method: str) -> tuple[int, ...]:
        """List a method's run lengths. The classical dynamics are compared only at the longest."""
        ends = tuple(sorted({self.screened, self.sweeps[-1]}))
        return self.sweeps if method == PATH_INTEGRAL else ends

    def runs(self, encoding: str) -> list[AnnealSetting]:
        if encoding in CONTROLS:
            recipes = {CONTROL: RECIPES, SEARCH: [(UNIFORM, 0)], RANDOM: [(UNIFORM, 0.5)]}
            return [AnnealSetting(_ANY, 0, 0, _ANY, *recipe) for recipe in recipes[encoding]]
        penalties = (0.0,) if encoding == UNENCODED else self.penalties
        runs = [
            AnnealSetting(*condition, regime, IN_STEP, penalty, scale, method)
            for method in self.methods
            for condition in product(self.schedules, self.millikelvin, self.lengths(method))
            for regime, penalty in product(self.regimes, penalties)
            for scale in (self.scales if regime == HARDWARE else (1.0,))
        ]
        if encoding == PARITY and FREE in self.regimes:
            own = product(self.millikelvin, [LATE, EARLY], penalties[1:])
            first = self.schedules[0]
            longest = self.sweeps[-1]
            runs += (AnnealSetting(first, T, longest, FREE, shape, c) for T, shape, c in own)
        return runs


@dataclass(frozen=True)
class AnnealInstance:
    family: ProblemFamily
    purpose: str
    index: int

    @property
    def name(self) -> str:
        return f"{self.family.name}-{self.purpose}-{self.index}"


@dataclass(frozen=True)
class AnnealPlacing:
    encodings: tuple[str, ...]
    effort: float


@dataclass(frozen=True)
class Annealing:
    """One instance's anneals. ``encodings`` lists those of the plan that have a file for it."""

    instance: AnnealInstance
    plan: Plan
    encodings: tuple[str, ...]
    reads: int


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
    """One group of ``decoders`` on the parity layout. The built-in group reads all encodings."""

    annealing: Annealing
    decoders: tuple[DecoderChoice, ...]
    encodings: tuple[str, ...]
    at_equal_work: bool = False


@dataclass(frozen=True)
class Cohort:
    """The instances of one family. Each of the ``groups`` of decoders has a file for each."""

    family: ProblemFamily
    plan: Plan
    groups: tuple[str, ...]
    instances: tuple[AnnealInstance, ...]
    is_one_problem: bool = False  # The user's own, of which the instances are repetitions.


@dataclass(frozen=True)
class OutcomeFiles:
    cohorts: tuple[Cohort, ...]


@dataclass(frozen=True)
class Judging:
    cohorts: tuple[Cohort, ...]
    primary: ProblemFamily


@dataclass(frozen=True)
class Selection:
    """The best ``count`` of the wanted settings go on, at their length or at these ``sweeps``."""

    wanted: Wanted
    measure: str = SUCCESS
    count: int = 1
    sweeps: int | None = None


@dataclass(frozen=True)
class Shortlisting:
    pilots: Cohort
    selections: tuple[Selection, ...]


@dataclass(frozen=True)
class ExactFiles:
    pairs: tuple[ExactPair, ...]
