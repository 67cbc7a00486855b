"""Format a comparison's table for people to read."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from paritylab.support.printing import percent

_MISSING = "n/a"


def _points(difference: float) -> str:
    return f"{100 * difference:+.3g}" if difference else "0"


def _with_interval(table: pd.DataFrame, name: str, formatted: Callable[[float], str]) -> list[str]:
    return [
        formatted(value) + (f" [{formatted(low)}, {formatted(high)}]" if low < high else "")
        for value, low, high in table[[name, f"{name}_low", f"{name}_high"]].to_numpy()
    ]


def _mean(value: float, high: float) -> str:
    if np.isnan(value):
        return _MISSING
    return f"{value:.5g}" + ("" if np.isnan(high) else f" ± {high - value:.2g}")


def formatted_table(table: pd.DataFrame, is_constrained: bool) -> pd.DataFrame:
    """Turn the numbers into text, with the 95% intervals in brackets."""
    columns = {"valid": _with_interval(table, "valid", percent)}
    if is_constrained:
        columns["feasible"] = _with_interval(table, "feasible", percent)
    if "hit" in table:
        columns["hits"] = _with_interval(table, "hit", percent)
    columns["points from the best"] = _with_interval(table, "difference", _points)
    if "best_objective" in table:
        best = table.best_objective
        columns["best objective"] = [_MISSING if np.isnan(x) else f"{x:.12g}" for x in best]
        columns["mean objective"] = list(
            map(_mean, table.mean_objective, table.mean_objective_high)
        )
    columns["µs a shot"] = [f"{x:,.0f}" if x >= 100 else f"{x:.2g}" for x in table.microseconds]
    if "uses_noise" in table:
        columns["uses the noise"] = ["yes" if uses else "no" for uses in table.uses_noise]
    return pd.DataFrame(columns, table.index)


def as_text(table: pd.DataFrame, is_constrained: bool) -> str:
    formatted = formatted_table(table, is_constrained).reset_index()
    rows = [list(formatted.columns), *formatted.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
