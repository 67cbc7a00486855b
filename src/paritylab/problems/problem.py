"""An Ising problem, and the way back to the variables and objective it was posed in."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.support.checks import finite_array, spin_array, whole
from paritylab.support.digest import short_hash
from paritylab.support.printing import counted

MAX_VARIABLES = 512


def check_size(count: int) -> None:
    if count > MAX_VARIABLES:
        raise ValueError(
            f"{count} variables are past the limit of {MAX_VARIABLES}; use a smaller problem"
        )


class Problem:
    """Minimise Σ_{i<j} J_ij Z_i Z_j + Σ h_i Z_i + offset over Z_i = ±1.

    J is symmetric, K×K, with a zero diagonal. The keywords say how answers are reported:
    ``labels`` name the variables, ``binary`` makes them x = (1 − Z)/2, and ``maximize`` makes the
    objective the negative of the energy. A problem does not change once it is made.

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
        if type(J).__module__.startswith(("dimod", "networkx")):
            checked_problem(J)
        check_size(len(J) if isinstance(J, Sequence) else max(np.shape(J), default=0))
        self.J = _couplings(J)
        self.K = len(self.J)
        self.h = np.zeros(self.K) if h is None else finite_array("h", h) + 0.0
        if self.h.shape != (self.K,):
            raise ValueError(f"h must have {self.K} entries, one a spin, not shape {self.h.shape}")
        constant = finite_array("offset", offset)
        if constant.ndim:
            raise ValueError("offset must be one number")
        self.offset = float(constant)
        self.labels = tuple(range(self.K) if labels is None else labels)
        if len(self.labels) != self.K or len(set(self.labels)) != self.K:
            raise ValueError(f"labels must be {self.K} different names, one a spin")
        self.binary, self.maximize = bool(binary), bool(maximize)
        self.J.flags.writeable = self.h.flags.writeable = False

    @classmethod
    def random(cls, K: int, seed: int = 0, *, fields: bool = False) -> "Problem":
        """The paper's ensemble: J_ij, and with ``fields`` h_i too, uniform in [−1/4, 1/4].

        >>> pl.Problem.random(14, seed=0)
        <Problem: minimize over 14 spin variables, with 91 couplings and 0 fields>
        """
        K = whole("K", K, 1, MAX_VARIABLES)
        generator = np.random.default_rng(whole("seed", seed, 0))
        J = np.zeros((K, K))
        J[np.triu_indices(K, 1)] = generator.uniform(-0.25, 0.25, K * (K - 1) // 2)
        return cls(J + J.T, generator.uniform(-0.25, 0.25, K) if fields else None)

    def energy(self, Z: ArrayLike) -> np.ndarray:
        """The energy of spins (..., K), with shape (...)."""
        spins = spin_array("Z", Z, self.K).astype(np.float64)
        return ((spins @ self.J / 2 + self.h) * spins).sum(axis=-1) + self.offset

    def objective(self, Z: ArrayLike) -> np.ndarray:
        """The value of spins (..., K) in the problem's own direction of optimisation."""
        return 0.0 - self.energy(Z) if self.maximize else self.energy(Z)

    def assignment(self, Z: ArrayLike) -> dict[Hashable, int]:
        """One state (K,) in the problem's own labels and values."""
        values = self.own_values(spin_array("Z", Z, self.K))
        return dict(zip(self.labels, values.tolist(), strict=True))

    def own_values(self, spins: np.ndarray) -> np.ndarray:
        """Spins as the values of the problem's own variables."""
        return (1 - spins) // 2 if self.binary else spins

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
        """Energies this close are equal: far above rounding error, far below any real gap."""
        return 1e-12 * float(np.abs(self.field_free).sum()) + 1e-15 * abs(self.offset)

    @cached_property
    def digest(self) -> str:
        """Identifies the couplings and fields, in stored files and in the seeds of chains."""
        return short_hash(self.J.tobytes() + self.h.tobytes())

    def __repr__(self) -> str:
        direction = "maximize" if self.maximize else "minimize"
        variables = counted(self.K, "binary variable" if self.binary else "spin variable")
        couplings = counted(np.count_nonzero(self.J) // 2, "coupling")
        fields = counted(np.count_nonzero(self.h), "field")
        return f"<Problem: {direction} over {variables}, with {couplings} and {fields}>"


def _couplings(values: ArrayLike) -> np.ndarray:
    J = finite_array("J", values)
    if J.ndim != 2 or J.shape[0] != J.shape[1] or not len(J):
        raise ValueError(f"J must be a square matrix of at least one spin, not shape {J.shape}")
    if J.diagonal().any():
        i = np.flatnonzero(J.diagonal())[0]
        raise ValueError(f"J[{i}, {i}] is {J[i, i]}; the diagonal must be zero (fields go in h)")
    uneven = np.abs(J - J.T) > 1e-12 * np.abs(J).max()
    if uneven.any():
        i, j = np.argwhere(uneven)[0]
        raise ValueError(
            f"J must be symmetric, but J[{i}, {j}] is {J[i, j]} and J[{j}, {i}] is {J[j, i]}; "
            "for a triangular matrix pass J + J.T"
        )
    upper = np.triu(J)
    return upper + upper.T + 0.0


_CONVERSIONS = {
    "dimod": "convert a BQM with paritylab.ocean.from_bqm(bqm)",
    "networkx": "for its largest cut, pass Problem(A / 2, offset=-A.sum() / 4, maximize=True) with "
    "A = networkx.to_numpy_array(graph), or save it with networkx.write_edgelist for read_problem",
    "str": "read a file with paritylab.read_problem(path, format)",
    "pathlib": "read a file with paritylab.read_problem(path, format)",
    "dict": "convert a QUBO with paritylab.ocean.from_bqm(dimod.BQM.from_qubo(Q))",
}


def checked_problem(value: Any) -> Problem:
    """``value``, which must be a Problem. The error names the conversion from what it is."""
    if isinstance(value, Problem):
        return value
    origins = (
        kind.__name__ if kind.__module__ == "builtins" else kind.__module__.partition(".")[0]
        for kind in type(value).__mro__
    )
    known = (_CONVERSIONS[origin] for origin in origins if origin in _CONVERSIONS)
    cure = next(known, "make one from a matrix of couplings with paritylab.Problem(J, h)")
    raise ValueError(f"a paritylab.Problem is needed, not a {type(value).__name__}; {cure}")


def optional_problem(value: Any) -> Problem | None:
    return None if value is None else checked_problem(value)
