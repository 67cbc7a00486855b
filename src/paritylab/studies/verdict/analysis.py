"""The verdict study's tables: costs over instances, their ratios and their growth with K."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from paritylab.io.stored import parquet
from paritylab.statistics import intervals
from paritylab.statistics.intervals import Censored, Estimate, median
from paritylab.studies.verdict.methods import METHODS, UNIFORM, Method


def joined(readers: Iterable[parquet.Reader]) -> pd.DataFrame:
    """Join the rows of files that each hold one method at one size."""
    parts = [
        pd.DataFrame({"arm": r.header["arm"], "K": r.header["K"], **r.columns()}) for r in readers
    ]
    return pd.concat(parts, ignore_index=True)


def instance_table(readers: Iterable[parquet.Reader]) -> pd.DataFrame:
    """Tabulate the cost of a hit for each method, size, instance and objective.

    That cost is all that was spent, divided by the hits, so no restart length puts a floor under
    it. With no hit, it is a 95% lower bound.
    """
    table = joined(readers).rename(columns={"flips": "flips_spent", "sweeps": "restart_sweeps"})
    flips = table.flips_spent / table.hits.replace(0, 3)
    spins = [METHODS[name].physical_spins(K) for name, K in zip(table.arm, table.K, strict=True)]
    return table.assign(flips=flips, sweeps=flips / spins, censored=table.hits == 0)


def with_seconds(instances: pd.DataFrame, times: pd.DataFrame) -> pd.DataFrame:
    table = instances[instances.objective == "time"].merge(times, validate="one_to_one")
    spent = table.restarts * table.seconds_a_start + table.flips_spent * table.seconds_a_step
    return table.assign(seconds=spent / table.hits.replace(0, 3))


def spread(sample: Censored) -> Censored:
    ratio = sample.quantile(0.75).over(sample.quantile(0.25))
    return Censored(np.maximum(ratio.low, 1), ratio.high)


@dataclass(frozen=True)
class Costs:
    """The cost of each instance in ``unit``, a column of ``table``, for one family of couplings.

    Methods are named without that family. Intervals resample the tunings, and then the instances.
    """

    table: pd.DataFrame
    unit: str
    couplings: str = UNIFORM

    @property
    def sizes(self) -> list[int]:
        return sorted(set(self.table.K))

    @cached_property
    def methods(self) -> dict[str, Method]:
        own = (method for method in METHODS.values() if method.couplings == self.couplings)
        return {replace(method, couplings=UNIFORM).name: method for method in own}

    @cached_property
    def _rows(self) -> dict[Any, pd.DataFrame]:
        return dict(iter(self.table.groupby(["arm", "K"])))

    def rows(self, method: str, K: int) -> pd.DataFrame:
        return self._rows[self.methods[method].name, K]

    def of(self, method: str, K: int) -> Censored:
        rows = self.rows(method, K)
        return Censored.of(rows[self.unit], ~rows.censored)

    def estimate(self, statistic: Callable[..., Censored], *samples: Censored) -> Estimate:
        """Bootstrap a statistic of paired samples, each with the instances of one or more sizes."""
        tunings = np.resize(self.rows("none", self.sizes[0]).tuning, len(samples[0].low))
        return intervals.censored_estimate(statistic, *samples, paired=True, groups=tunings)

    def summary(self, statistic: Callable[..., Censored], *samples: Censored) -> dict[str, Any]:
        """Return the statistic with its interval, and whether it is only a bound."""
        value, low, high, n = self.estimate(statistic, *samples)
        whole = statistic(*samples)
        bound = "" if whole.low == whole.high else "lower" if whole.low > 0 else "upper"
        return {"value": value, "low": low, "high": high, "bound": bound, "instances": n}

    def _labels(self, method: str, K: int) -> dict[str, Any]:
        own = self.methods[method]
        return {
            "method": own.decoder,
            "control": own.control,
            "family": own.family,
            "K": K,
            "unit": self.unit,
        }

    def medians(self) -> pd.DataFrame:
        rows = []
        for method, K in product(self.methods, self.sizes):
            costs = self.of(method, K)
            row = self._labels(method, K) | self.summary(median, costs)
            for name, q in (("q1", 0.25), ("q3", 0.75)):
                quartile = self.summary(partial(Censored.quantile, q=q), costs)
                row |= {name: quartile["value"]}
                row |= {f"{name}_{k}": quartile[k] for k in ("low", "high", "bound")}
            rows.append(row | {"never_hit": self.rows(method, K).censored.sum()})
        return pd.DataFrame(rows)

    def ratios(self, pairs: Iterable[tuple[str, str, str]]) -> pd.DataFrame:
        """Tabulate for each (label, a, b) and size the median of a's cost over b's."""
        return pd.DataFrame(
            self._labels(label, K) | self.summary(median, self.of(a, K).over(self.of(b, K)))
            for label, a, b in pairs
            for K in self.sizes
        )

    def over_unencoded(self) -> pd.DataFrame:
        tuned = [name for name, method in self.methods.items() if method.control == "tuned"]
        return self.ratios((name, name, "unencoded") for name in tuned if name != "unencoded")

    def spreads(self, methods: Iterable[str]) -> pd.DataFrame:
        return pd.DataFrame(
            self._labels(method, K) | self.summary(spread, self.of(method, K))
            for method in methods
            for K in self.sizes
        )

    def growth(self) -> pd.DataFrame:
        """Fit the factor on the median for each added spin, over the sizes where it is known."""
        rows = []
        for method in self.methods:
            sizes = [K for K in self.sizes if np.isfinite(median(self.of(method, K)).high)]
            row = self._labels(method, 0) | {"K": " ".join(map(str, sizes))}
            if len(sizes) >= 2:
                centred = np.array(sizes) - np.mean(sizes)
                slope = centred / (centred @ centred)

                def factor(*samples: Censored, slope: np.ndarray = slope) -> Censored:
                    logs = [np.log(median(s)) for s in samples]
                    ends = (
                        [
                            w * log[int((w > 0) == up)]
                            for w, log in zip(slope, logs, strict=True)
                            if w
                        ]
                        for up in (False, True)
                    )
                    return Censored(*(np.exp(sum(end)) for end in ends))

                estimate = self.estimate(factor, *(self.of(method, K) for K in sizes))
                row |= dict(
                    zip(("factor_a_spin", "low", "high", "instances"), estimate, strict=True)
                )
            rows.append(row)
        return pd.DataFrame(rows)
