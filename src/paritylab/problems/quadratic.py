"""An objective in a user's own variables, and its conversion to and from a Problem."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from paritylab.problems.problem import Problem, check_size
from paritylab.support.errors import InputError


@dataclass
class Quadratic:
    """The objective offset + Σ linear_i v_i + Σ_{i<j} pairs_ij v_i v_j, over spins or bits."""

    labels: Sequence[Hashable]
    binary: bool
    offset: float = 0.0
    maximize: bool = False

    def __post_init__(self) -> None:
        check_size(len(self.labels))
        self.linear = np.zeros(len(self.labels))
        self.pairs = np.zeros((len(self.labels), len(self.labels)))

    @classmethod
    def cut(
        cls, labels: Sequence[Hashable], edges: Iterable[tuple[int, int, float]]
    ) -> "Quadratic":
        """Build the max-cut objective: the weight of the edges whose ends differ."""
        quadratic = cls(labels, binary=False, maximize=True)
        for i, j, weight in edges:
            if i != j:  # A loop is never cut.
                quadratic.add(i, j, -weight / 2)
                quadratic.offset += weight / 2
        return quadratic

    def add(self, i: int, j: int, value: float) -> None:
        """Add a term, which is linear if i = j.

        Repeated terms add up, in either order of i and j.
        """
        if i == j:
            self.linear[i] += value
        else:
            self.pairs[i, j] += value
            self.pairs[j, i] += value

    def size(self) -> float:
        return np.abs(self.pairs).sum() + np.abs(self.linear).sum() + abs(self.offset)

    def problem(self) -> Problem:
        J, h, offset = self.pairs, self.linear, self.offset
        if self.binary:  # x = (1 − Z)/2
            size = np.abs(h) / 2 + np.abs(J).sum(axis=1) / 4
            J, h, offset = J / 4, -h / 2 - J.sum(axis=1) / 4, offset + h.sum() / 2 + J.sum() / 8
            h[np.abs(h) < 1e-15 * size] = 0  # What rounding leaves of a cancellation is no field.
        sign = -1 if self.maximize else 1
        return Problem(
            sign * J,
            sign * h,
            sign * offset,
            labels=self.labels,
            binary=self.binary,
            maximize=self.maximize,
        )

    @classmethod
    def energy_of(cls, problem: Problem) -> "Quadratic":
        """Write a problem's energy in its own variables, spins or bits."""
        if problem.higher:
            raise InputError(
                "this problem has terms of three or more variables, and is no quadratic model; "
                "ocean.to_quadratic gives its parity layout with pair terms only"
            )
        J, h, offset = problem.J, problem.h, problem.offset
        if problem.binary:  # Z = 1 − 2x
            J, h, offset = 4 * J, -2 * (h + J.sum(axis=1)), offset + h.sum() + J.sum() / 2
        quadratic = cls(problem.labels, problem.binary, offset)
        quadratic.pairs = J
        quadratic.linear = h
        return quadratic
