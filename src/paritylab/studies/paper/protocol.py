"""The paper's protocol on one instance: its own A, B and B′, and what is measured at them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from paritylab.decoding.general.none import none
from paritylab.decoding.triangle.mvd import two_vote
from paritylab.encodings.encoding import parity_encoding
from paritylab.io.stored import parquet
from paritylab.io.stored.problems import Target
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.retention import Retention, kept_readouts
from paritylab.statistics.first_hits import NEVER, Measure
from paritylab.studies.landscape.searches import DecodedSearch, Effort
from paritylab.studies.landscape.series import Series
from paritylab.studies.landscape.settings import CODE_STATE, Point
from paritylab.studies.paper import best_points
from paritylab.studies.paper.best_points import Axes, Cost
from paritylab.studies.paper.readout_measures import READINGS
from paritylab.studies.paper.settings import PaperInstance

_READOUTS_A_SERIES = 1000
DECODERS = {decoder.name: decoder for decoder in (none, two_vote, *READINGS)}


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
    """Undecoded chains run for ``steps``, and decoded ones for ``window``, as in Fig. 8."""

    def __init__(
        self, problem: Problem, target: Target, settings: PaperInstance, seed: int
    ) -> None:
        self.encoding = parity_encoding(problem)
        self.target, self.settings, self.seed = target, settings, seed
        self.axes = Axes(settings.betas, settings.gammas)
        self.hit_test, self.sampler = cache(self._hit_test), cache(self._sampler)

    def _hit_test(self, name: str) -> Measure:
        if name == CODE_STATE:
            return none.build(self.encoding).is_valid
        options = dict.fromkeys(DECODERS[name].options.keys() & {"rounds"}, self.settings.rounds)
        return DECODERS[name].build(self.encoding, **options).reaches(self.target.energy)

    def _sampler(self, point: Point) -> Sampler:
        return Sampler(self.encoding.hamiltonian.at(point.beta, point.gamma), LatticeEngine)

    def search(self, decoder: str, point: Point, purpose: str, length: int = 0) -> DecodedSearch:
        """Searches of the same point and purpose run the same chains."""
        undecoded = decoder in ("none", CODE_STATE)
        length = length or (self.settings.steps if undecoded else self.settings.window)
        sampler, is_hit = self.sampler(point), self.hit_test(decoder)
        return DecodedSearch(sampler, is_hit, length, self.seed, purpose, undecoded=undecoded)

    def hits(
        self, decoder: str, point: Point, purpose: str, chains: int, length: int = 0
    ) -> np.ndarray:
        return self.search(decoder, point, purpose, length).first_hits(range(chains)) != NEVER

    def tune(self, decoder: str) -> TunedPoint:
        first, chains, hits, most = self.axes.points(every=2), 32, 256, 2048
        if decoder == "none":
            # Long chains are dear, so they start where short ones find any code state at all.
            short = max(1, self.settings.steps // 16)
            first = [
                p for p in first if self.hits(CODE_STATE, p, "probing", 8, short).any()
            ] or first
            chains, hits, most = 16, 48, 480
        point, effort = best_points.choose(partial(self.search, decoder), self.axes, first, chains)
        return TunedPoint(
            point, effort, best_points.measure(self.search(decoder, point, "fresh"), hits, most)
        )

    def series(self, point: Point) -> Series:
        """Whole chains at a point, thinned by an odd stride."""
        settings = self.settings
        stride = (settings.steps - settings.burn_in) // _READOUTS_A_SERIES | 1
        keep = Retention(settings.series_chains, settings.steps, settings.steps // stride, stride)
        columns = [
            {"chain": piece.chain, "step": piece.step, "readout": piece.words}
            for piece in kept_readouts(self.sampler(point), self.seed, "series", keep)
        ]
        header = {"chains": keep.chains, "steps": keep.steps, "stride": stride}
        return Series(self.encoding, self.target, _Held(header, columns), settings.burn_in)


def regions(experiment: Experiment, a: TunedPoint, b: TunedPoint) -> dict[str, float]:
    """What the claims about Fig. 8 need, without the whole of its undecoded landscape."""
    axes, window, hits = experiment.axes, experiment.settings.window, experiment.hits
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
