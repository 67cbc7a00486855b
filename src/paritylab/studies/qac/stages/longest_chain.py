"""Decide each strategy's best γ on the longest chain, with fresh chains."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from paritylab.encodings.replicas import replicated
from paritylab.io.stored.problems import read_stored_problem, read_target
from paritylab.io.stored.tables import read_table, write_table
from paritylab.pipeline.job import Job
from paritylab.sampling.retention import Retention
from paritylab.statistics.claims import claims_table
from paritylab.statistics.first_hits import NEVER
from paritylab.studies.landscape.outcomes import FirstHits
from paritylab.studies.landscape.settings import Point
from paritylab.studies.landscape.tables import counted, landscape_table
from paritylab.studies.qac.analysis import chain_claims, mark_best
from paritylab.studies.qac.ensemble import first_hits
from paritylab.studies.qac.settings import LongestChain

_DEVIATIONS = 2  # On either side, so a best point is left out only by a freak of its chains.


def may_be_best(rows: pd.DataFrame) -> np.ndarray:
    """Mark one strategy's points that may be best. A count's root has a deviation of 1/2."""
    high, low = (
        (np.sqrt(rows.hits) + sign * _DEVIATIONS / 2).clip(lower=0) ** 2 / rows.steps_spent
        for sign in (1, -1)
    )
    return ((high >= low.max()) & (rows.hits > 0)).to_numpy()


def _fresh_outcomes(job: Job, settings: LongestChain) -> Iterator[FirstHits]:
    chains = settings.chains
    table = read_table(job.inputs["landscapes"])
    assert chains.replicas
    problem = read_stored_problem(job.inputs["problem"])
    energy = read_target(job.inputs["target"], problem).energy
    encoding = replicated(problem, chains.replicas)
    keep = Retention(chains.chains, chains.steps, chains.steps)
    points = [Point(*pair) for pair in product(settings.betas, settings.gammas)]
    contenders: dict[Point, list[str]] = defaultdict(list)
    for name, rows in table[table.instance == chains.model].groupby("decoder"):
        for place in np.flatnonzero(may_be_best(rows)) if rows.hits.any() else [0]:
            contenders[points[place]].append(str(name))
    for point in filter(contenders.get, points):
        found = first_hits(encoding, energy, contenders[point], point, keep, job.seed, "fresh")
        for name, first in found.items():
            labels = (chains.model, point.beta, point.gamma, name)
            budget = chains.steps
            yield FirstHits(*labels, budget, first != NEVER, first.clip(max=budget), budget)


def run(job: Job, settings: LongestChain) -> None:
    outcomes = list(_fresh_outcomes(job, settings))
    write_table(job.outputs["fresh"], mark_best(landscape_table(map(counted, outcomes))))
    write_table(job.outputs["claims"], claims_table(chain_claims(outcomes)))
