"""Polynomials of any order, as dictionaries from the variables of a term to its coefficient."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain, combinations, pairwise
from numbers import Integral, Real
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from paritylab.support.errors import InputError

Term = tuple[int, ...]
MAX_VARIABLES = 2048
MAX_TERMS = 2_200_000


class Rows(NamedTuple):
    """Rows of different lengths, in a form for kernels.

    Row n is ``entries[starts[n]:starts[n + 1]]``.
    """

    starts: np.ndarray
    entries: np.ndarray

    @classmethod
    def of(cls, rows: Iterable[Sequence[int]]) -> "Rows":
        listed = list(rows)
        starts = np.cumsum([0, *map(len, listed)], dtype=np.int64)
        return cls(starts, np.fromiter(chain.from_iterable(listed), np.int32, starts[-1]))

    @classmethod
    def of_table(cls, table: np.ndarray) -> "Rows":
        """Take the rows of a table, without the entries of −1 that pad them."""
        is_entry = table >= 0
        return cls(np.append(0, is_entry.sum(axis=1).cumsum()), table[is_entry].astype(np.int32))

    def followed_by(self, other: "Rows") -> "Rows":
        starts = np.append(self.starts, self.starts[-1] + other.starts[1:])
        return Rows(starts, np.append(self.entries, other.entries))

    def renumbered(self, places: ArrayLike) -> "Rows":
        """Replace every entry n by ``places[n]``."""
        return Rows(self.starts, np.asarray(places, np.int32)[self.entries])

    def tuples(self) -> tuple[Term, ...]:
        entries = self.entries.tolist()
        return tuple(tuple(entries[a:b]) for a, b in pairwise(self.starts.tolist()))

    @property
    def lengths(self) -> np.ndarray:
        return np.diff(self.starts)

    def transposed(self, columns: int) -> "Rows":
        """For each value below ``columns``, list the rows that hold it."""
        owners = np.arange(len(self.starts) - 1, dtype=np.int32).repeat(self.lengths)
        starts = np.append(0, np.bincount(self.entries, minlength=columns).cumsum())
        return Rows(starts, owners[np.argsort(self.entries, kind="stable")])

    def padded(self, least: int = 1) -> np.ndarray:
        """Return the rows as a table, padded with −1."""
        lengths = self.lengths
        table = np.full((len(lengths), lengths.max(initial=least)), -1)
        table[np.arange(table.shape[1]) < lengths[:, None]] = self.entries
        return table

    def combined(self, planes: np.ndarray, operation: np.ufunc) -> np.ndarray:
        """For each row, combine the bit planes that it lists with the operation."""
        is_filled = self.lengths > 0
        result = np.zeros((len(is_filled), planes.shape[1]), np.uint64)
        if len(self.entries):
            result[is_filled] = operation.reduceat(
                planes[self.entries], self.starts[:-1][is_filled]
            )
        return result

    def products(self, spins: np.ndarray) -> np.ndarray:
        """Multiply the spins (..., K) that each row lists. The result is int8 (..., rows)."""
        lengths = self.lengths
        by_spin = np.ascontiguousarray(np.moveaxis(spins, -1, 0))  # Whole rows are quick to gather.
        result = np.ones((len(lengths), *spins.shape[:-1]), np.int8)
        for place in range(lengths.max(initial=0)):
            rows = np.flatnonzero(lengths > place)
            where = slice(None) if len(rows) == len(lengths) else rows
            result[where] *= by_spin[self.entries[self.starts[rows] + place]]
        return np.ascontiguousarray(np.moveaxis(result, 0, -1))


def is_index(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def in_order(labels: Iterable[Hashable]) -> list[Hashable]:
    """List each label once. Numbers are sorted, and names keep their order."""
    found: list[Any] = list(dict.fromkeys(labels))
    if all(map(is_index, found)):
        found = sorted(map(int, found))
    return found


def variables_in(term: Any, what: str) -> tuple[Hashable, ...]:
    """Check a term that a user has given, and return its variables. A set is sorted."""
    if isinstance(term, str | bytes) or not isinstance(term, Iterable):
        raise InputError(f"{what} must be a tuple of variables, such as ({term!r},)")
    variables = tuple(sorted(term, key=repr) if isinstance(term, set | frozenset) else term)
    if not all(isinstance(v, Hashable) and not isinstance(v, float | bool) for v in variables):
        raise InputError(f"{what} is {variables!r}; give each variable a whole number or a name")
    return variables


def default_labels(terms: Iterable[tuple[Hashable, ...]]) -> Sequence[Hashable]:
    """List the variables. Names keep their order.

    Whole numbers are positions, so the numbers below the largest exist too. Numbers that are too
    large to be positions, such as the qubits of a chip, are names.
    """
    labels: list[Any] = in_order(chain.from_iterable(terms))
    if labels and is_index(labels[0]) and all(map(is_index, labels)):
        if labels[0] < 0:
            raise InputError(f"the variable {labels[0]} is negative; count them from 0")
        if labels[-1] < MAX_VARIABLES:
            return range(labels[-1] + 1)
    return labels


def checked_terms(terms: Any) -> list[tuple[tuple[Hashable, ...], float]]:
    if not isinstance(terms, Mapping):
        raise InputError("terms must be a dictionary, such as {(0, 1, 2): -1.0, (1,): 2.0}")
    for key, value in terms.items():
        if not isinstance(value, Real) or not -1e308 < cast(float, value) < 1e308:
            raise InputError(f"the term {key!r} is {value!r}; it must be a finite number")
    return [(variables_in(key, "each key"), float(value)) for key, value in terms.items()]


def spin_terms(terms: Iterable[tuple[Sequence[int], float]], binary: bool) -> dict[Term, float]:
    """Rewrite a polynomial over spins, with each term once. A bit is x = (1 − Z)/2."""
    parts: dict[Term, list[float]] = defaultdict(list)
    listed = list(terms)
    if binary and sum(2 ** len(set(term)) for term, _ in listed) > MAX_TERMS:
        raise InputError(
            f"over spins this polynomial would pass the limit of {MAX_TERMS:,} terms, since a "
            "product of n bits has 2^n; lower its order"
        )
    for term, value in listed:
        if not binary:  # Z² = 1
            parts[tuple(sorted(v for v, n in Counter(term).items() if n % 2))].append(value)
            continue
        variables = sorted(set(term))  # x² = x
        for size in range(len(variables) + 1):
            for subset in combinations(variables, size):
                parts[subset].append(value * (-1) ** size / 2 ** len(variables))
    if not sum(abs(value) for values in parts.values() for value in values) < 1e290:
        raise InputError("the coefficients are so large that energies overflow; scale them down")
    # What rounding leaves of a cancellation is no term.
    return {
        term: total
        for term, values in parts.items()
        if abs(total := math.fsum(values)) > 1e-15 * sum(map(abs, values))
    }
