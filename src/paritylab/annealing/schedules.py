"""Schedules: how A, B and C in H(s) = −A(s) Σ σˣ + B(s) H_loc + C(s) H_pen change with s."""

from collections.abc import Sequence
from pathlib import Path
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
    """The curves A, B and C of an anneal. The public ``Schedule`` adds the reading of files."""

    def __init__(
        self, A: ArrayLike, B: ArrayLike, C: ArrayLike | None = None, *, s: ArrayLike | None = None
    ) -> None:
        A = _curve("A", A)
        curves = [A, _curve("B", B, len(A)), _curve("C", B if C is None else C, len(A))]
        if (A < 0).any():
            point = (A < 0).argmax()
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
        """Return one of the built-in schedules.

        Parameters
        ----------
        name
            "linear" has A = 1 − s and B = s. "dwave" resembles a D-Wave annealer, in rad/ns. Both
            have C = B.

        Returns
        -------
        Schedule
            The schedule of that name.

        Raises
        ------
        InputError
            If the name is unknown.

        Examples
        --------
        >>> pl.Schedule.named("linear")
        <Schedule of 2 points: A from 1 to 0, B from 0 to 1, C from 0 to 1>
        """
        if one_of("schedule", str(name).replace("-", ""), NAMES) == "linear":
            return cls([1, 0], [0, 1])
        s = np.linspace(0, 1, 201)  # The fit is that of QuantumAnnealing.jl.
        A = 6.366401 * np.pi * (1 - s / 0.69).clip(0) ** 2
        return cls(A, 14.55571 * np.pi * s * (0.85 * s + 0.15))

    def at(self, s: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Evaluate the three curves by linear interpolation.

        Parameters
        ----------
        s
            A number or an array of numbers from 0 to 1.

        Returns
        -------
        tuple of numpy.ndarray
            The values of A, B and C, each with the shape of ``s``.

        Examples
        --------
        >>> [float(value) for value in pl.Schedule.named("linear").at(0.25)]
        [0.75, 0.25, 0.25]
        """
        A, B, C = (
            np.interp(np.asarray(s, float), self.s, curve) for curve in (self.A, self.B, self.C)
        )
        return A, B, C

    def scaled(self, factor: float) -> Self:
        """Multiply all three curves by a factor.

        Parameters
        ----------
        factor
            A number that is not negative. A factor of π turns a vendor's A(s) and B(s) in GHz into
            rad/ns.

        Returns
        -------
        Schedule
            A new schedule.

        Examples
        --------
        >>> pl.Schedule.named("linear").scaled(3)
        <Schedule of 2 points: A from 3 to 0, B from 0 to 3, C from 0 to 3>
        """
        factor = weight("the factor", factor)
        return type(self)(factor * self.A, factor * self.B, factor * self.C, s=self.s)

    def with_penalty(self, strength: float) -> Self:
        """Multiply the penalty curve C by a factor, and keep A and B.

        Parameters
        ----------
        strength
            A number that is not negative. A strength of 0 switches the checks off.

        Returns
        -------
        Schedule
            A new schedule.

        Examples
        --------
        >>> pl.Schedule.named("linear").with_penalty(2)
        <Schedule of 2 points: A from 1 to 0, B from 0 to 1, C from 0 to 2>
        """
        return type(self)(self.A, self.B, weight("the penalty", strength) * self.C, s=self.s)

    def with_constraints(self, C: ArrayLike) -> Self:
        """Replace the penalty curve C, and keep A and B.

        Parameters
        ----------
        C
            The values of C at any number of evenly spaced points from s = 0 to s = 1, in the units
            of A and B.

        Returns
        -------
        Schedule
            A new schedule.

        Examples
        --------
        >>> pl.Schedule.named("linear").with_constraints([0, 0.5, 4])
        <Schedule of 3 points: A from 1 to 0, B from 0 to 1, C from 0 to 4>
        """
        own = _curve("C", C)
        points = np.linspace(0, 1, len(own))
        s = np.unique(np.append(self.s, points).round(12))
        A, B, _ = self.at(s)
        return type(self)(A, B, np.interp(s, points, own), s=s)

    def with_pause(self, at: float, share: float) -> Self:
        """Insert a pause, during which all three curves stay constant.

        Parameters
        ----------
        at
            The value of s at which the anneal pauses, from 0 to 1.
        share
            The share of the sweeps or of the time that the pause takes, strictly between 0 and 1.

        Returns
        -------
        Schedule
            A new schedule, whose s again runs from 0 to 1.

        Raises
        ------
        InputError
            If either argument is out of range.

        Examples
        --------
        >>> pl.Schedule.named("linear").with_pause(0.4, 0.5).s.tolist()
        [0.0, 0.2, 0.7, 1.0]
        """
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
    """Check a user's argument ``schedule``, which is a Schedule or the name of one."""
    if isinstance(schedule, str):
        return Curves.named(schedule)
    if not isinstance(schedule, Curves):
        raise InputError(
            f"a paritylab.Schedule or its name is needed, not a {type(schedule).__name__}; make "
            "one with Schedule(A, B, C) or Schedule.read(path)"
        )
    return schedule


def is_schedule_name(text: str) -> bool:
    """Tell whether a user means a built-in schedule, perhaps misspelt, and not a file."""
    return text.lower().replace("-", "") in NAMES or not (Path(text).suffix or Path(text).exists())


def adjusted(
    schedule: Curves,
    constraints: Sequence[float] | None,
    pause: Sequence[float] | None,
    strength: float,
    scale: float,
) -> Curves:
    """Apply the options of ``paritylab anneal`` that change a schedule."""
    if constraints is not None:
        schedule = schedule.with_constraints(constraints)
    if pause is not None:
        if len(pause) != 2:
            raise InputError("--pause takes the place and the share of the run, such as 0.4:0.5")
        schedule = schedule.with_pause(*pause)
    return schedule.with_penalty(strength).scaled(scale)
