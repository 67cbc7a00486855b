"""The paper's protocol on one instance: its own A, B and B′, and what is measured at them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from paritylab.decoding.general.none import none
from paritylab.decoding.triangle.mvd import two_vote
from paritylab.encodings.encoding import parity_encoding
from paritylab.io.stored import parquet
from paritylab.io.stored.problems import Target
from paritylab.problems.ground import MAX_EXACT, ground_state
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.retention import Retention, kept_readouts
from paritylab.searching.hit_tests import CompiledTest, compiled_test
from paritylab.solving.interface import solve
from paritylab.statistics.first_hits import NEVER, Measure
from paritylab.studies.landscape.decoded_search import DecodedSearch
from paritylab.studies.landscape.searches import Effort
from paritylab.studies.landscape.series import Series
from paritylab.studies.landscape.settings import CODE_STATE, Point
from paritylab.studies.paper import best_points
from paritylab.studies.paper.best_points import Axes, Cost, Quota, Race
from paritylab.studies.paper.readout_measures import READINGS
from paritylab.studies.paper.settings import Protocol

_READOUTS_A_SERIES = 1000
DECODERS = {decoder.name: decoder for decoder in (none, two_vote, *READINGS)}
SCOUTED = ("none", "two-vote")
# Instances differ by a factor of three or so, which dwarfs the noise of so few hits.
_CHOOSING = dict.fromkeys(DECODERS, Quota(64, 256)) | {"none": Quota(12, 48)}
_MEASURING = dict.fromkeys(DECODERS, Quota(128, 2048)) | {"none": Quota(12, 320)}


def target_of(problem: Problem, seed: int) -> Target:
    exact = problem.K <= MAX_EXACT
    spins = (ground_state(problem) if exact else solve(problem, seed=seed)).spins
    return Target(float(problem.energy(spins)), spins, "exact" if exact else "best found")


@dataclass(frozen=True)
class TunedPoint:
    """A decoder's best point, the chains that chose it, and its cost there on fresh chains."""

    point: Point
    choosing: Effort
    cost: Cost


@dataclass
class _Held:
    header: parquet.Header
    columns: list[parquet.Columns]

    def pieces(self) -> Iterator[parquet.Columns]:
        return iter(self.columns)


