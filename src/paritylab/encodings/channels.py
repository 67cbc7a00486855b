"""Memoryless noisy channels, and the repetition code over them.

A log-likelihood ratio here is the paper's K_i = ½ ln[P(received | +1) / P(received | −1)].
"""

import math
from dataclasses import dataclass

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.support.errors import InputError


@dataclass(frozen=True)
class BinarySymmetric:
    """The channel that flips each spin with probability ``noise``."""

    noise: float

    def __post_init__(self) -> None:
        if not 0 < self.noise < 1:
            raise InputError(f"the flip probability must lie between 0 and 1, not {self.noise}")

    def send(self, spins: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        return np.where(generator.random(spins.shape) < self.noise, -spins, spins)

    def log_likelihood_ratios(self, received: np.ndarray) -> np.ndarray:
        return received * (math.log((1 - self.noise) / self.noise) / 2)

    def repetition_failure(self, copies: int) -> float:
        """Compute how often a majority of ``copies`` is wrong. A tie counts as half."""
        p = self.noise
        return sum(
            math.comb(copies, k) * p**k * (1 - p) ** (copies - k) / (2 if 2 * k == copies else 1)
            for k in range((copies + 1) // 2, copies + 1)
        )


@dataclass(frozen=True)
class Gaussian:
    """The channel that adds normal noise of standard deviation ``noise`` to a signal of ±1."""

    noise: float

    def __post_init__(self) -> None:
        if not 0 < self.noise < math.inf:
            raise InputError(f"the width of the noise must be positive, not {self.noise}")

    def send(self, spins: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        return spins + self.noise * generator.standard_normal(spins.shape)

    def log_likelihood_ratios(self, received: np.ndarray) -> np.ndarray:
        return received / self.noise**2

    def repetition_failure(self, copies: int) -> float:
        """Compute how often the sum of ``copies`` has the wrong sign."""
        return math.erfc(math.sqrt(copies / 2) / self.noise) / 2


Channel = BinarySymmetric | Gaussian
CHANNELS: dict[str, type[Channel]] = {"binary": BinarySymmetric, "gaussian": Gaussian}


def random_spins(generator: np.random.Generator, *shape: int) -> np.ndarray:
    return 1 - 2 * generator.integers(0, 2, shape, dtype=np.int8)


def random_code_states(generator: np.random.Generator, layout: Layout, count: int) -> np.ndarray:
    """Draw code states (count, N) uniformly from those that meet the layout's side conditions."""
    return layout.encode(layout.conditions.on_spins(random_spins(generator, count, layout.K)))


def decode_repetition(ratios: np.ndarray) -> np.ndarray:
    """Choose the likelier spin from the ratios (..., copies). The first copy breaks ties."""
    total = ratios.sum(axis=-1)
    tied = np.abs(total) <= 1e-12 * np.abs(ratios).sum(axis=-1)
    return np.where(np.where(tied, ratios[..., 0], total) < 0, -1, 1).astype(np.int8)
