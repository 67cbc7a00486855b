"""The class Layout: any parity layout, in which each physical spin is a product of logical ones."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.encodings.conditions import substitution_for
from paritylab.encodings.elimination import Structure
from paritylab.encodings.short_checks import completion, short_checks
from paritylab.encodings.span import Check, Span
from paritylab.encodings.substitution import NO_SUBSTITUTION, Substitution
from paritylab.problems.problem import Problem, check_size, checked_problem
from paritylab.problems.terms import Rows, Term, default_labels, is_index, variables_in
from paritylab.support import lazy_imports
from paritylab.support.checks import number_array, spin_array
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError
from paritylab.support.printing import counted
from paritylab.support.warning_lists import warn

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
    if repeats := np.setdiff1d(np.arange(count), firsts).tolist():
        raise InputError(f"spin {repeats[0]} has the position of an earlier one; give it its own")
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
    """A parity layout: each physical spin is a signed product of logical spins.

    A layout cannot be changed once it is made. ``Layout.for_problem`` and ``Layout.on_grid`` make
    one for a problem, and ``read_layout`` reads one from a file.

    Parameters
    ----------
    terms
        For each of the N physical spins, the logical spins whose product it is. Logical spins are
        positions from 0, or names. N is at most 50,000.
    signs
        N values of ±1 that multiply the physical spins. By default all are +1.
    labels
        N different names for the physical spins. By default the spins are numbered from 0.
    checks
        The chip's own checks. Each lists physical spins, by position or by label, whose product is
        the same on every code state. By default a complete set of short checks is found.
    variables
        The names of the logical spins, in order. By default they are taken from ``terms``.
    positions
        The row and the column of each physical spin on a grid, with shape (N, 2). Drawings use
        them. By default the layout has no positions.
    ancillas
        The positions of the physical spins that hold no term of the problem. Drawings mark them. By
        default there are none.

    Attributes
    ----------
    size : int
        The number N of physical spins.
    K : int
        The number of logical spins.
    terms : tuple of tuple of int
        For each physical spin, the positions of its logical spins.
    variables : tuple
        The name of each logical spin.
    labels : tuple
        The name of each physical spin.
    signs : numpy.ndarray
        The sign of each physical spin, with shape (N,).
    positions : numpy.ndarray or None
        The row and the column of each physical spin, with shape (N, 2).
    ancillas : tuple of int
        The positions of the ancillas among the physical spins.

    Raises
    ------
    InputError
        If the arguments have different lengths, or the product of a check is not constant.

    Warns
    -----
    UserWarning
        If the given checks are too few to fix the code.

    Examples
    --------
    >>> layout = pl.Layout([(0, 1), (0, 2), (1, 2), (0, 1, 3), (3,)])
    >>> layout.checks
    ((0, 1, 2), (0, 3, 4))
    >>> layout.encode([1, -1, -1, 1]).tolist()
    [-1, -1, 1, -1, 1]
    """

    # Only an ``Assembled`` layout can have the next seven attributes, which its class describes.
    conditions = decoding_map = NO_SUBSTITUTION
    joint_spins: tuple[Check, ...] = ()
    chains: tuple[int, ...] = ()
    trailing_qubits = 0
    dead_sites: tuple[tuple[int, int], ...] = ()
    earlier: "Layout | None" = None
    # The triangle of a problem with fields has one more logical spin, which is fixed at +1.
    reference_spins = 0
    _is_built = False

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
        self.variables = tuple(own)
        self.K = len(own)
        self.term_rows = Rows.of(self._positions(named, may_be_positions=variables is not None))
        self.signs = spin_array("signs", [1] * self.size if signs is None else signs).copy()
        if self.signs.shape != (self.size,):
            raise InputError(f"signs must be {self.size} times +1 or -1, one a physical spin")
        self.signs.flags.writeable = False
        self.own_checks = None if checks is None else Rows.of(self._verified(checks))
        self._finish(positions, ancillas)

    def __setattr__(self, name: str, value: Any) -> None:
        if self._is_built:  # A cached_property writes to __dict__ directly, and so still works.
            raise AttributeError(f"a Layout cannot be changed; make a new one with another {name}")
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a Layout cannot be changed, so its {name} cannot be deleted")

    @classmethod
    def for_problem(cls, problem: Problem, conditions: Mapping[Any, int] | None = None) -> "Layout":
        """Make the layout that has one physical spin for each non-zero term of a problem.

        Parameters
        ----------
        problem
            A problem with at most 50,000 terms.
        conditions
            Products of spins whose value is fixed, such as ``{("a", "b"): -1}``. Every code state
            and every decoded answer then meets them, with no penalty term. Terms that they make
            equal share a spin, and terms that they fix need none. By default there are none.

        Returns
        -------
        Layout
            A layout whose spins hold the fields, then the pairs, and then the higher terms. Its
            checks need not be local.

        Raises
        ------
        InputError
            If the problem has no terms or too many, or the conditions contradict each other.

        Examples
        --------
        >>> pl.Layout.for_problem(pl.Problem.from_terms({(0, 1, 2): -1, (0, 1): 1, (2,): 2}))
        <Layout: 3 physical spins for 3 logical ones>
        """
        pairs = int(np.count_nonzero(checked_problem(problem).J)) // 2
        _check_spin_count(pairs + int(np.count_nonzero(problem.h)) + len(problem.higher))
        substitution = substitution_for(problem, conditions)
        layout = cls(substitution.in_problem(problem).terms, variables=problem.labels)
        return with_additions(layout, conditions=substitution, decoding_map=substitution)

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
        dead: ArrayLike | None = None,
        conditions: Mapping[Any, int] | None = None,
    ) -> "Layout":
        """Compile a problem for a square grid, with each check on three or four qubits of a square.

        The search aims first at few qubits, and then at a small bounding box. The same seed and
        effort give the same layout on any machine and with any number of threads.

        Parameters
        ----------
        problem
            The problem to compile. Its terms may have any order.
        seed
            The random seed of the search, 0 by default.
        effort
            A factor on the work of the search. The default of 1 takes about ten seconds for 60
            terms.
        shape
            The rows and columns of the chip that the layout must fit. By default there is no limit.
        threads
            The number of threads, 1 by default.
        progress
            A function that is called from time to time with the work done and the total work. By
            default none is called.
        dead
            The sites of the chip on which no qubit may lie, as pairs of a row and a column from 0,
            or as a boolean mask. They need a ``shape``. By default every site works.
        conditions
            Products of spins whose value is fixed, as in ``for_problem``. By default there are
            none.

        Returns
        -------
        Layout
            A layout with ``positions``. Its first qubits hold the terms, in the order of
            ``for_problem``, and the others are ancillas.

        Raises
        ------
        InputError
            If the problem is too large, no layout is found that fits the chip, or the conditions
            contradict each other.

        Examples
        --------
        >>> problem = pl.Problem.from_terms({(0, 1, 2): -1, (0, 1): 1, (2,): 2})
        >>> layout = pl.Layout.on_grid(problem)
        >>> layout.checks, layout.positions.shape
        (((0, 1, 2),), (3, 2))
        """
        options = seed, effort, shape, threads, progress, dead, conditions
        return lazy_imports.compiler().on_grid(problem, *options)

    def draw(self, readouts: ArrayLike | None = None, ax: Any = None) -> Any:
        """Draw the qubits and the checks. A layout without positions is drawn as a graph.

        Parameters
        ----------
        readouts
            Spins of ±1 with shape (..., N), or a ``Readouts`` object. For one readout, the drawing
            marks the violated checks and the spins that the decoder ``nearest`` corrects. For many
            readouts, it shows how often each of those occurs. By default only the layout is drawn.
        ax
            The Matplotlib axes to draw on. By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
            The axes with the drawing.

        Raises
        ------
        InputError
            If the readouts do not fit the layout, or the layout is too large to draw.

        Examples
        --------
        >>> layout = pl.Layout([(0, 1), (0, 2), (1, 2)])
        >>> layout.draw([1, 1, -1]).figure.savefig("layout.png")
        """
        return lazy_imports.drawing().draw(self, readouts, ax)

    def save(self, path: str | Path) -> None:
        """Write the layout to a text file that ``read_layout`` can read.

        Parameters
        ----------
        path
            The file to write. An existing file is replaced.

        Examples
        --------
        >>> pl.Layout([(0, 1), (0, 2), (1, 2)]).save("chip.layout")
        >>> pl.read_layout("chip.layout").checks
        ((0, 1, 2),)
        """
        lazy_imports.writing().save(self, path)

    def _finish(self, positions: ArrayLike | None, ancillas: Iterable[int]) -> None:
        """Check and set the last two attributes, and forbid any further change."""
        marked = _listed("ancillas", ancillas, "[5, 6]")
        if not all(is_index(spin) and 0 <= spin < self.size for spin in marked):
            raise InputError(f"ancillas must be positions among the {self.size} spins, from 0")
        self.ancillas = tuple(sorted(set(map(int, marked))))
        self.positions = None if positions is None else _checked_positions(positions, self.size)
        self._is_built = True

    def encode(self, Z: ArrayLike) -> np.ndarray:
        """Compute the code states that stand for logical states.

        Parameters
        ----------
        Z
            Logical states of ±1, with shape (..., K).

        Returns
        -------
        numpy.ndarray
            The physical spins as int8 ±1, with shape (..., N).

        Raises
        ------
        InputError
            If the last axis does not have K entries, or an entry is not ±1.

        Examples
        --------
        >>> pl.Layout([(0, 1), (1, 2), (0, 1, 2)]).encode([1, -1, 1]).tolist()
        [-1, -1, -1]
        """
        return self.term_rows.products(spin_array("Z", Z, self.K)) * self.signs

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """For each physical spin, the positions of the logical spins whose product it is."""
        return self.term_rows.tuples()

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The checks, each as a tuple of positions of physical spins.

        These are the chip's own checks if it has any. Otherwise they are a complete set of short,
        independent checks, which is found on first use.

        Examples
        --------
        >>> pl.Layout([(0, 1), (0, 2), (1, 2)]).checks
        ((0, 1, 2),)
        """
        return self.check_rows.tuples()

    def for_width(self, width: int) -> "Layout":
        """Return the layout of an earlier release if that has this many spins, and else this."""
        return self.earlier if self.earlier and self.earlier.size == width else self

    def title(self, spin: int) -> str:
        """Name a physical spin for a message."""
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
        """The chip's own checks, and any further ones that are needed to fix the code."""
        return (self.own_checks.tuples() if self.own_checks else ()) + self._completion.tuples()

    @cached_property
    def voting_checks(self) -> Rows:
        """The checks that decoders use: a complete set, and more short checks of each spin."""
        more = (c for own in self.short_checks for c in own[:_VOTES] if len(c) <= len(own[0]) + 1)
        every = {tuple(sorted(check)) for check in (*self.complete_checks, *more)}
        return Rows.of(sorted(every, key=lambda check: (len(check), check)))

    @cached_property
    def voting_checks_of_spins(self) -> Rows:
        return self.voting_checks.transposed(self.size)

    @cached_property
    def digest(self) -> str:
        """A hash of what the spins stand for. Their labels and their checks do not enter it."""
        return short_hash(
            repr([sorted(term) for term in self.terms]).encode() + self.signs.tobytes()
        )

    @property
    def if_explicit(self) -> "Layout | None":
        """The layout itself, or None if it is the default that files and arguments leave out."""
        return self

    @property
    def seed_name(self) -> str:
        """The text by which the layout enters the seeds of chains. It must never change."""
        return f"layout {self.digest} {short_hash(repr(self.checks))}"

    @property
    def is_unencoded(self) -> bool:
        """Whether the physical spins are simply the logical spins."""
        return self.size == self.K and self.terms == tuple(zip(range(self.K)))

    @property
    def copies(self) -> Rows | None:
        """The groups of spins that copy one another, in a layout of chains or of replicas."""
        if self.chains:
            return Rows(np.cumsum([0, *self.chains]), np.arange(self.size, dtype=np.int32))
        has_copies = (self.term_rows.lengths == 1).all() and self.size > self.K
        return self.term_rows.transposed(self.K) if has_copies else None

    def fields(self, problem: Problem) -> np.ndarray:
        """Compute the field on each spin. Repeated spins share their term's coefficient."""
        terms = [tuple(sorted(term)) for term in self.terms]
        values = self.conditions.in_problem(problem).terms
        repeats = Counter(terms)
        return np.array([values.get(term, 0.0) / repeats[term] for term in terms]) * self.signs

    def some_short_checks(self, count: int) -> Rows:
        """Choose about ``count`` of the shortest checks, or all if there are fewer."""
        ends = self.voting_checks.starts[: count + 1]
        return Rows(ends, self.voting_checks.entries[: ends[-1]])

    def terms_without_a_spin(self, problem: Problem) -> list[Term]:
        """List the problem's terms that no single physical spin holds."""
        held = {tuple(sorted(term)) for term in self.terms}
        return [term for term in problem.terms if term not in held]

    def __repr__(self) -> str:
        return (
            f"<Layout: {counted(self.size, 'physical spin')} for {counted(self.K, 'logical one')}>"
        )

    def __str__(self) -> str:
        return lazy_imports.summary().summary(self)

    def _repr_png_(self) -> bytes | None:
        return lazy_imports.drawing().picture(self)


