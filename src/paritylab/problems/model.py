"""A constrained problem as its user posed it: the variables, the objective and the constraints.

A ``Problem`` made from such a model has more spins and more terms than the model. Its first spins
are the *user's bits*, which hold the user's variables. The slack bits of the penalties follow.
Only the user's bits decide a state's objective and whether the state is feasible.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from paritylab.problems.constraints import Constraint, bit_of, literal_values
from paritylab.problems.terms import Term

if TYPE_CHECKING:
    from paritylab.problems.problem import Problem


def counting_weights(largest: int) -> tuple[int, ...]:
    """Give the fewest weights whose subsets add up to exactly the numbers from 0 to ``largest``."""
    powers = [1 << n for n in range(largest.bit_length() - 1)]
    return (*powers, largest - sum(powers)) if largest else ()


def counting_bits(values: np.ndarray, weights: tuple[int, ...]) -> np.ndarray:
    """Choose the bits (..., len(weights)) whose ``counting_weights`` come closest to each value."""
    left = np.array(values, np.int64)
    bits = np.zeros((*left.shape, len(weights)), np.int8)
    for weight, place in sorted(zip(weights, range(len(weights)), strict=True), reverse=True):
        bits[..., place] = left >= weight
        left = left - weight * bits[..., place].astype(np.int64)
    return bits


class Variable(NamedTuple):
    """One of the user's variables. Its value is ``base`` + Σ weight·literal."""

    label: Hashable
    base: int
    literals: Term
    weights: tuple[int, ...]

    def write(self, value: object, spins: np.ndarray) -> bool:
        """Set the variable's spins in one state. Return False if it cannot take the value."""
        if not isinstance(value, Real | np.bool_) or not abs(float(value)) < 2**53:
            return False
        above_base = float(value) - self.base
        bits = counting_bits(np.array(abs(above_base)), tuple(map(abs, self.weights)))
        for literal, bit in zip(self.literals, bits.tolist(), strict=True):
            spins[bit_of(literal)] = 1 - 2 * (bit ^ (literal < 0))
        return bool(bits @ np.array(self.weights, np.int64) == above_base)


class Penalty(NamedTuple):
    """A constraint in whole numbers, and the literals of the slack bits that take up its room."""

    row: Constraint
    slack: Term


def slack_weights(row: Constraint) -> tuple[int, ...]:
    """Give the weights of a row's slack bits. A row that allows one or two values needs none."""
    room = int(row.high - row.low)
    return counting_weights(room) if room > 1 else ()


@dataclass(frozen=True, eq=False)
class Model:
    """The user's objective, variables and constraints.

    ``objective`` has no slack and no penalty.
    """

    objective: "Problem"
    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]
    penalties: tuple[Penalty, ...]

    def _literal_values(self, spins: np.ndarray) -> np.ndarray:
        return literal_values(spins[..., : self.objective.K] < 0)

    def values(self, spins: np.ndarray) -> dict[Hashable, np.ndarray]:
        """Compute each variable's value (...) in the states (..., K)."""
        values = self._literal_values(spins)
        return {
            own.label: own.base + values[..., list(own.literals)] @ np.array(own.weights, np.int64)
            for own in self.variables
        }

    def violation(self, spins: np.ndarray) -> np.ndarray:
        """Add up how far each state misses the constraints, in units of their largest weights."""
        values = self._literal_values(spins)
        total = np.zeros(spins.shape[:-1])
        for constraint in self.constraints:
            total += constraint.violation(values) / max(map(abs, constraint.weights))
        return total

    def missed(self, state: np.ndarray) -> list[str]:
        """Name the constraints that one state does not meet."""
        values = self._literal_values(state)
        return [own.name for own in self.constraints if own.violation(values) > 0]

    def with_best_slack(self, spins: np.ndarray) -> np.ndarray:
        """Complete the user's bits of each state with the slack bits of least penalty."""
        values = self._literal_values(spins)
        count = self.objective.K
        slack = sum(len(penalty.slack) for penalty in self.penalties)
        states = np.empty((*spins.shape[:-1], count + slack), np.int8)
        states[..., :count] = spins[..., :count]
        for row, literals in self.penalties:
            bits = counting_bits(row.activity(values) - row.low, slack_weights(row))
            for place, literal in enumerate(literals):
                states[..., bit_of(literal)] = 1 - 2 * (bits[..., place] ^ (literal < 0))
        return states
