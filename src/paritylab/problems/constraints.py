"""Constraints on bits, and the tolerance within which they count as met.

A *literal* is a bit or its complement: the number v stands for bit v, and ~v for 1 − bit v. A
constraint limits a weighted sum of products of literals. In a linear constraint, each product is
one bit.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from paritylab.problems.terms import Rows, Term

# HiGHS and Gurobi use the same tolerance. A constraint with very small coefficients gets a share of
# its largest coefficient instead, since the usual tolerance would switch it off.
FEASIBILITY_TOLERANCE = 1e-6
_SHARE_OF_LARGEST_COEFFICIENT = 1e-4


def bit_of(literal: int) -> int:
    return literal if literal >= 0 else ~literal


def product_of(literals: Iterable[int]) -> Term | None:
    """Sort the literals and drop repeats. Return None if their product is always zero."""
    distinct = set(literals)
    if any(~literal in distinct for literal in distinct):
        return None
    return tuple(sorted(distinct))


def literal_values(bits: np.ndarray) -> np.ndarray:
    """Extend states (..., n) of bits, so that any literal can index the last axis."""
    values = bits.astype(np.bool_)
    return np.concatenate([values, ~values[..., ::-1]], axis=-1)


def gauged_literals(literals: Term, gauge: np.ndarray) -> Term:
    """Complement the literals of the bits at which the gauge is −1."""
    return tuple(~literal if gauge[bit_of(literal)] < 0 else literal for literal in literals)


@dataclass(frozen=True)
class Constraint:
    """The condition ``low`` ≤ Σ weight·product ≤ ``high``. The sum is called the activity."""

    name: str
    products: tuple[Term, ...]
    weights: tuple[float, ...]
    low: float
    high: float

    @cached_property
    def tolerance(self) -> float:
        """The amount by which a feasible state may miss a bound."""
        sizes = np.abs(np.array(self.weights, float))
        allowed = min(FEASIBILITY_TOLERANCE, _SHARE_OF_LARGEST_COEFFICIENT * sizes.max(initial=0))
        rounding = 0 if (sizes == sizes.round()).all() else 1e-15 * sizes.sum()
        return float(allowed + rounding) or FEASIBILITY_TOLERANCE

    @property
    def limits(self) -> tuple[float, float]:
        """The lowest and the highest activity that count as feasible."""
        return self.low - self.tolerance, self.high + self.tolerance

    @property
    def extremes(self) -> tuple[float, float]:
        """Bounds on the activity of any state. A linear constraint reaches both."""
        return sum(w for w in self.weights if w < 0), sum(w for w in self.weights if w > 0)

    @property
    def is_linear(self) -> bool:
        return all(len(product) == 1 and product[0] >= 0 for product in self.products)

    @cached_property
    def _literals(self) -> Rows:
        return Rows.of(self.products)

    def activity(self, values: np.ndarray) -> np.ndarray:
        """Evaluate the sum on states, which are given as their ``literal_values``."""
        starts, literals = self._literals
        products = values[..., literals]
        if len(literals) > len(self.products):
            products = np.logical_and.reduceat(products, starts[:-1], axis=-1)
        return products @ np.array(self.weights, float)

    def violation(self, values: np.ndarray) -> np.ndarray:
        """Measure how far each state is outside the ``limits``. It is zero for a feasible state."""
        activity = self.activity(values)
        low, high = self.limits
        return np.maximum(np.maximum(low - activity, activity - high), 0)

    def gauged(self, gauge: np.ndarray) -> "Constraint":
        return replace(self, products=tuple(gauged_literals(p, gauge) for p in self.products))


def parity_constraint(bits: Term, sign: int) -> Constraint:
    """Build the constraint that the product of these bits' spins equals the sign."""
    forbidden = [
        tuple(bit if state >> place & 1 else ~bit for place, bit in enumerate(bits))
        for state in range(1 << len(bits))
        if (-1) ** state.bit_count() != sign
    ]
    return Constraint("a side condition", tuple(forbidden), (1,) * len(forbidden), 0, 0)
