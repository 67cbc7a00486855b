"""Rewrite a constraint in whole numbers, so that a state can only miss it by 1 or more.

Only the constraint's penalty uses this form. Feasibility is always judged on the numbers that the
user gave. The aim is a form that allows the same states, within the constraint's tolerance, and
whose numbers are small, since large ones need many slack bits.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from paritylab.problems.constraints import Constraint, bit_of, literal_values

_LARGEST_SUM = 10**9
_FINEST_FRACTION = 10**6
# Coefficients such as 0.3333333 and 0.6666667 are recognised by their ratios.
_FINEST_RATIO = 10**4
_RATIO_ERROR = 2e-6
_LARGEST_SUM_OF_RATIOS = 10**6
_MOST_BITS_TO_TRY_ALL = 16
# If no exact form is found, the largest coefficient becomes this number and the others are rounded.
_LARGEST_ROUNDED_WEIGHT = 4096


class WholeForm(NamedTuple):
    """A constraint in whole numbers.

    The bounds of ``row`` cross if no state can meet it.

    The row may also allow states that miss the user's constraint by up to ``leeway``.
    """

    row: Constraint
    leeway: float = 0.0


def _fraction(value: float) -> Fraction:
    """Read 0.1 as a tenth, and 0.3333333333333333 as a third."""
    near = Fraction(value).limit_denominator(_FINEST_FRACTION)
    return near if abs(near - value) <= 1e-14 * abs(value) else Fraction(value)


def _common_scale(values: list[Fraction]) -> Fraction:
    """Find the smallest factor that makes all the values whole."""
    common = math.lcm(*(value.denominator for value in values))
    return Fraction(common, math.gcd(*(int(value * common) for value in values)) or 1)


def _scaled(constraint: Constraint, scale: Fraction, low: float, high: float) -> Constraint:
    """Round the scaled weights, and give them the tightest whole bounds within low and high."""
    weights = tuple(round(_fraction(weight) * scale) for weight in constraint.weights)
    row = replace(constraint, weights=weights)
    least, most = row.extremes
    low, high = (min(max(bound, -1e300), 1e300) for bound in (low, high))
    return replace(
        row,
        low=max(least, math.ceil(_fraction(low) * scale)),
        high=min(most, math.floor(_fraction(high) * scale)),
    )


def _scale_of_ratios(constraint: Constraint) -> Fraction | None:
    """Find the scale of coefficients that are rounded multiples of simple fractions."""
    smallest = min(map(abs, constraint.weights))
    exact = [Fraction(abs(weight)) / Fraction(smallest) for weight in constraint.weights]
    simple = [ratio.limit_denominator(_FINEST_RATIO) for ratio in exact]
    scale = _common_scale(simple)
    if scale * sum(simple) > _LARGEST_SUM_OF_RATIOS:
        return None
    if any(abs(near / ratio - 1) > _RATIO_ERROR for near, ratio in zip(simple, exact, strict=True)):
        return None
    return scale / Fraction(smallest)


def _rounded(constraint: Constraint, scale: Fraction) -> WholeForm:
    """Round the scaled weights, and widen the bounds until they allow every feasible state."""
    errors = [float(round(Fraction(w) * scale) / scale) - w for w in constraint.weights]
    down, up = sum(e for e in errors if e < 0), sum(e for e in errors if e > 0)
    low, high = constraint.limits
    wide = _scaled(constraint, scale, low + down, high + up)
    is_exact = wide == _scaled(constraint, scale, low + up, high + down)
    return WholeForm(wide, 0.0 if is_exact else up - down + constraint.tolerance)


class _AllStates:
    """Every state of the few bits in a constraint, and whether the state meets the constraint."""

    def __init__(self, constraint: Constraint, bits: list[int]) -> None:
        place = {bit: n for n, bit in enumerate(bits)} | {~bit: ~n for n, bit in enumerate(bits)}
        self._products = tuple(tuple(place[v] for v in own) for own in constraint.products)
        self._values = literal_values(
            np.arange(1 << len(bits))[:, None] >> np.arange(len(bits)) & 1
        )
        self._feasible = self._allowed_by(constraint)

    def _allowed_by(self, row: Constraint) -> np.ndarray:
        return replace(row, products=self._products).violation(self._values) == 0

    def agree_with(self, row: Constraint) -> bool:
        return np.array_equal(self._allowed_by(row), self._feasible)

    def tightened(self, row: Constraint) -> Constraint:
        """Give the row the tightest bounds that allow every feasible state."""
        reached = replace(row, products=self._products).activity(self._values[self._feasible])
        if not len(reached):
            return replace(row, low=1, high=0)
        return replace(row, low=int(reached.min()), high=int(reached.max()))


def whole_form(constraint: Constraint) -> WholeForm:
    """Find a form in whole numbers. The numbers are kept as they are written wherever possible."""
    exact = list(map(_fraction, constraint.weights))
    scale = _common_scale(exact)
    written = None
    if scale * sum(map(abs, exact)) <= _LARGEST_SUM:
        written = _scaled(constraint, scale, constraint.low, constraint.high)
        tolerant = _scaled(constraint, scale, *constraint.limits)
        if tolerant == written or scale * constraint.tolerance < 0.5:
            return WholeForm(tolerant)

    # The coefficients have so many digits that they must have been rounded.
    largest = Fraction(max(map(abs, constraint.weights)))
    of_ratios = _scale_of_ratios(constraint)
    bits = sorted({bit_of(literal) for product in constraint.products for literal in product})
    if len(bits) <= _MOST_BITS_TO_TRY_ALL:
        states = _AllStates(constraint, bits)
        if written and states.agree_with(written):
            return WholeForm(written)
        for trial in filter(None, [of_ratios, *(2**n / largest for n in range(25))]):
            row = states.tightened(_scaled(constraint, trial, 0, 0))
            if states.agree_with(row):
                return WholeForm(row)
    if of_ratios:
        return _rounded(constraint, of_ratios)
    if written and written.low <= written.high:
        return WholeForm(written)
    return _rounded(constraint, _LARGEST_ROUNDED_WEIGHT / largest)
