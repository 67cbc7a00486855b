"""Every setting's hits on every instance, and the choice among settings on the pilots."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np
import pandas as pd

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.statistics import intervals
from paritylab.statistics.intervals import Censored, Estimate
from paritylab.statistics.solution_times import time_to_solution
from paritylab.statistics.tuning import ranking
from paritylab.studies.annealing.settings import (
    EXTRA,
    FINAL,
    FRESH,
    LAYOUT_ROUTES,
    PILOT,
    SOLVED,
    SUCCESS,
    TIME,
    AnnealSetting,
    Cohort,
    Wanted,
)

_KEY = ["encoding", "run", "decoder", "help"]


class Results:
    """The hits of some ``settings``.

    Each array has a row for each, and a column for each instance.
    """

    def __init__(self, tables: Sequence[pd.DataFrame], reads: int) -> None:
        """Join a table from each instance. Only the settings that all tables have are kept."""
        every = pd.concat(tables, keys=range(len(tables)), names=["instance", None])
        wide = every.reset_index("instance").pivot(index=_KEY, columns="instance").dropna()
        self.settings = wide.qubits.mean(axis=1).round().astype(int).reset_index(name="qubits")
        self.hits = wide.hits.to_numpy(int)
        self.reads = reads
        self.shortfalls, self.seconds = wide.shortfall.to_numpy(), wide.seconds.to_numpy()


@dataclass(frozen=True)
class TunedSetting:
    """The ``setting`` that did best on the pilots, and its ``hits`` on each fresh instance."""

    setting: pd.Series
    hits: np.ndarray
    reads: int
    is_one_problem: bool
    seconds: np.ndarray

    @property
    def is_uncoupled(self) -> bool:
        return self.setting.route in LAYOUT_ROUTES and self.setting.penalty == 0

    def values(self, measure: str = SUCCESS) -> np.ndarray:
        return (self.hits > 0) * 1.0 if measure == SOLVED else self.hits / self.reads

    @property
    def success(self) -> Estimate:
        """The mean success. If no instance's reads differ, each instance counts as one trial."""
        are_alike = np.isin(self.hits, (0, self.reads)).all()
        reads = 1 if are_alike and not self.is_one_problem else self.reads
        return intervals.mean_share(self.values(), reads * len(self.hits))

    @property
    def solved(self) -> Estimate:
        return intervals.proportion(int((self.hits > 0).sum()), len(self.hits))

    @property
    def sweeps_to_solution(self) -> Censored:
        return time_to_solution(self.hits, self.reads, self.setting.sweeps)


class Outcomes:
    """The results of one cohort.

    Once there are ``fresh`` ones, only their settings can be chosen.
    """

    def __init__(self, cohort: Cohort, pilots: Results, fresh: Results | None) -> None:
        self.family = cohort.family
        self.plan = cohort.plan
        self.pilots = pilots
        self.fresh = fresh
        self._is_one_problem = cohort.is_one_problem
        runs = pd.DataFrame(
            [
                (route, encoding, n, *run)
                for route, encodings in self.plan.routes.items()
                for encoding in encodings
                for n, run in enumerate(self.plan.runs(encoding))
            ],
            columns=["route", "encoding", "run", *AnnealSetting._fields],
        )
        self.settings = pilots.settings.merge(runs, "left", ["encoding", "run"])
        self._places = np.zeros(len(self.settings), int)
        if fresh:
            keys = (pd.MultiIndex.from_frame(own.settings[_KEY]) for own in (fresh, pilots))
            self._places = next(keys).get_indexer(next(keys))

    @cached_property
    def _codes(self) -> dict[str, tuple[np.ndarray, list[object]]]:
        factors = {name: pd.factorize(column) for name, column in self.settings.items()}
        return {name: (codes, list(values)) for name, (codes, values) in factors.items()}

    def rows(self, wanted: Wanted) -> np.ndarray:
        chosen = np.ones(len(self.settings), np.bool_)
        for name, value in wanted.items():
            codes, values = self._codes[name]
            allowed = value if isinstance(value, list | tuple) else [value]
            chosen &= np.array([v in allowed for v in values])[codes]
        return np.flatnonzero(chosen)

    def ranked(self, wanted: Wanted, measure: str = SUCCESS) -> np.ndarray:
        """Order the wanted rows by the measure. Ties go to more hits, and then to lower energy."""
        rows = self.rows(wanted)
        hits = self.pilots.hits[rows]
        # Whole numbers, whose sums are exact in any order.
        shortfalls = np.rint(1000 * self.pilots.shortfalls[rows].clip(0, 1))
        losses = [-hits.sum(axis=1), shortfalls.sum(axis=1)]
        if measure != SUCCESS:
            losses.insert(0, -(hits > 0).sum(axis=1))
        if measure == TIME and len(rows):
            sweeps = self.settings.sweeps.to_numpy()[rows, None]
            times = time_to_solution(hits, self.pilots.reads, sweeps)
            losses.insert(0, intervals.median(times).high)
        return rows[ranking(*losses)]

    def measured(self, wanted: Wanted, measure: str = SUCCESS) -> Iterator[TunedSetting]:
        """Yield the wanted settings that the fresh instances had, in the pilots' order."""
        assert self.fresh
        for row in self.ranked(wanted, measure):
            if (place := self._places[row]) >= 0:
                setting = self.settings.iloc[row].copy()
                setting["qubits"] = self.fresh.settings.qubits[place]
                hits = self.fresh.hits[place]
                seconds = self.fresh.seconds[place]
                yield TunedSetting(setting, hits, self.fresh.reads, self._is_one_problem, seconds)

    def tuned(self, wanted: Wanted, measure: str = SUCCESS) -> TunedSetting | None:
        return next(self.measured(wanted, measure), None)


def _results(cohort: Cohort, readers: list[parquet.Reader], *purposes: str) -> Results | None:
    """Gather the instances of these purposes. A pilot's finals join its other settings."""
    parts: dict[tuple[bool, int], list[pd.DataFrame]] = {}
    for one, reader in zip(cohort.instances * len(cohort.groups), readers, strict=True):
        if one.purpose in purposes:
            own = parts.setdefault((one.purpose == EXTRA, one.index), [])
            own.append(pd.DataFrame(reader.columns()))
            reads = reader.header["reads"]
    return Results([pd.concat(own) for own in parts.values()], reads) if parts else None


def read_outcomes(
    job: Job, cohorts: Sequence[Cohort]
) -> Iterator[tuple[Outcomes, Outcomes | None]]:
    """Yield each cohort's outcomes on its fresh instances, and with any extra instances."""
    wanted = [{"instance": one.name} for c in cohorts for one in c.instances * len(c.groups)]
    every = iter(job.open_all("outcomes", "anneal outcomes", wanted))
    for cohort in cohorts:
        readers = list(islice(every, len(cohort.groups) * len(cohort.instances)))
        pilots = _results(cohort, readers, PILOT, FINAL)
        assert pilots
        has_extras = any(one.purpose == EXTRA for one in cohort.instances)
        larger = _results(cohort, readers, FRESH, EXTRA) if has_extras else None
        usual = Outcomes(cohort, pilots, _results(cohort, readers, FRESH))
        yield usual, Outcomes(cohort, pilots, larger) if larger else None
