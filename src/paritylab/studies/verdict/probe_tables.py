"""The tables of the two measurements that need no restarts."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from paritylab.io.stored import parquet
from paritylab.statistics import intervals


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
