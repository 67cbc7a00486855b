"""Every setting's hits on every instance, and the choice among settings on the pilots."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from paritylab.pipeline.job import Job
from paritylab.statistics.intervals import RESAMPLES, Estimate, mean_share, percentiles
from paritylab.studies.annealing.settings import AnnealSetting, OutcomeFiles

Wanted = dict[str, Any]  # For some columns of the settings, a value or a list of values.


@dataclass(frozen=True)
class TunedSetting:
    """The ``setting`` that did best on the pilots, and each fresh instance's success there.

    ``resampled`` is its mean success when both pilots and fresh instances are drawn anew. The
    draws are the same for every choice at one size, so differences are paired.
    """

    setting: pd.Series
    success: np.ndarray
    resampled: np.ndarray
    reads: int

    def estimate(self) -> Estimate:
        """No surer than its instances, its reads or its tuning allow."""
        plain = mean_share(self.success, self.reads * len(self.success))
        wide = percentiles(plain.value, self.resampled, self.resampled, plain.n)
        return plain._replace(low=min(plain.low, wide.low), high=max(plain.high, wide.high))


@dataclass(frozen=True)
class Outcomes:
    """At one size. Each array has a row for each of ``settings``, and a column an instance."""

    K: int
    settings: pd.DataFrame
    pilot_hits: np.ndarray
    pilot_shortfalls: np.ndarray
    fresh_hits: np.ndarray
    reads: int

    @cached_property
    def _draws(self) -> tuple[np.ndarray, np.ndarray]:
        """How often each pilot and each fresh instance is drawn, in each resampling."""
        generator = np.random.default_rng(self.K)
        pilots, fresh = (
            generator.multinomial(n, np.full(n, 1 / n), RESAMPLES).astype(float)
            for n in (self.pilot_hits.shape[1], self.fresh_hits.shape[1])
        )
        return pilots, fresh

    @cached_property
    def _codes(self) -> dict[str, tuple[np.ndarray, list[Any]]]:
        factors = {name: pd.factorize(column) for name, column in self.settings.items()}
        return {name: (codes, list(values)) for name, (codes, values) in factors.items()}

    def rows(self, wanted: Wanted) -> np.ndarray:
        chosen = np.ones(len(self.settings), np.bool_)
        for name, value in wanted.items():
            codes, values = self._codes[name]
            allowed = value if isinstance(value, list | tuple) else [value]
            chosen &= np.array([v in allowed for v in values])[codes]
        return np.flatnonzero(chosen)

    def tuned(self, wanted: Wanted, a_sweep: bool = False) -> TunedSetting | None:
        """The most hits, for each anneal or each sweep. Ties go to the lower mean energy."""
        rows = self.rows(wanted)
        if not len(rows):
            return None
        # Whole numbers, whose sums are exact in any order. A hit outweighs any shortfall.
        closeness = np.rint(1000 * (1 - self.pilot_shortfalls[rows].clip(0, 1)))
        sweeps = self.settings.sweeps.to_numpy()[rows, None].clip(1)
        worth = np.rint(sweeps.max() / sweeps) if a_sweep else 1
        scores = self.pilot_hits[rows] * worth * 1001 * self.pilot_hits.shape[1] + closeness
        (pilots, fresh), hits = self._draws, self.fresh_hits[rows]
        best, redrawn = scores.sum(axis=1).argmax(), (pilots @ scores.T).argmax(axis=1)
        resampled = (hits[redrawn] * fresh).mean(axis=1) / self.reads
        return TunedSetting(
            self.settings.iloc[rows[best]], hits[best] / self.reads, resampled, self.reads
        )


def read_outcomes(job: Job, files: OutcomeFiles) -> Iterator[Outcomes]:
    plan, count = files.plan, len(files.instances)
    wanted = [{"instance": one.name, "reads": plan.reads} for one in files.instances]
    readers = job.open_all("outcomes", "anneal outcomes", wanted * len(files.groups))
    runs = pd.DataFrame(
        [
            (encoding, n, *run)
            for encoding in plan.encodings
            for n, run in enumerate(plan.runs(encoding))
        ],
        columns=["encoding", "run", *AnnealSetting._fields],
    )
    for K in sorted({one.K for one in files.instances}):
        own = [n for n, one in enumerate(files.instances) if one.K == K]
        is_pilot = np.array([files.instances[n].purpose == "pilot" for n in own])
        hits, shortfalls = [], []
        for n in own:
            table = pd.concat(pd.DataFrame(reader.columns()) for reader in readers[n::count])
            hits.append(table.hits.to_numpy())
            shortfalls.append(table.shortfall.to_numpy())
        settings = table.drop(columns=["hits", "shortfall"]).merge(
            runs, "left", ["encoding", "run"]
        )
        by_instance, pilots = np.array(hits).T, np.array(shortfalls).T[:, is_pilot]
        yield Outcomes(
            K, settings, by_instance[:, is_pilot], pilots, by_instance[:, ~is_pilot], plan.reads
        )
