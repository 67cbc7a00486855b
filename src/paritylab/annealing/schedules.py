"""How the three terms of H(s) = −A(s) Σ σˣ + B(s) H_loc + C(s) H_pen change over an anneal."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from paritylab.support.checks import finite_array, one_of, weight
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError

NAMES = ("linear", "dwave")


def _curve(name: str, values: ArrayLike, count: int | None = None) -> np.ndarray:
    array = finite_array(name, values) + 0.0
    if array.ndim != 1 or not len(array):
        raise InputError(f"{name} must be a list of numbers, one for each point of the schedule")
    if count not in (None, len(array)):
        raise InputError(
            f"{name} has {len(array)} values and A has {count}; give them equal lengths"
        )
    return array


class Curves:
    """A, B and C over an anneal. The public ``Schedule`` adds the reading of files."""

    def __init__(
        self, A: ArrayLike, B: ArrayLike, C: ArrayLike | None = None, *, s: ArrayLike | None = None
    ) -> None:
        A = _curve("A", A)
        curves = [A, _curve("B", B, len(A)), _curve("C", B if C is None else C, len(A))]
        for point in np.flatnonzero(A < 0)[:1]:
            raise InputError(
                f"A[{point}] is {A[point]:g}; the transverse field must not be negative"
            )
        self.A, self.B, self.C = (curve.repeat(2) if len(A) == 1 else curve for curve in curves)
        self.s = np.linspace(0, 1, len(self.A)) if s is None else _curve("s", s, len(A))
        if abs(self.s[0]) > 1e-9 or abs(self.s[-1] - 1) > 1e-9 or (np.diff(self.s) <= 0).any():
            raise InputError("s must rise from 0 to 1, with no value twice")
        self.s[[0, -1]] = 0, 1
        for array in (self.s, self.A, self.B, self.C):
            array.flags.writeable = False

    @classmethod
    def named(cls, name: str) -> Self:
        """Either "linear", with A = 1 − s and B = s, or "dwave": like D-Wave's, in rad/ns."""
        if one_of("schedule", str(name).replace("-", ""), NAMES) == "linear":
            return cls([1, 0], [0, 1])
        s = np.linspace(0, 1, 201)  # The fit is that of QuantumAnnealing.jl.
        A = 6.366401 * np.pi * (1 - s / 0.69).clip(0) ** 2
        return cls(A, 14.55571 * np.pi * s * (0.85 * s + 0.15))

    def at(self, s: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """A, B and C at any points."""
        A, B, C = (
            np.interp(np.asarray(s, float), self.s, curve) for curve in (self.A, self.B, self.C)
        )
        return A, B, C

    def scaled(self, factor: float) -> Self:
        """All three times a factor. π turns a vendor's A(s) and B(s) in GHz into rad/ns."""
        factor = weight("the factor", factor)
        return type(self)(factor * self.A, factor * self.B, factor * self.C, s=self.s)

    def with_penalty(self, strength: float) -> Self:
        """C times ``strength``."""
        return type(self)(self.A, self.B, weight("the penalty", strength) * self.C, s=self.s)

    def with_constraints(self, C: ArrayLike) -> Self:
        """A schedule of its own for the constraints: C at evenly spaced points, of any number."""
        own = _curve("C", C)
        points = np.linspace(0, 1, len(own))
        s = np.unique(np.append(self.s, points).round(12))
        A, B, _ = self.at(s)
        return type(self)(A, B, np.interp(s, points, own), s=s)

    def with_pause(self, at: float, share: float) -> Self:
        """The anneal stands still at s = ``at`` for that ``share`` of its sweeps or time."""
        if weight("the pause's place", at) > 1 or not 0 < weight("the pause's share", share) < 1:
            raise InputError("a pause is at an s from 0 to 1, for a share between 0 and 1")
        before, after = self.s[self.s < at - 1e-12], self.s[self.s > at + 1e-12]
        old = np.concatenate([before, [at, at], after])
        new = old * (1 - share) + share * (np.arange(len(old)) > len(before))
        return type(self)(*self.at(old), s=new)

    @property
    def digest(self) -> str:
        return short_hash(np.concatenate([self.s, self.A, self.B, self.C]).tobytes())

    def __repr__(self) -> str:
        curves = zip("ABC", (self.A, self.B, self.C), strict=True)
        spans = ", ".join(f"{name} from {v[0]:.3g} to {v[-1]:.3g}" for name, v in curves)
        return f"<Schedule of {len(self.s)} points: {spans}>"


def given_schedule(schedule: Any) -> Curves:
    """A user's ``schedule`` argument: a Schedule, or the name of one."""
    if isinstance(schedule, str):
        return Curves.named(schedule)
    if not isinstance(schedule, Curves):
        raise InputError(
            f"a paritylab.Schedule or its name is needed, not a {type(schedule).__name__}; make "
            "one with Schedule(A, B, C) or Schedule.read(path)"
        )
    return schedule
