"""Decide what the columns of a table of shots hold, from their names and the first rows.

A table either has a column for each spin, or gives each outcome as a key. A key is one word, or one
word for each register.
"""

from dataclasses import replace

import numpy as np

from paritylab.io.shots.columns import (
    REMARK_NAMES,
    ROW_NAMES,
    Columns,
    by_names,
)
from paritylab.io.shots.headers import is_spin
from paritylab.io.shots.key_tables import key_table
from paritylab.io.shots.reading import Reading
from paritylab.io.shots.recorded import MOST_ROWS
from paritylab.io.shots.samplesets import energy_column
from paritylab.io.shots.tables import REMARK, Sample, Table
from paritylab.io.text.cells import to_float
from paritylab.support.errors import InputError


def _last_holds_counts(sample: Sample, spins: int) -> bool:
    """Tell whether the last column, whatever its name, counts the distinct rows."""
    cells = sample.columns[-1]
    reading = sample.reading
    return (
        reading.fits(spins - 1)
        and not reading.fits(spins)
        and not all(map(is_spin, cells))
        and all(to_float(cell) > 0 for cell in cells)
        and sample.are_distinct(list(range(sample.width - spins, sample.width - 1)))
    )


def _spin_table(sample: Sample) -> Table:
    count = sample.named_weights()
    names = ["" if n == REMARK else n for n in sample.names]
    is_indexed = sample.has_bare_index() or sample.plain[0] in ROW_NAMES
    others = sum(name in (*REMARK_NAMES, REMARK) for name in sample.plain)
    is_free = count is None and sample.plain[-1] not in (*REMARK_NAMES, *ROW_NAMES, REMARK)
    if is_free and _last_holds_counts(sample, sample.width - is_indexed - others):
        count = sample.width - 1
        names = names[:-1]
    if sample.has_names:
        columns = replace(
            by_names(names, sample.reading.problem, sample.reading.layout), count=count
        )
    else:
        columns = Columns([n for n in range(is_indexed, sample.width) if n != count], count)
    form = replace(sample.form(count), named=columns.named, variables=columns.variables)
    energy = energy_column(sample.names)
    if energy is not None:
        form = replace(form, usual_bits="dimod-bits")
    if energy is not None and sample.reading.problem:
        values = np.array([list(map(to_float, row)) for row in sample.rows[:MOST_ROWS]])
        form = replace(form, recorded=columns.recorded(values, values[:, energy]))
    return Table(sample.width, columns, form)


def plan_table(reading: Reading, names: list[str], rows: list[list[str]]) -> Table:
    """Decide on each column from the ``names``, which may be empty, and the first ``rows``."""
    sample = Sample(reading, names, rows)
    is_sampleset = energy_column(names) is not None and is_spin(rows[0][not names[0]])
    table = (None if is_sampleset and len(names) > 5 else key_table(sample)) or _spin_table(sample)
    if not table.columns.spins:
        raise InputError("no column holds spins or bits; check the header")
    return table
