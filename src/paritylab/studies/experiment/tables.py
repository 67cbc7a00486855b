"""Make the experiment's tables from the scores of its runs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paritylab.comparing.comparison import CONTROL
from paritylab.studies.experiment.pooling import Pool, ScoredRow, against_common_targets
from paritylab.studies.experiment.settings import TableRow, Tables
from paritylab.support.printing import as_cell

Setting = tuple[str, ...]
_SHARES = ("valid", "hit", "difference", "feasible")
_SUMMARY = ("problems", "runs", "shots", "sampling_unit", "winner")


def _with_intervals(names: Iterable[str]) -> list[str]:
    return [f"{name}{end}" for name in names for end in ("", "_low", "_high")]


_OF_COMPARE = (
    *_with_intervals(["valid", "hit", "difference"]),
    "best_objective",
    *_with_intervals(["mean_objective"]),
    "shots",
    *_with_intervals(["feasible"]),
    "uses_noise",
)


def _frame(
    rows: list[dict[str, Any]], first: Sequence[str], results: Sequence[str]
) -> pd.DataFrame:
    """Make a table whose ``first`` columns are text. Results that no row has are left out."""
    present = {name for row in rows for name in row} if rows else set(results)
    table = pd.DataFrame(rows, columns=[*first, *(name for name in results if name in present)])
    for name in first:
        table[name] = [as_cell(text) if isinstance(text, str) else "" for text in table[name]]
    return table.rename(columns=as_cell)


def text_table(rows: list[dict[str, Any]], columns: Sequence[str]) -> pd.DataFrame:
    return _frame(rows, columns, ())


def run_tables(settings: Tables, scored: Sequence[ScoredRow]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Make the table with a row for each run and decoder, and that of the measured times."""
    rows = []
    for row, scores in scored:
        shared: dict[str, Any] = {**row.cells, "run_id": row.run, "winner": scores.winner}
        if scores.target_objective is not None:
            shared["target_objective"] = scores.target_objective
        for values in zip(*scores.columns.values(), strict=True):
            rows.append(shared | dict(zip(scores.columns, values, strict=True)))
            if "uses_noise" in scores.columns:
                rows[-1]["uses_noise"] = bool(rows[-1]["uses_noise"])
    first = [*settings.columns, "decoder"]
    return (
        _frame(rows, first, [*_OF_COMPARE, "target_objective", "winner", "run_id"]),
        _frame(rows, first, ["microseconds", "shots", "run_id"]),
    )


def as_number(text: str) -> float:
    """Read a cell as a number. Any other text gives NaN."""
    try:
        value = float(text.replace("−", "-"))
    except ValueError:
        return np.nan
    return value if np.isfinite(value) and "_" not in text else np.nan


def _in_order(setting: Setting) -> list[tuple[bool, float, str]]:
    numbers = map(as_number, setting)
    return [(np.isnan(x), np.nan_to_num(x), text) for x, text in zip(numbers, setting, strict=True)]


def pools_of(settings: Tables, scored: Sequence[ScoredRow]) -> dict[Setting, Pool]:
    """Pool the runs of each setting. A setting ends with its measure, which is hit or valid."""
    # A number is one setting however it is spelt, so that 5 and 5.0 are pooled.
    spellings: dict[tuple[str, float | str], str] = {}
    groups = defaultdict(list)
    for own in against_common_targets(scored):
        setting = []
        for column in settings.group_by:
            text = own.row.cells.get(column, "")
            is_plain = not np.isnan(as_number(text)) and not (
                text[:1] == "0" and text[1:2].isdigit()
            )
            setting.append(
                spellings.setdefault((column, as_number(text) if is_plain else text), text)
            )
        groups[(*setting, own.scores.measure)].append(own)
    return {setting: Pool(groups[setting]) for setting in sorted(groups, key=_in_order)}


def in_words(cells: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {text}" for name, text in cells.items() if text)


def places_of(rows: Sequence[TableRow]) -> dict[str, str]:
    """Say where each row is: in the sheet, and at which values of the keys that are swept."""
    by_place = defaultdict(list)
    for row in rows:
        by_place[row.place].append(row)
    places = {}
    for place, own in by_place.items():
        columns = dict.fromkeys(name for row in own for name in row.cells)
        swept = [name for name in columns if len({row.cells.get(name) for row in own}) > 1]
        for row in own:
            values = in_words({name: row.cells.get(name, "") for name in swept})
            places[row.name] = ", ".join(filter(None, [place, values])) or "the run"
    return places


def summary_rows(settings: Tables, pools: Mapping[Setting, Pool]) -> list[dict[str, Any]]:
    rows = []
    for setting, pool in pools.items():
        shared: dict[str, Any] = dict(zip(settings.group_by, setting, strict=False))
        sizes = pool.problems, len(pool.runs), pool.shots, pool.unit, pool.winner
        shared |= dict(zip(_SUMMARY, sizes, strict=True))
        shares = [name for name in _SHARES if all(name in run.columns for run in pool.runs)]
        for decoder in [*pool.decoders, *([CONTROL] if pool.has_control else [])]:
            row = shared | {"decoder": decoder}
            if decoder == CONTROL:
                row["shots"] = pool.control_draws
            for name in shares:
                estimate = (
                    pool.behind(decoder) if name == "difference" else pool.share(name, decoder)
                )
                row |= dict(zip(_with_intervals([name]), estimate, strict=False))
            rows.append(row)
    return rows


def summary_table(settings: Tables, rows: list[dict[str, Any]]) -> pd.DataFrame:
    return _frame(rows, [*settings.group_by, "decoder"], [*_with_intervals(_SHARES), *_SUMMARY])


def figure_table(settings: Tables, summary: list[dict[str, Any]], axis: str) -> pd.DataFrame:
    """Arrange the summary along one column. The other settings say which panel a row is in."""
    values = list(dict.fromkeys(row[axis] for row in summary))
    is_numeric = all(np.isfinite(as_number(value)) for value in values if value)
    # A column that changes only together with the axis needs no panels of its own.
    others = [
        column
        for column in settings.group_by
        if len({(row[axis], row[column]) for row in summary}) > len(values)
    ]
    rows = []
    for row in summary:
        measure = "hit" if "hit" in row else "valid"
        if row[axis] or not is_numeric:
            rows.append(
                {
                    "setting": axis,
                    "value": row[axis] or "(none)",
                    "others": in_words({column: row[column] for column in others}),
                    "measure": measure,
                    "decoder": row["decoder"],
                    "position": as_number(row[axis]) if is_numeric else values.index(row[axis]),
                    "success": row[measure],
                    "low": row[f"{measure}_low"],
                    "high": row[f"{measure}_high"],
                    "shots": row["shots"],
                }
            )
    first = ["setting", "value", "others", "measure", "decoder"]
    return _frame(rows, first, ["position", "success", "low", "high", "shots"])