class Experiment:
    """One instance. As in Fig. 8, undecoded chains run for ``steps``, decoded for ``window``."""

    def __init__(self, problem: Problem, target: Target, settings: Protocol, seed: int) -> None:
        self.encoding = parity_encoding(problem)
        self.target = target
        self.settings = settings
        self.seed = seed
        self.axes = Axes(settings.betas, settings.gammas)
        # Caches of bound methods would keep a finished experiment in memory until a collection.
        self._samplers: dict[Point, Sampler] = {}
        self._tests: dict[str, tuple[Measure, CompiledTest | None]] = {}
        self._costs: dict[tuple[str, Point], Cost] = {}

    def _hit_test(self, name: str) -> Measure:
        if name == CODE_STATE:
            return none.build(self.encoding).is_valid
        options = dict.fromkeys(DECODERS[name].options.keys() & {"rounds"}, self.settings.rounds)
        return DECODERS[name].build(self.encoding, **options).reaches(self.target.energy)

    def _compiled_test(self, name: str) -> CompiledTest | None:
        decoder, energy = ("none", np.inf) if name == CODE_STATE else (name, self.target.energy)
        return compiled_test(decoder, self.encoding, energy, self.settings.rounds)

    def _sampler(self, point: Point) -> Sampler:
        if point not in self._samplers:
            hamiltonian = self.encoding.hamiltonian.at(point.beta, point.gamma)
            self._samplers[point] = Sampler(hamiltonian, LatticeEngine)
        return self._samplers[point]

    def search(self, decoder: str, point: Point, purpose: str, length: int = 0) -> DecodedSearch:
        """Set up restarts. Searches with the same point and purpose run the same chains."""
        undecoded = decoder in ("none", CODE_STATE)
        length = length or (self.settings.steps if undecoded else self.settings.window)
        sampler = self._sampler(point)
        if decoder not in self._tests:
            self._tests[decoder] = self._hit_test(decoder), self._compiled_test(decoder)
        is_hit, compiled = self._tests[decoder]
        return DecodedSearch(
            sampler, is_hit, length, self.seed, purpose, undecoded=undecoded, compiled=compiled
        )

    def hits(
        self, decoder: str, point: Point, purpose: str, chains: int, length: int = 0
    ) -> np.ndarray:
        return self.search(decoder, point, purpose, length).first_hits(range(chains)) != NEVER

    def cost(self, decoder: str, point: Point) -> Cost:
        """Measure a decoder's cost at a point on fresh chains, or recall that measurement."""
        if (decoder, point) not in self._costs:
            search = self.search(decoder, point, "fresh")
            self._costs[decoder, point] = best_points.measure(search, _MEASURING[decoder])
        return self._costs[decoder, point]

    def tune(self, decoder: str, start: Point) -> TunedPoint:
        """Find a decoder's best point.

        A is dear to find and varies little, so it stays near the start.
        """
        race = Race(partial(self.search, decoder), _CHOOSING[decoder])
        axes = self.axes.widened()
        first = axes.beside(start)
        point = race.winner(first) if decoder == "none" else race.climb(axes, first)
        return TunedPoint(point, race.efforts[point], self.cost(decoder, point))

    def series(self, point: Point, chains: int, burn_in: int) -> Series:
        """Sample whole chains at a point, thinned by an odd stride."""
        steps = self.settings.steps
        stride = (steps - burn_in) // _READOUTS_A_SERIES | 1
        keep = Retention(chains, steps, steps // stride, stride)
        columns = [
            {"chain": piece.chain, "step": piece.step, "readout": piece.words}
            for piece in kept_readouts(self._sampler(point), self.seed, "series", keep)
        ]
        header = {"chains": keep.chains, "steps": keep.steps, "stride": stride}
        return Series(self.encoding, self.target, _Held(header, columns), burn_in)


def regions(experiment: Experiment, a: TunedPoint, b: TunedPoint) -> dict[str, float]:
    """Measure what the claims about Fig. 8 need, without the whole undecoded landscape."""
    axes = experiment.axes
    window = experiment.settings.window
    hits = experiment.hits
    voted = {point: hits("two-vote", point, "scan", 16) for point in axes.points()}
    coded = np.concatenate(
        [np.empty(0, bool)]
        + [hits(CODE_STATE, p, "scan", 16, window)[v] for p, v in voted.items() if v.any()]
    )
    # Code states grow more common with γ, so the regions would meet first at the top of two-vote's.
    bright = [point for point, v in voted.items() if v.any() and v.mean() >= b.cost.success / 2]
    frontier = list({point.beta: point for point in bright}.values())
    overlap = np.nan
    if frontier and a.cost.success:
        short = max(1, experiment.settings.steps // 8)
        nearest = max(
            frontier,
            key=lambda p: (
                hits(CODE_STATE, p, "frontier", 8, short).sum(),
                p.gamma / max(p.beta, 1e-9),
            ),
        )
        overlap = hits("none", nearest, "fresh", 32).mean() / a.cost.success
    at_a, frozen = (
        hits(CODE_STATE, Point(a.point.beta, gamma), "code states", 32).mean()
        for gamma in (a.point.gamma, axes.gammas[-1])
    )
    return {
        "code_states_at_b": hits(CODE_STATE, b.point, "code states", 32).mean(),
        "hits_with_code_states": coded.mean() if len(coded) else np.nan,
        "undecoded_success_in_decoded_region": overlap,
        "code_states_at_largest_gamma": frozen / at_a if at_a else np.nan,
    }
