"""Choose the columns that describe the runs, and those by which the summary groups them."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from paritylab.io.sheets import as_key
from paritylab.io.text.cells import is_numeric
from paritylab.studies.experiment import keys
from paritylab.studies.experiment.plan import PlannedRun
from paritylab.studies.experiment.rows import Request
from paritylab.studies.experiment.runs import UsersFile
from paritylab.studies.experiment.settings import THRESHOLD, TableRow, Tables
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError

MOST_FIGURES = 12
_RESULTS = re.compile(
    r"(valid|hit|feasible|difference|mean_objective)(_low|_high)?|best_objective|target_objective"
    r"|run_id|shots_file|winner|problems|runs|sampling_unit|microseconds|measure|uses_noise"
)
# Runs that differ only in these columns are repeats, or are of different problems.
_POOLED = {"shots_file", "problem", "problem_number", "instance", "seed", "repeat", "repeats"}
_POOLED |= set(keys.SAMPLE_SIZES)
Cells = dict[str, str]


def _column_of(name: str) -> str:
    """Name the column of a key or a label, so that it cannot be taken for a result."""
    if name == "shots":
        return "shots_file"
    return f"label_{name}" if _RESULTS.fullmatch(name) else name


def _spelt(value: Any) -> str:
    if isinstance(value, UsersFile):
        return value.shown
    if isinstance(value, tuple | list):
        return " ".join(map(_spelt, value))
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _cells(planned: PlannedRun, shown: Sequence[str]) -> Cells:
    run = planned.run
    known = run.values | run.arguments | run.labels
    return {_column_of(name): _spelt(known[name]) for name in shown if name in known}


def _varies_within(column: str, rows: Sequence[Cells], owners: Iterable[Hashable]) -> bool:
    seen = defaultdict(set)
    for owner, cells in zip(owners, rows, strict=True):
        seen[owner].add(cells.get(column, ""))
    return any(len(values) > 1 for values in seen.values())


def _settings(
    columns: Sequence[str], rows: Sequence[Cells], evidence: Sequence[str], used: set[str]
) -> list[str]:
    """Find the columns that vary, apart from those that only describe a problem or a file.

    A column such as noise or shape is a label of the user's, unless some run has ``used`` that key.
    """
    identifying = ("problem", "problem_number", "family", "spins", "terms", "instance")
    problems = [tuple(cells.get(name) for name in identifying) for cells in rows]
    files = [cells.get("shots_file") for cells in rows]
    owners: dict[str, Sequence[Hashable]] = {
        **dict.fromkeys((*keys.PROBLEM_OPTIONS, "layout", "effort"), problems),
        **dict.fromkeys(keys.OF_NAMED_LAYOUTS & used, problems),
        **dict.fromkeys(keys.READING_OPTIONS, files),
        **dict.fromkeys(("target", "decoders"), evidence),
    }
    if "noise" in used:
        owners["noise"] = evidence
        owners |= {column: files for column in columns if as_key(column) == keys.QUBITS}
    return [
        column
        for column in columns
        if as_key(column) not in _POOLED
        and _varies_within(column, rows, owners.get(column, [None] * len(rows)))
    ]


def _is_name(column: str, rows: Sequence[Cells]) -> bool:
    """Tell whether a label of text only names each row, or each problem."""
    texts = [cells.get(column, "") for cells in rows]
    if all(is_numeric(text) or not text for text in texts):
        return False
    problems = [cells.get("problem") for cells in rows]
    pairs = set(zip(texts, problems, strict=True))
    return len(set(texts)) == len(rows) or len(pairs) == len(set(texts)) == len(set(problems))


def _named_groups(given: Any, columns: Sequence[str]) -> list[str]:
    names = given if isinstance(given, list) else str(given).split(",")
    chosen = []
    for name in (str(own).strip() for own in names):
        fitting = [own for own in (_column_of(name), as_key(name), name) if own in columns]
        if not fitting:
            raise InputError(
                f"config key experiment.group_by: there is no column {name}; choose from "
                f"{', '.join(columns)}"
            )
        chosen.append(fitting[0])
    return list(dict.fromkeys(chosen))


def _figure_name(column: str) -> str:
    plain = re.sub(r"[^a-z0-9_]+", "-", column.lower())[:40].strip("-")
    return f"experiment-by-{plain if plain == column else f'{plain}-{short_hash(column)[:4]}'}"


def tables_of(request: Request, planned: Sequence[PlannedRun]) -> Tables:
    """Describe the experiment's tables. Combinations that give the same run are one row."""
    named = [*request.columns, *request.swept, "family", "instance", "method", "seed"]
    if "encoding" in named:
        named.append("layout")
    present = {name for own in planned for name in _cells(own, named)}
    shown = [name for name in dict.fromkeys(named) if _column_of(name) in present]
    columns = list(map(_column_of, shown))
    runs = list({(own.run.row.place, own.scores.name): own for own in planned}.values())
    cells = [_cells(own, shown) for own in runs]

    notes = list(request.notes)
    if (given := request.mapping.get("group_by")) is not None:
        group_by = _named_groups(given, columns)
    else:
        used = {key for own in runs for key in own.run.values}
        group_by = _settings(columns, cells, [own.evidence for own in runs], used)
        labels = {_column_of(name) for own in runs for name in own.run.labels}
        names = [name for name in group_by if name in labels and _is_name(name, cells)]
        if names and names != group_by:
            group_by = [name for name in group_by if name not in names]
            notes += [
                f"the label {name} is different for each row or each problem, so the summary "
                "takes it for a name and pools over it; `group_by` chooses other columns"
                for name in names
            ]

    seen: Counter[str] = Counter()
    rows = []
    for own, described in zip(runs, cells, strict=True):
        run_id = own.scores.name
        seen[run_id] += 1
        name = run_id if seen[run_id] == 1 else f"{run_id} again ({seen[run_id]})"
        place = own.run.row.place
        rows.append(TableRow(name, run_id, own.evidence, own.simulation, described, place))
    figures = {_figure_name(column): column for column in group_by[:MOST_FIGURES] or ["decoder"]}
    has_rates = all(is_numeric(described.get("error_rate", "")) for described in cells)
    if "error_rate" in group_by and has_rates:
        figures = {THRESHOLD: "error_rate"} | figures
    return Tables(tuple(rows), tuple(columns), tuple(group_by), figures, tuple(notes))
