"""The class Problem: an Ising problem that remembers the user's variables and objective."""

import warnings
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.problems.constraints import Constraint
from paritylab.problems.foreign import is_operator, operator_terms, own_vartype
from paritylab.problems.model import Model, Variable
from paritylab.problems.terms import (
    MAX_VARIABLES,
    Rows,
    Term,
    checked_terms,
    default_labels,
    spin_terms,
)
from paritylab.support.checks import finite_array, one_of, spin_array, whole
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError
from paritylab.support.printing import counted


def check_size(count: int) -> None:
    if count > MAX_VARIABLES:
        raise InputError(
            f"{count} variables are past the limit of {MAX_VARIABLES}; use a smaller problem"
        )


class Problem:
    """An Ising problem: minimise Σ_{i<j} J_ij Z_i Z_j + Σ_i h_i Z_i + offset over spins Z_i = ±1.

    A problem does not change once it is made. Use ``Problem.from_terms`` for terms of three or more
    spins, and ``read_problem`` for a file.

    Parameters
    ----------
    J
        The couplings, as a symmetric K×K matrix with a zero diagonal. K is at most 2,048.
    h
        The K fields. By default they are zero.
    offset
        A constant that is added to the energy. The default is 0.
    labels
        K different names for the variables. By default the variables are numbered from 0.
    binary
        If True, answers are reported as bits x = (1 − Z)/2. The default reports spins.
    maximize
        If True, the reported objective is the negative of the energy. The default is False.

    Attributes
    ----------
    K : int
        The number of spins, including any slack bits of constraints.
    J : numpy.ndarray
        The couplings, with shape (K, K). The array is read-only.
    h : numpy.ndarray
        The fields, with shape (K,). The array is read-only.
    offset : float
        The constant term of the energy.
    labels : tuple
        The name of each spin.
    binary : bool
        Whether answers are reported as bits.
    maximize : bool
        Whether the objective is the negative of the energy.

    Raises
    ------
    InputError
        If J is not symmetric or has a diagonal, a number is not finite, or the sizes differ.

    Examples
    --------
    >>> problem = pl.Problem([[0, 1], [1, 0]], h=[0.5, 0], labels=["a", "b"])
    >>> problem.energy([[1, 1], [-1, 1]]).tolist(), problem.assignment([-1, 1])
    ([1.5, -1.5], {'a': -1, 'b': 1})
    """

    def __init__(
        self,
        J: ArrayLike,
        h: ArrayLike | None = None,
        offset: float = 0.0,
        *,
        labels: Sequence[Hashable] | None = None,
        binary: bool = False,
        maximize: bool = False,
    ) -> None:
        if type(J).__module__.startswith(("dimod", "networkx", "qiskit", "qubovert")):
            checked_problem(J)
        check_size(len(J) if isinstance(J, Sequence) else max(np.shape(J), default=0))
        self.J = _couplings(J)
        self.K = len(self.J)
        self.h = np.zeros(self.K) if h is None else finite_array("h", h) + 0.0
        if self.h.shape != (self.K,):
            raise InputError(
                f"h must have {self.K} entries, one for each spin, not shape {self.h.shape}"
            )
        constant = finite_array("offset", offset)
        if constant.ndim:
            raise InputError("offset must be one number")
        self.offset = float(constant)
        self.labels = tuple(range(self.K) if labels is None else labels)
        if len(self.labels) != self.K or len(set(self.labels)) != self.K:
            raise InputError(f"labels must be {self.K} different names, one for each spin")
        self.binary, self.maximize = bool(binary), bool(maximize)
        self.J.flags.writeable = self.h.flags.writeable = False
        self.higher: Mapping[Term, float] = {}  # The terms of three or more spins.
        # The user's own model, if the terms include penalties or some bits form an integer.
        self.model: Model | None = None

    @classmethod
    def from_terms(
        cls,
        terms: Any,
        *,
        labels: Sequence[Hashable] | None = None,
        vartype: str | None = None,
        maximize: bool = False,
    ) -> "Problem":
        """Make a problem from a polynomial of any order.

        Parameters
        ----------
        terms
            A dictionary from tuples of variables to coefficients, in which the key () holds the
            constant. Variables are names, or positions from 0. If a number is 2,048 or more, as a
            chip's qubit numbers can be, all the numbers are taken as names. A dimod
            BinaryPolynomial, a polynomial of qubovert, and a Qiskit SparsePauliOp of I and Z are
            accepted too.
        labels
            The variables in the order that their spins should have. By default, numbers are sorted
            and names keep the order in which they first appear.
        vartype
            "spin" for variables of ±1, or "binary" for variables of 0 and 1. By default an object
            of another library brings its own type, and a dictionary is over spins.
        maximize
            If True, the polynomial is maximised. The default minimises it.

        Returns
        -------
        Problem
            The problem whose objective is the polynomial.

        Raises
        ------
        InputError
            If a key is not a tuple of variables, a coefficient is not finite, or the problem is too
            large.

        Examples
        --------
        >>> problem = pl.Problem.from_terms({(0, 1, 2): -1.0, (0, 3): 0.5, (1,): 2.0, (): 7.0})
        >>> float(problem.energy([1, -1, -1, -1]))
        3.5
        """
        own = own_vartype(terms)
        if is_operator(terms):
            check_size(terms.num_qubits)
            if labels is not None and len(labels) != terms.num_qubits:
                raise InputError(f"labels must be {terms.num_qubits} names, one for each qubit")
            labels = range(terms.num_qubits) if labels is None else labels
            by_position = operator_terms(terms)
            own = "spin"
            terms = {tuple(labels[q] for q in term): c for term, c in by_position.items()}
        listed = checked_terms(terms)
        kinds = {
            one_of("vartype", getattr(kind, "name", kind), ("spin", "binary"))
            for kind in (vartype, own)
            if kind is not None
        }
        if len(kinds) > 1:
            raise InputError("the polynomial has another vartype; leave vartype out")
        repeats = (term for term, _ in listed if len(set(term)) < len(term))
        if not kinds and (term := next(repeats, None)):
            warnings.warn(
                f"the term {str(term)[:80]} repeats a variable, and a spin squared is 1; for a "
                'QUBO pass vartype="binary", and for spins vartype="spin"',
                stacklevel=2,
            )
        labels = default_labels(term for term, _ in listed) if labels is None else labels
        check_size(len(labels))
        place = {label: n for n, label in enumerate(labels)}
        if unknown := [v for term, _ in listed for v in term if v not in place]:
            raise InputError(f"the variable {unknown[0]!r} is not among the labels; add it")
        if not place:
            raise InputError("the terms name no variable; give at least one, as in {(0,): 1.0}")
        sign = -1 if maximize else 1
        numbered = (([place[v] for v in term], sign * value) for term, value in listed)
        binary = "binary" in kinds
        return cls.over_spins(spin_terms(numbered, binary), labels, binary, maximize)

    @classmethod
    def over_spins(
        cls, terms: Mapping[Term, float], labels: Sequence[Hashable], binary: bool, maximize: bool
    ) -> "Problem":
        """Build a problem from the terms of its energy. Each term lists rising positions."""
        J, h = np.zeros((len(labels), len(labels))), np.zeros(len(labels))
        for term, value in terms.items():
            if len(term) == 1:
                h[term] = value
            elif len(term) == 2:
                J[term] = J[term[::-1]] = value
        problem = cls(J, h, terms.get((), 0), labels=labels, binary=binary, maximize=maximize)
        higher = sorted((term for term in terms if len(term) > 2), key=lambda t: (len(t), t))
        problem.higher = {term: float(terms[term]) for term in higher if terms[term]}
        return problem

    @classmethod
    def random(cls, K: int, seed: int = 0, *, fields: bool = False) -> "Problem":
        """Draw a problem from the paper's ensemble, with couplings uniform in [−1/4, 1/4].

        Parameters
        ----------
        K
            The number of spins, from 1 to 2,048. Every pair is coupled.
        seed
            The random seed, 0 by default. A seed gives the same problem in every release.
        fields
            If True, each spin also gets a field from the same distribution. The default is False.

        Returns
        -------
        Problem
            The random problem.

        Raises
        ------
        InputError
            If K is out of range, or the seed is negative.

        Examples
        --------
        >>> pl.Problem.random(14, seed=0)
        <Problem: minimize over 14 spin variables, with 91 couplings and 0 fields>
        """
        K = whole("K", K, 1, MAX_VARIABLES)
        generator = np.random.default_rng(whole("seed", seed, 0))
        J = np.zeros((K, K))
        J[np.triu_indices(K, 1)] = generator.uniform(-0.25, 0.25, K * (K - 1) // 2)
        return cls(J + J.T, generator.uniform(-0.25, 0.25, K) if fields else None)

    def energy(self, Z: ArrayLike) -> np.ndarray:
        """Compute the energy of states, including the penalties of any constraints.

        Parameters
        ----------
        Z
            States of ±1, with shape (..., K).

        Returns
        -------
        numpy.ndarray
            The energies, with shape (...).

        Raises
        ------
        InputError
            If the last axis does not have K entries, or an entry is not ±1.

        Examples
        --------
        >>> pl.Problem([[0, 2], [2, 0]]).energy([[1, 1], [1, -1]]).tolist()
        [2.0, -2.0]
        """
        signs = spin_array("Z", Z, self.K)
        spins = signs.astype(np.float64)
        energies = ((spins @ self.J / 2 + self.h) * spins).sum(axis=-1) + self.offset
        if self.higher:
            energies = energies + Rows.of(self.higher).products(signs) @ list(self.higher.values())
        return energies

    def objective(self, Z: ArrayLike) -> np.ndarray:
        """Evaluate the user's objective, without penalties, whether or not a state is feasible.

        Parameters
        ----------
        Z
            States of ±1, with shape (..., K). Slack bits are ignored, and may be left out.

        Returns
        -------
        numpy.ndarray
            The values (...), in the problem's own direction of optimisation.

        Examples
        --------
        >>> float(pl.Problem([[0, 1], [1, 0]], maximize=True).objective([1, -1]))
        1.0
        """
        energies = self.without_penalties.energy(self.user_spins("Z", Z))
        return 0.0 - energies if self.maximize else energies

    def assignment(self, Z: ArrayLike) -> dict[Hashable, int]:
        """Give the values of the user's variables in one state.

        Parameters
        ----------
        Z
            One state of ±1, with shape (K,). Slack bits are ignored, and may be left out.

        Returns
        -------
        dict
            The value of each variable by its label: a spin, a bit or an integer.

        Examples
        --------
        >>> pl.Problem([[0, 1], [1, 0]], labels="ab", binary=True).assignment([1, -1])
        {'a': 0, 'b': 1}
        """
        values = self.variable_values(self.user_spins("Z", Z))
        return {label: value.tolist() for label, value in values.items()}

    def feasible(self, Z: ArrayLike) -> np.ndarray:
        """Check states against the constraints, which they may miss by a tolerance of 10⁻⁶.

        Parameters
        ----------
        Z
            States of ±1, with shape (..., K). Slack bits are ignored, and may be left out.

        Returns
        -------
        numpy.ndarray
            Booleans (...). Every state of a problem without constraints is feasible.

        Examples
        --------
        >>> pl.Problem.random(2).feasible([[1, 1], [1, -1]]).tolist()
        [True, True]
        """
        spins = self.user_spins("Z", Z)
        if self.model is None:
            return np.ones(spins.shape[:-1], np.bool_)
        return np.asarray(self.model.violation(spins) == 0)

    @property
    def without_penalties(self) -> "Problem":
        """The objective alone, as a problem over the spins that are not slack bits."""
        return self.model.objective if self.model else self

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        return self.model.constraints if self.model else ()

    @property
    def slack(self) -> int:
        """The number of slack bits. They are the last spins."""
        return self.K - self.without_penalties.K

    def user_spins(self, name: str, Z: ArrayLike) -> np.ndarray:
        """Check the argument of this name, and drop its slack bits if it has them."""
        count = self.K - self.slack
        spins = spin_array(name, Z)
        if spins.shape[-1] not in (count, self.K):
            needed = f"{count}, or {self.K} with the slack bits," if self.slack else self.K
            raise InputError(
                f"{name} has {spins.shape[-1]} spins on its last axis; {needed} are needed"
            )
        return spins[..., :count]

    def spins_of(self, name: str, assignment: Mapping[Any, Any]) -> np.ndarray:
        """Turn the values of the user's variables into spins, without slack bits.

        A variable may be given by its label, or by that label as text.
        """
        plain = (0, (1,)) if self.binary else (1, (-2,))
        variables = (
            self.model.variables
            if self.model
            else [Variable(label, plain[0], (n,), plain[1]) for n, label in enumerate(self.labels)]
        )
        spins = np.ones(self.K - self.slack, np.int8)
        for variable in variables:
            value = assignment.get(variable.label, assignment.get(str(variable.label)))
            if not variable.write(value, spins):
                low, high = sorted([variable.base, variable.base + sum(variable.weights)])
                raise InputError(
                    f"{name} needs a value from {low} to {high} that the variable "
                    f"{str(variable.label)[:40]} can take, not {value!r}; give one"
                )
        names = {key for own in variables for key in (own.label, str(own.label))}
        if unknown := [key for key in assignment if key not in names]:
            raise InputError(f"{name} has {unknown[0]!r}, which is no variable; leave it out")
        return spins

    def variable_values(self, spins: np.ndarray) -> dict[Hashable, np.ndarray]:
        """Compute the value (...) of each of the user's variables in the states (..., K)."""
        if self.model:
            return self.model.values(spins)
        return dict(zip(self.labels, np.moveaxis(self.own_values(spins), -1, 0), strict=True))

    def columns(self, spins: np.ndarray) -> dict[Hashable, np.ndarray]:
        """Tabulate states (n, K): the user's variables, then the bits of integers and the slack."""
        bits = dict(zip(self.labels, self.own_values(spins).T, strict=True))
        values = self.variable_values(spins)
        return values | {label: own for label, own in bits.items() if label not in values}

    def own_values(self, spins: np.ndarray) -> np.ndarray:
        """Turn spins into bits, if the problem is binary."""
        return (1 - spins) // 2 if self.binary else spins

    @cached_property
    def terms(self) -> dict[Term, float]:
        """The non-zero terms over spins, without the constant: fields, pairs, then higher terms."""
        i, j = np.nonzero(np.triu(self.J))
        pairs = zip(zip(i.tolist(), j.tolist(), strict=True), self.J[i, j].tolist(), strict=True)
        fields: dict[Term, float] = {
            (n,): value for n, value in enumerate(self.h.tolist()) if value
        }
        return {**fields, **dict(pairs), **self.higher}

    @cached_property
    def term_arrays(self) -> tuple[Rows, np.ndarray]:
        """The variables and the coefficients of ``terms``."""
        return Rows.of(self.terms), np.array(list(self.terms.values()), np.float64)

    @cached_property
    def has_fields(self) -> bool:
        return bool(self.h.any())

    @cached_property
    def field_free(self) -> np.ndarray:
        """The couplings, with any fields as couplings to a reference spin 0 that is fixed at +1."""
        if not self.has_fields:
            return self.J.copy()
        couplings = np.pad(self.J, (1, 0))
        couplings[0, 1:] = couplings[1:, 0] = self.h
        return couplings

    @cached_property
    def tolerance(self) -> float:
        """The distance within which two energies count as equal, since rounding may part them."""
        size = float(np.abs(self.field_free).sum()) + sum(map(abs, self.higher.values()))
        return 1e-12 * size + 1e-15 * abs(self.offset)

    @cached_property
    def digest(self) -> str:
        """A hash of the couplings and fields. Stored files and the seeds of chains use it."""
        higher = repr(list(self.higher.items())).encode() if self.higher else b""
        return short_hash(self.J.tobytes() + self.h.tobytes() + higher)

    def __repr__(self) -> str:
        direction = "maximize" if self.maximize else "minimize"
        variables = counted(self.K, "binary variable" if self.binary else "spin variable")
        couplings = counted(int(np.count_nonzero(self.J)) // 2, "coupling")
        fields = counted(int(np.count_nonzero(self.h)), "field")
        higher = f"{counted(len(self.higher), 'higher term')}, " if self.higher else ""
        text = f"{direction} over {variables}, with {higher}{couplings} and {fields}"
        if self.constraints:
            constraints = counted(len(self.constraints), "constraint")
            text += f"; these include {counted(self.slack, 'slack bit')} and the penalties of "
            text += constraints
        return f"<Problem: {text}>"


def _couplings(values: ArrayLike) -> np.ndarray:
    J = finite_array("J", values)
    if J.ndim != 2 or J.shape[0] != J.shape[1] or not len(J):
        raise InputError(f"J must be a square matrix of at least one spin, not shape {J.shape}")
    if J.diagonal().any():
        i = np.flatnonzero(J.diagonal())[0]
        raise InputError(f"J[{i}, {i}] is {J[i, i]}; the diagonal must be zero (fields go in h)")
    uneven = np.abs(J - J.T) > 1e-12 * np.abs(J).max()
    if uneven.any():
        i, j = np.argwhere(uneven)[0]
        raise InputError(
            f"J must be symmetric, but J[{i}, {j}] is {J[i, j]} and J[{j}, {i}] is {J[j, i]}; "
            "for a triangular matrix pass J + J.T"
        )
    upper = np.triu(J)
    return upper + upper.T + 0.0


_CONVERSIONS = {
    "dimod": "convert a BQM with paritylab.ocean.from_bqm(bqm), a CQM with "
    "paritylab.ocean.from_cqm(cqm), or a BinaryPolynomial with paritylab.Problem.from_terms",
    "networkx": "for its largest cut, pass Problem(A / 2, offset=-A.sum() / 4, maximize=True) with "
    "A = networkx.to_numpy_array(graph), or save it with networkx.write_edgelist for read_problem",
    "qiskit": "convert a SparsePauliOp with paritylab.Problem.from_terms",
    "qubovert": "convert it with paritylab.Problem.from_terms",
    "str": "read a file with paritylab.read_problem(path, format)",
    "pathlib": "read a file with paritylab.read_problem(path, format)",
    "dict": 'convert it with paritylab.Problem.from_terms, for a QUBO with vartype="binary"',
}


def checked_problem(value: Any) -> Problem:
    """Return ``value`` if it is a Problem. Otherwise the error says how to convert it."""
    if isinstance(value, Problem):
        return value
    origins = (
        kind.__name__ if kind.__module__ == "builtins" else kind.__module__.partition(".")[0]
        for kind in type(value).__mro__
    )
    known = (_CONVERSIONS[origin] for origin in origins if origin in _CONVERSIONS)
    cure = next(known, "make one from a matrix of couplings with paritylab.Problem(J, h)")
    raise InputError(f"a paritylab.Problem is needed, not a {type(value).__name__}; {cure}")


def optional_problem(value: Any) -> Problem | None:
    return None if value is None else checked_problem(value)
