"""Choose one A and one B for all instances, on instances of no ensemble."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.studies.landscape.searches import Search
from paritylab.studies.landscape.settings import CODE_STATE, Point
from paritylab.studies.paper.best_points import Quota, Race
from paritylab.studies.paper.protocol import SCOUTED, Experiment, target_of
from paritylab.studies.paper.settings import SingleSettingSearch
from paritylab.support.seeds import derived_seed

_QUOTA_OF_A_PILOT = Quota(hits=4, chains=16)


class InTurn(Search):
    """A search that goes round several instances, so that no easy one outweighs the rest."""

    def __init__(self, searches: list[Search]) -> None:
        self._searches = searches
        self.length = searches[0].length

    def first_hits(self, restarts: range, stop_early: bool = True) -> np.ndarray:
        first = np.empty(len(restarts), np.int64)
        count = len(self._searches)
        for place, restart in enumerate(restarts[:count]):
            turn, search = divmod(restart, count)
            own = range(turn, turn + len(first[place::count]))
            first[place::count] = self._searches[search].first_hits(own, stop_early)
        return first


def single_setting(pilots: list[Experiment], decoder: str) -> Point:
    """Find the point with the fewest flips for each hit, on all pilots together."""
    axes = pilots[0].axes
    short = max(1, pilots[0].settings.steps // 16)
    first = axes.points(every=2)
    if decoder == "none":
        # Long chains are dear, so they start where short ones find any code state at all.
        probed = [p for p in first if pilots[0].hits(CODE_STATE, p, "probing", 8, short).any()]
        first = probed or first
    race = Race(
        lambda point, purpose: InTurn([s.search(decoder, point, purpose) for s in pilots]),
        Quota(*(len(pilots) * number for number in _QUOTA_OF_A_PILOT)),
    )
    return race.climb(axes.widened(), first)


def pilot_experiments(settings: SingleSettingSearch, seed: int) -> list[Experiment]:
    spins = settings.protocol.spins
    numbers = range(settings.instances)
    problems = [Problem.random(spins, derived_seed(seed, "scout", n)) for n in numbers]
    return [Experiment(p, target_of(p, seed), settings.protocol, seed) for p in problems]


def run(job: Job, settings: SingleSettingSearch) -> None:
    pilots = pilot_experiments(settings, job.seed)
    values: parquet.Columns = {}
    for decoder in SCOUTED:
        point = single_setting(pilots, decoder)
        values[f"{decoder}_beta"] = np.array([point.beta], float)
        values[f"{decoder}_gamma"] = np.array([point.gamma], float)
    header = job.header(scouts=settings.instances, K=settings.protocol.spins)
    parquet.write(job.outputs["measures"], "instance measures", header, [values])
