"""Readouts with no annealer: each spin follows its own field, and is flipped independently."""

import numpy as np

from paritylab.kernels.bits import pack

# A spin is flipped with probability p, or with 1/(1 + exp(2β|h|)) for fields h within ±1.
UNIFORM, THERMAL = "uniform", "thermal"
# Each kind of flips, with the values of p or β among which a control is tuned.
NOISES = [(UNIFORM, p) for p in (0, 0.03, 0.1, 0.2)]
NOISES += [(THERMAL, beta) for beta in (0.5, 1, 1.5, 2, 3, 4, 6, 10)]


def noisy_signs(
    fields: np.ndarray, kind: str, value: float, reads: int, generator: np.random.Generator
) -> np.ndarray:
    """Packed. A spin with no field is random."""
    thermal = 1 / (1 + np.exp(2 * value * np.abs(fields)))
    rates = np.where(fields == 0, 0.5, thermal if kind == THERMAL else value)
    flipped = generator.random((reads, len(fields))) < rates
    return pack(np.where(flipped == (fields > 0), 1, -1))
