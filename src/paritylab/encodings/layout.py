"""Any parity layout: each physical spin is a signed product of logical ones."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.encodings.elimination import Structure
from paritylab.encodings.short_checks import completion, short_checks
from paritylab.encodings.span import Check, Span
from paritylab.encodings.substitution import NO_SUBSTITUTION
from paritylab.problems.problem import Problem, check_size, checked_problem
from paritylab.problems.terms import Rows, Term, default_labels, is_index, variables_in
from paritylab.support import later
from paritylab.support.checks import number_array, spin_array
from paritylab.support.digest import short_hash
from paritylab.support.doubts import warn
from paritylab.support.errors import InputError
from paritylab.support.printing import counted

MAX_SPINS = 50_000
_VOTES = 2  # The short checks that each spin adds for the decoders.


def _listed(name: str, values: Any, example: str) -> list[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list, such as {example}")
    listed = list(islice(values, 10 * MAX_SPINS + 1))
    if len(listed) > 10 * MAX_SPINS:
        raise InputError(f"{name} are past the limit of {10 * MAX_SPINS:,}; give fewer")
    return listed


def _checked_positions(given: ArrayLike, count: int) -> np.ndarray:
    try:
        values = number_array("positions", given)
    except InputError:
        values = np.empty(0)
    if values.shape != (count, 2) or not ((abs(values) < 1e9) & (values == values.round())).all():
        raise InputError(
            f"positions must be {count} pairs of whole numbers: a row and a column each"
        )
    cells = values.astype(np.int64)
    _, firsts = np.unique(cells, axis=0, return_index=True)
    for spin in np.setdiff1d(np.arange(count), firsts)[:1]:
        raise InputError(f"spin {spin} has the position of an earlier one; give it its own")
    cells.flags.writeable = False
    return cells


def _check_spin_count(count: int) -> None:
    if not count:
        raise InputError("there is no term, and so no physical spin; give at least one")
    if count > MAX_SPINS:
        raise InputError(
            f"a layout has up to {MAX_SPINS:,} physical spins, not {count:,}; a dense problem of "
            "up to 512 variables fits the full triangle, which needs no layout"
        )


class Layout:
    """``terms`` holds, for each physical spin, the logical spins whose product it is.

    Logical spins are positions from 0, or names. ``variables`` may name the positions. ``signs``
    multiply the physical spins, and ``labels`` name them. ``checks`` are the chip's own: sets of
    physical spins, by position or label, whose product is the same on every code state. Without
    them a complete set of short ones is found. ``positions`` (N, 2) are the spins' rows and columns
    on a grid, and ``ancillas`` the spins that hold no term of the problem, for drawings.

    >>> layout = pl.Layout([(0, 1), (0, 2), (1, 2), (0, 1, 3), (3,)])
    >>> layout.checks
    ((0, 1, 2), (0, 3, 4))
    >>> layout.encode([1, -1, -1, 1]).tolist()
    [-1, -1, 1, -1, 1]
    """

    # What a compiler's file can add. Side ``conditions`` replace some logical spins, in the terms
    # already. The ``decoding_map`` chooses among the logical states of one code state, and meets
    # the conditions. Each of the ``joint_spins`` is a set of spins whose product may hold a term.
    conditions = decoding_map = NO_SUBSTITUTION
    joint_spins: tuple[Check, ...] = ()
    # On a chip, the lengths of the ``chains``: runs of spins that copy one spin of another layout.
    chains: tuple[int, ...] = ()
    # A readout from a chip also holds so many further qubits: the chains of a pair form's ancillas.
    trailing_qubits = 0
    positions: np.ndarray | None = None
    ancillas: tuple[int, ...] = ()

    def __init__(
        self,
        terms: Iterable[Iterable[Hashable]],
        *,
        signs: ArrayLike | None = None,
        labels: Sequence[Hashable] | None = None,
        checks: Iterable[Iterable[Hashable]] | None = None,
        variables: Sequence[Hashable] | None = None,
        positions: ArrayLike | None = None,
        ancillas: Iterable[int] = (),
    ) -> None:
        if isinstance(terms, Problem):
            raise InputError("a problem's layout is Layout.for_problem(problem); use that")
        given = _listed("terms", terms, "[(0, 1), (0, 2), (1, 2)]")
        self.size = len(given)
        _check_spin_count(self.size)
        self.labels = tuple(range(self.size) if labels is None else _listed("labels", labels, "[]"))
        are_names = all(isinstance(label, Hashable) for label in self.labels)
        if not are_names or not len(self.labels) == len(set(self.labels)) == self.size:
            raise InputError(f"labels must be {self.size} different names, one a physical spin")
        named = [variables_in(term, self.title(n)) for n, term in enumerate(given)]
        own = default_labels(named) if variables is None else _listed("variables", variables, "[]")
        check_size(len(own))
        self.variables, self.K = tuple(own), len(own)
        self.term_rows = Rows.of(self._positions(named, may_be_positions=variables is not None))
        self.signs = spin_array("signs", [1] * self.size if signs is None else signs).copy()
        if self.signs.shape != (self.size,):
            raise InputError(f"signs must be {self.size} times +1 or -1, one a physical spin")
        self.signs.flags.writeable = False
        self.own_checks = None if checks is None else Rows.of(self._verified(checks))
        self._place(positions, ancillas)

    @classmethod
    def for_problem(cls, problem: Problem) -> "Layout":
        """One physical spin for each non-zero term: the fields, the pairs, then higher terms.

        >>> pl.Layout.for_problem(pl.Problem.from_terms({(0, 1, 2): -1, (0, 1): 1, (2,): 2}))
        <Layout: 3 physical spins for 3 logical ones>
        """
        pairs = int(np.count_nonzero(checked_problem(problem).J)) // 2
        _check_spin_count(pairs + int(np.count_nonzero(problem.h)) + len(problem.higher))
        return cls(problem.terms, variables=problem.labels)

    @classmethod
    def on_grid(
        cls,
        problem: Problem,
        seed: int = 0,
        effort: float = 1,
        shape: tuple[int, int] | None = None,
        *,
        threads: int = 1,
        progress: Callable[[int, int], object] | None = None,
    ) -> "Layout":
        """Compile the problem for a square grid: each check is three or four qubits of a square.

        The terms have the first qubits, in the order of ``for_problem``. The search spends about
        ten seconds at 60 terms, times the ``effort``, on few qubits and then on a small box. With
        ``shape`` the layout fits a chip of so many rows and columns, or there is an InputError.
        The same ``seed`` and ``effort`` give the same layout on any machine and any ``threads``.
        ``progress`` is called with the work done and its total.

        >>> problem = pl.Problem.from_terms({(0, 1, 2): -1, (0, 1): 1, (2,): 2})
        >>> layout = pl.Layout.on_grid(problem)
        >>> layout.checks, layout.positions.shape
        (((0, 1, 2),), (3, 2))
        """
        return later.compiler().on_grid(problem, seed, effort, shape, threads, progress)

    def draw(self, readouts: ArrayLike | None = None, ax: Any = None) -> Any:
        """Draw the qubits and the checks on the axes ``ax`` or on new ones, and return those.

        One readout shows its violated checks and what ``nearest`` corrects. Many show how often
        each is so. A layout without positions is drawn as a graph.
        """
        return later.drawing().draw(self, readouts, ax)

    def save(self, path: str | Path) -> None:
        """Write it as text, which ``read_layout`` reads."""
        later.writing().save(self, path)

    def _place(self, positions: ArrayLike | None, ancillas: Iterable[int] = ()) -> None:
        marked = _listed("ancillas", ancillas, "[5, 6]")
        if not all(is_index(spin) and 0 <= spin < self.size for spin in marked):
            raise InputError(f"ancillas must be positions among the {self.size} spins, from 0")
        self.ancillas = tuple(sorted(set(map(int, marked))))
        if positions is not None:
            self.positions = _checked_positions(positions, self.size)

    def encode(self, Z: ArrayLike) -> np.ndarray:
        """The code states (..., N) of logical spins (..., K)."""
        return self.term_rows.products(spin_array("Z", Z, self.K)) * self.signs

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        return self.term_rows.tuples()

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The chip's own checks, or else a complete set of short independent ones."""
        return self.check_rows.tuples()

    def title(self, spin: int) -> str:
        label = self.labels[spin]
        return f"spin {spin}" + ("" if label == spin else f" ({str(label)[:40]})")

    def _positions(
        self, named: list[tuple[Hashable, ...]], may_be_positions: bool
    ) -> tuple[Term, ...]:
        place: dict[Any, int] = {name: n for n, name in enumerate(self.variables)}
        if not self.K or len(place) < self.K:
            raise InputError("a layout needs at least one logical spin, and no two alike")
        if may_be_positions and all(is_index(variable) for term in named for variable in term):
            place = {n: n for n in range(self.K)}
        for spin, term in enumerate(named):
            if len(set(term)) < len(term) or not all(variable in place for variable in term):
                raise InputError(
                    f"{self.title(spin)} is {str(term)[:80]}, which repeats a logical spin or "
                    f"names one that is not among the {self.K}; correct it"
                )
        return tuple(tuple(place[variable] for variable in term) for term in named)

    def _verified(self, checks: Iterable[Iterable[Hashable]]) -> tuple[Check, ...]:
        place: dict[Any, int] = {label: n for n, label in enumerate(self.labels)}
        place |= {n: n for n in range(self.size)}
        verified = []
        for n, check in enumerate(_listed("checks", checks, "[(0, 1, 2)]")):
            names = variables_in(check, f"check {n}")
            title = f"check {n}, {str(names)[:80]},"
            spins = tuple(place.get(name, -1) for name in names)
            if -1 in spins or not spins or len(set(spins)) < len(spins):
                raise InputError(f"{title} must name different ones of the {self.size} spins")
            left: set[int] = set()
            for spin in spins:
                left ^= set(self.terms[spin])
            if left:
                raise InputError(
                    f"{title} is not fixed on code states: its product still depends on the "
                    f"logical spin {str(self.variables[min(left)])[:40]}; correct it or its spins"
                )
            verified.append(spins)
        span = Span(self.structure)
        span.extend(verified)
        if span.missing:
            message = f"{counted(span.missing, 'more check')} would be needed to fix the code"
            warn(f"{message}; sampling uses only those that are given", stacklevel=3)
        return tuple(verified)

    @cached_property
    def structure(self) -> Structure:
        return Structure.of(self.term_rows, self.K)

    @cached_property
    def short_checks(self) -> list[list[Check]]:
        """A few of the shortest checks of each spin."""
        return short_checks(self.structure)

    @cached_property
    def _completion(self) -> Rows:
        span = Span(self.structure)
        span.extend(self.own_checks.tuples() if self.own_checks else ())
        if not span.missing:
            return Rows.of([])
        return Rows.of(completion(self.structure, span, self.short_checks))

    @cached_property
    def check_rows(self) -> Rows:
        return self.own_checks or self._completion

    @cached_property
    def check_signs(self) -> np.ndarray:
        """The product of each check on a code state."""
        return self.check_rows.products(self.signs)

    @property
    def complete_checks(self) -> tuple[Check, ...]:
        """The chip's own, and whatever else it takes to fix the code."""
        return (self.own_checks.tuples() if self.own_checks else ()) + self._completion.tuples()

    @cached_property
    def voting_checks(self) -> Rows:
        """What decoders use: a complete set, and more of each spin's shortest checks."""
        more = (c for own in self.short_checks for c in own[:_VOTES] if len(c) <= len(own[0]) + 1)
        every = {tuple(sorted(check)) for check in (*self.complete_checks, *more)}
        return Rows.of(sorted(every, key=lambda check: (len(check), check)))

    @cached_property
    def voting_checks_of_spins(self) -> Rows:
        return self.voting_checks.transposed(self.size)

    @cached_property
    def digest(self) -> str:
        """Identifies what the spins are, whatever they are called and however they are checked."""
        return short_hash(
            repr([sorted(term) for term in self.terms]).encode() + self.signs.tobytes()
        )

    def __repr__(self) -> str:
        return (
            f"<Layout: {counted(self.size, 'physical spin')} for {counted(self.K, 'logical one')}>"
        )

    def __str__(self) -> str:
        return later.summary().summary(self)

    def _repr_png_(self) -> bytes | None:
        return later.drawing().picture(self)


class Assembled(Layout):
    """A layout that paritylab has made itself, of any size, and which needs no verifying."""

    def __init__(
        self,
        terms: Rows,
        variables: Sequence[Hashable],
        checks: Rows | None = None,
        signs: np.ndarray | None = None,
        labels: Sequence[Hashable] | None = None,
        positions: ArrayLike | None = None,
        ancillas: Iterable[int] = (),
    ) -> None:
        self.term_rows, self.own_checks, self.size = terms, checks, len(terms.starts) - 1
        self.variables, self.K = tuple(variables), len(variables)
        self.labels = tuple(range(self.size) if labels is None else labels)
        self.signs = np.ones(self.size, np.int8) if signs is None else signs
        self.signs.flags.writeable = False
        self._place(positions, ancillas)
