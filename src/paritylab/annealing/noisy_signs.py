"""Readouts with no annealer: each spin follows its own field, and is flipped independently."""

import numpy as np

from paritylab.kernels.bits import pack

# A spin is flipped with probability p, or with 1/(1 + exp(2β|h|)) for fields h within ±1. Or else a
# share of the spins, those in the strongest fields, keep their signs, and the others are random.
UNIFORM, THERMAL, STRONGEST = "uniform", "thermal", "strongest"
# Each kind of flips, with the values of p, β or the share among which a control is tuned.
NOISES = [(UNIFORM, p) for p in (0, 0.03, 0.1, 0.2)]
NOISES += [(THERMAL, beta) for beta in (0.5, 1, 1.5, 2, 3, 4, 6, 10)]
NOISES += [(STRONGEST, tenths / 10) for tenths in range(1, 10)]


def _flip_rates(fields: np.ndarray, kind: str, value: float) -> np.ndarray | float:
    if kind == THERMAL:
        return 1 / (1 + np.exp(2 * value * np.abs(fields)))
    if kind == STRONGEST:
        weakest_kept = np.quantile(np.abs(fields), 1 - value, method="higher")
        return np.where(np.abs(fields) >= weakest_kept, 0, 0.5)
    return value


def noisy_signs(
    fields: np.ndarray, kind: str, value: float, reads: int, generator: np.random.Generator
) -> np.ndarray:
    """Draw packed readouts. A spin with no field is random."""
    rates = np.where(fields == 0, 0.5, _flip_rates(fields, kind, value))
    flipped = generator.random((reads, len(fields))) < rates
    return pack(np.where(flipped == (fields > 0), 1, -1))
