"""The verdict study's tables: costs over instances, their ratios and their growth with K."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from paritylab.statistics import intervals
from paritylab.statistics.intervals import Censored
from paritylab.storage import parquet
from paritylab.studies.verdict.methods import METHODS
from paritylab.studies.verdict.restarts import restarts_for_99

_SETTING = ["beta", "gamma", "rounds", "length", "pilot_hits", "on_edge"]


def instance_table(readers: Iterable[parquet.Reader]) -> pd.DataFrame:
    """A row for each method, size and instance. With no hit, ``flips`` is a lower bound."""
    parts = []
    for reader in readers:
        header, restarts = reader.header, reader.header["restarts"]
        hits = np.bincount(reader.columns()["instance"], minlength=len(restarts))
        needed = np.array([restarts_for_99(*pair) for pair in zip(hits, restarts, strict=True)])
        labels = {key: header[key] for key in ("arm", "K", *_SETTING)}
        counts = {"instance": range(len(hits)), "restarts": restarts, "hits": hits}
        costs = {
            "restarts_for_99": needed,
            "flips": needed * header["length"],
            "censored": hits == 0,
        }
        parts.append(pd.DataFrame(labels | counts | costs))
    return pd.concat(parts, ignore_index=True)


def median(sample: Censored) -> Censored:
    return sample.quantile(0.5)


def spread(sample: Censored) -> Censored:
    ratio = sample.quantile(0.75).over(sample.quantile(0.25))
    return Censored(np.maximum(ratio.low, 1), ratio.high)


def summary(statistic: Callable[..., Censored], *samples: Censored) -> dict[str, Any]:
    """The statistic with its bootstrap interval over instances, and whether it is only a bound."""
    value, low, high, n = intervals.censored_estimate(statistic, *samples, paired=True)
    whole = statistic(*samples)
    bound = "" if whole.low == whole.high else "lower" if whole.low > 0 else "upper"
    return {"value": value, "low": low, "high": high, "bound": bound, "instances": n}


@dataclass(frozen=True)
class Costs:
    """The cost of each instance in ``unit``, which is a column of ``table``."""

    table: pd.DataFrame
    unit: str

    @property
    def sizes(self) -> list[int]:
        return sorted(set(self.table.K))

    def rows(self, method: str, K: int) -> pd.DataFrame:
        return self.table[(self.table.arm == method) & (self.table.K == K)]

    def of(self, method: str, K: int) -> Censored:
        rows = self.rows(method, K)
        return Censored.of(rows[self.unit], ~rows.censored)

    def _labels(self, method: str, K: int) -> dict[str, Any]:
        own = METHODS[method]
        return {
            "method": own.decoder,
            "control": own.control,
            "family": own.family,
            "K": K,
            "unit": self.unit,
        }

    def medians(self) -> pd.DataFrame:
        rows = []
        for method in METHODS:
            for K in self.sizes:
                row, own = (
                    self._labels(method, K) | summary(median, self.of(method, K)),
                    self.rows(method, K),
                )
                for name, q in (("q1", 0.25), ("q3", 0.75)):
                    quartile = summary(lambda s, q=q: s.quantile(q), self.of(method, K))
                    row |= {name: quartile["value"]} | {
                        f"{name}_{k}": quartile[k] for k in ("low", "high", "bound")
                    }
                rows.append(
                    row | {"never_hit": own.censored.sum()} | own.iloc[0][_SETTING].to_dict()
                )
        return pd.DataFrame(rows)

    def ratios(self, pairs: Iterable[tuple[str, str, str]]) -> pd.DataFrame:
        """For each (label, a, b) and size, the median over instances of a's cost over b's."""
        return pd.DataFrame(
            self._labels(label, K) | summary(median, self.of(a, K).over(self.of(b, K)))
            for label, a, b in pairs
            for K in self.sizes
        )

    def spreads(self, methods: Iterable[str]) -> pd.DataFrame:
        return pd.DataFrame(
            self._labels(method, K) | summary(spread, self.of(method, K))
            for method in methods
            for K in self.sizes
        )

    def growth(self) -> pd.DataFrame:
        """The factor on the median for each added spin, over the sizes where it is known."""
        rows = []
        for method in METHODS:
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

                estimate = intervals.censored_estimate(factor, *(self.of(method, K) for K in sizes))
                row |= dict(
                    zip(("factor_a_spin", "low", "high", "instances"), estimate, strict=True)
                )
            rows.append(row)
        return pd.DataFrame(rows)


def unsampled_table(readers: Iterable[parquet.Reader]) -> pd.DataFrame:
    rows = [
        (
            method,
            "unsampled",
            "parity",
            reader.header["K"],
            "share",
            *intervals.proportion(s.sum(), len(s)),
        )
        for reader in readers
        for method, s in reader.columns().items()
        if method != "none"
    ]
    return pd.DataFrame(
        rows,
        columns=["method", "control", "family", "K", "unit", "value", "low", "high", "instances"],
    )


def rounds_table(readers: Iterable[parquet.Reader]) -> pd.DataFrame:
    rows = []
    for reader in readers:
        for quantity, values in reader.columns().items():
            columns = enumerate(values.T, 1) if values.ndim == 2 else [(np.nan, values)]
            rows += [
                (quantity, reader.header["K"], n, *intervals.mean(column)) for n, column in columns
            ]
    table = pd.DataFrame(
        rows, columns=["quantity", "K", "rounds", "value", "low", "high", "instances"]
    )
    return table.assign(low=table.low.clip(lower=0))
