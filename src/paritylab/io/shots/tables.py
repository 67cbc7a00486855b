"""A table of shots: its first rows, and what its columns have been found to hold."""

from collections.abc import Sequence
from dataclasses import dataclass

from paritylab.io.shots.block import Form
from paritylab.io.shots.columns import (
    PROBABILITY_NAMES,
    WEIGHT_NAMES,
    Columns,
    plain_name,
    weight_column,
)
from paritylab.io.shots.headers import KEY_PART, is_value
from paritylab.io.shots.keys import BITS, OutcomeKeys, are_probabilities
from paritylab.io.shots.reading import Reading
from paritylab.io.text.cells import counts_up

SAMPLE_ROWS = 2000
REMARK, UNNAMED = "(remark)", "(unnamed)"


@dataclass(frozen=True)
class Table:
    """The meaning of a table's columns. With ``keys``, ``columns.spins`` are the parts of a key."""

    width: int
    columns: Columns
    form: Form
    keys: OutcomeKeys | None = None

    def key(self, cells: Sequence[str]) -> str:
        return " ".join([cells[n] for n in self.columns.spins])


class Sample:
    """A table's names and first rows, as text."""

    def __init__(self, reading: Reading, names: list[str], rows: list[list[str]]) -> None:
        self.reading = reading
        self.first = rows[0]
        self.has_names = bool(names)
        self.width = len(self.first)
        self.rows = [row for row in rows if len(row) == self.width]
        self.columns = list(zip(*self.rows, strict=True))
        # Words under a name that is no spin's are remarks.
        self.names = [
            name if is_value(cell) or any(map(str.isdigit, name)) or self._weighs(name) else REMARK
            for name, cell in zip(names, self.first, strict=False)
        ]
        self.plain = list(map(plain_name, self.names)) or [UNNAMED] * self.width

    @staticmethod
    def _weighs(name: str) -> bool:
        return plain_name(name) in WEIGHT_NAMES

    def bits_in(self, n: int) -> int:
        """Count the bits in the column's first cell. Return 0 if it is not a string of bits."""
        cell = self.first[n]
        return sum(map(str.isdigit, cell.removeprefix("0b"))) if BITS.fullmatch(cell) else 0

    def is_register(self, n: int) -> bool:
        length = len(self.first[n])
        return all(len(cell) == length and BITS.fullmatch(cell) for cell in self.columns[n])

    def could_count(self, n: int) -> bool:
        return all(cell.isdecimal() and cell[0] != "0" for cell in self.columns[n])

    def are_distinct(self, columns: list[int]) -> bool:
        return len({tuple(row[n] for n in columns) for row in self.rows}) == len(self.rows)

    def has_bare_index(self) -> bool:
        return not self.has_names and len(self.rows) >= 3 and counts_up(list(self.columns[0]))

    def is_named(self, n: int) -> bool:
        return (
            self.has_names and self.names[n] not in ("", KEY_PART) and not self.names[n].isdecimal()
        )

    def title(self, n: int) -> str:
        return f"the column {self.names[n][:40]!r}" if self.is_named(n) else f"column {n + 1}"

    def form(self, count: int | None) -> Form:
        if count is None:
            return Form()
        shares = self.plain[count] in PROBABILITY_NAMES or are_probabilities(self.columns[count])
        what = "probabilities" if shares else "counts"
        note = "" if self.plain[count] in WEIGHT_NAMES else f"{self.title(count)} is read as {what}"
        return Form(has_probabilities=shares, note=note)

    def named_weights(self) -> int | None:
        """Find the column of weights. Counts are preferred, unless they are one total."""
        chosen = weight_column(self.names)
        if chosen is not None and self.plain[chosen] in PROBABILITY_NAMES and "shots" in self.plain:
            shots = self.plain.index("shots")
            return shots if len(set(self.columns[shots])) > 1 else chosen
        return chosen