class Assembled(Layout):
    """A layout from parts that are already verified. It may have any size.

    A compiler can add three things. Side ``conditions`` replace some logical spins, and the terms
    already reflect them. The ``decoding_map`` chooses among the logical states of one code state,
    and meets the conditions. Each of the ``joint_spins`` is a set of spins whose product may hold
    a term.

    An embedding can add two more. ``chains`` gives the lengths of the runs of spins that copy one
    spin of another layout. A readout from the chip also holds ``trailing_qubits`` further qubits,
    which are the chains of a pair form's ancillas.

    The grid compiler can add the last two. ``dead_sites`` are the chip's sites that were avoided.
    ``earlier`` is the larger layout that earlier releases compiled from the same arguments.
    """

    def __init__(
        self,
        terms: Rows,
        variables: Sequence[Hashable],
        checks: Rows | None = None,
        signs: np.ndarray | None = None,
        labels: Sequence[Hashable] | None = None,
        positions: ArrayLike | None = None,
        ancillas: Iterable[int] = (),
        *,
        conditions: Substitution = NO_SUBSTITUTION,
        decoding_map: Substitution = NO_SUBSTITUTION,
        joint_spins: Iterable[Check] = (),
        chains: Iterable[int] = (),
        trailing_qubits: int = 0,
        dead_sites: Iterable[tuple[int, int]] = (),
        earlier: Layout | None = None,
    ) -> None:
        self.term_rows = terms
        self.own_checks = checks
        self.size = len(terms.starts) - 1
        self.variables = tuple(variables)
        self.K = len(variables)
        self.labels = tuple(range(self.size) if labels is None else labels)
        self.signs = np.ones(self.size, np.int8) if signs is None else signs
        self.signs.flags.writeable = False
        self.conditions = conditions
        self.decoding_map = decoding_map
        self.joint_spins = tuple(joint_spins)
        self.chains = tuple(chains)
        self.trailing_qubits = trailing_qubits
        self.dead_sites = tuple(dead_sites)
        self.earlier = earlier
        self._finish(positions, ancillas)


def with_additions(layout: Layout, **additions: Any) -> Layout:
    """Copy a verified layout, with some of the keyword arguments of ``Assembled``."""
    if not any(additions.values()):
        return layout
    spins = layout.term_rows, layout.variables, layout.own_checks, layout.signs, layout.labels
    return Assembled(*spins, layout.positions, layout.ancillas, **additions)
