"""The scores of the wire search. They were fitted on other instances than the benchmark's."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paritylab.placing.grid.wire_kernels import WireScoring

A_QUBIT = 256  # Scores are whole numbers, so that every machine ranks them alike.
_A_STEP, _A_WIRE = 20, 9
_TOGGLES = (0, 0b0000100, 0b0010000, 0b0010100)  # What each gate does to the bits around its wire.


class _Curve(NamedTuple):
    """A term's cost in qubits, as a power of its length plus a part that levels off."""

    base: float
    scale: float
    power: float
    level: float
    knee: float

    def at(self, length: float) -> float:
        rising = self.scale * math.pow(length / 10, self.power)
        return self.base + rising + self.level * length / (length + self.knee)


# For a term that the row has missed, that lies ahead, and that the row has begun.
_IN_A_ROW = (
    _Curve(0.67, 12.1, 0.6, 11.5, 2.9),
    _Curve(0.43, 18.4, 0.7, 15.8, 2.0),
    _Curve(0.07, 1.5, 0.44, 1.4, 4.9),
)
# Random terms do best with a basis that makes some of them very short, and clauses with one that
# leaves none long. The plans take these curves in turn.
_OF_A_BASIS = (_Curve(0.87, 4.5, 0.76, 2.6, 4.6), _Curve(0.87, 4.5, 1.2, 0, 1))


def _scoring(
    width: int, curves: tuple[_Curve, ...], one: int, pair: int, far_pair: int
) -> WireScoring:
    """Tabulate the costs for so many wires. ``WireScoring`` explains the last three arguments."""

    def pattern(bits: int) -> int:
        pairs = pair * (bits & bits << 1).bit_count() + far_pair * (bits & bits << 2).bit_count()
        return one * bits.bit_count() - pairs

    changes = [[pattern(bits ^ own) - pattern(bits) for own in _TOGGLES] for bits in range(128)]
    lengths = range((_A_STEP + one) * (width + 2))
    costs = [[round(A_QUBIT * own.at(n / _A_STEP)) * (n > 0) for own in curves] for n in lengths]
    return WireScoring(
        np.array(costs), np.array(changes), _A_STEP, one, pair, far_pair, A_QUBIT, _A_WIRE
    )


@lru_cache(maxsize=4)
def gate_scoring(width: int) -> WireScoring:
    """Return the score by which the beam ranks its states."""
    return _scoring(width, _IN_A_ROW, 9, 6, 3)


def basis_scoring(width: int, plan: int) -> WireScoring:
    """Return the score by which the basis of the plan with this number is annealed."""
    return _scoring(width, (_OF_A_BASIS[plan % len(_OF_A_BASIS)],) * 3, 14, 5, 6)
