"""Read shots from paritylab's own parquet files."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from paritylab.encodings.packed_shots import rows_at_once
from paritylab.io.shots.block import Block, Form, rows_from
from paritylab.io.shots.reading import Reading
from paritylab.io.stored import parquet
from paritylab.io.stored.embedded import embedded_problem
from paritylab.io.stored.headers import stored_layout
from paritylab.io.stored.shots import shots_of
from paritylab.kernels.bits import unpack, word_count
from paritylab.problems.problem import Problem
from paritylab.support.errors import InputError
from paritylab.support.printing import first_of

_OURS = Form("spins", is_stated=True, named=True, is_ours=True)
# In these columns, the studies say at which setting each readout was taken.
_SETTINGS = ("p", "run", "method", "penalty")
_CURE = "name a file of readouts, or sample it again"


def _is_same(stored: Problem, given: Problem) -> bool:
    """Tell whether two problems agree. The weight of the constraints' penalties does not count."""
    if stored.model and given.model:
        is_same_objective = stored.model.objective.digest == given.model.objective.digest
        if is_same_objective and stored.model.penalties == given.model.penalties:
            return True
    return stored.digest == given.digest


def _spelt(value: object) -> str:
    """Write a setting so that 0.20 and 0.2 are the same text."""
    try:
        return f"{float(str(value)):.12g}"
    except ValueError:
        return str(value).strip().lower()


def _chosen_rows(piece: parquet.Columns, where: dict[str, object]) -> parquet.Columns:
    for name, wanted in where.items():
        fitting = [value for value in np.unique(piece[name]) if _spelt(value) == _spelt(wanted)]
        rows = np.isin(piece[name], fitting)
        piece = {column: values[rows] for column, values in piece.items()}
    return piece


def _mixed_settings(reader: parquet.Reader, where: dict[str, object]) -> str:
    """Check ``where``, and say which settings still vary among the rows that it selects."""
    names = [name for name in _SETTINGS if name in reader.names]
    if unknown := where.keys() - names:
        known = f"choose from {', '.join(names)}" if names else "leave --where out"
        raise InputError(f"{reader.path} has no setting {min(unknown)}; {known}")
    columns = reader.columns(names) if names else {}
    values = {name: list(map(_spelt, np.unique(columns[name]))) for name in names}
    for name, wanted in where.items():
        if _spelt(wanted) not in values[name]:
            raise InputError(
                f"{reader.path} has no readouts at {name}={wanted}; choose from "
                f"{first_of(values[name], 12)}"
            )
    mixed = [name for name in names if name not in where and len(values[name]) > 1]
    if not mixed:
        return ""
    listed = " and ".join(f"{name} = {first_of(values[name], 12)}" for name in mixed)
    choice = {name: _spelt(where.get(name, values[name][0])) for name in [*where, *mixed]}
    option = ",".join(f"{name}={value}" for name, value in choice.items())
    return (
        f"{reader.path} holds readouts at several settings, {listed}, which must not be pooled; "
        f"choose one, as with --where {option} or with the argument where of read_shots"
    )


def _is_regular(reader: parquet.Reader, piece: parquet.Columns) -> np.ndarray | None:
    """Mark a chain's regular readouts. The others were kept only because they are code states."""
    window, stride = reader.header.get("window"), reader.header.get("stride", 1)
    if "step" not in piece or not isinstance(window, int):
        return None
    return (piece["step"] <= window * stride) & (piece["step"] % stride == 0)


def stored_blocks(reading: Reading) -> Iterator[Block]:
    path = reading.path
    reader = parquet.Reader(path, "readouts", _CURE)
    width = reader.header.get("spins")
    problem = embedded_problem(reader)
    if problem and reading.problem and not _is_same(problem, reading.problem):
        raise InputError(f"{path} holds its own problem, which is another; leave --problem out")
    form = replace(
        _OURS,
        layout=stored_layout(reader),
        problem=problem,
        has_probabilities="probability" in reader.names,
        mixed_settings=_mixed_settings(reader, reading.where),
    )
    # On a chip, the chains of ancillas follow the layout's spins. No decoder looks at them.
    kept = form.layout.size if form.layout and reader.header.get("embedding") else None
    has_weights = form.has_probabilities or "count" in reader.names
    done = 0
    for whole in reader.pieces():
        shape = whole.get("readout", np.empty(0)).shape
        if not isinstance(width, int) or shape[1:] != (word_count(width),):
            raise InputError(f"{path} is damaged; {_CURE}")
        chosen = _chosen_rows(whole, reading.where)
        at_once = rows_at_once(width)
        for first in range(0, len(chosen["readout"]), at_once):
            piece = {name: values[first : first + at_once] for name, values in chosen.items()}
            shots = shots_of(reader, piece)
            yield Block(
                unpack(shots.words, width)[:, :kept],
                rows_from(done, len(shots.words)),
                form,
                "row",
                shots.weights if has_weights else None,
                {name: piece[name] for name in ("read", "chain", "step", "p") if name in piece},
                None if shots.lost is None else unpack(shots.lost, width) < 0,
                shots.sent,
                _is_regular(reader, piece),
            )
            done += len(shots.words)
