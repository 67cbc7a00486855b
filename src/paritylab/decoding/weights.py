"""Weights: how far a decoder can trust each spin of each shot.

A weight is the logarithm of the odds that the spin was read rightly. It is zero for a spin that
says nothing, and negative for one that is more often wrong than right. Error rates give one row of
weights that all shots share, with shape (N,). A noise model or soft readouts give each shot its
own row, with shape (shots, N). None stands for equal weights.
"""

import numpy as np

from paritylab.encodings.noise import LEAST_RATE
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import FLOAT32_LANES, if_less, load, pointer, signs, splat, store
from paritylab.support.errors import InputError

_GREATEST_WEIGHT = float(np.log((1 - LEAST_RATE) / LEAST_RATE))
_COSTS_A_WEIGHT = 2**20


def weights_of_rates(rates: np.ndarray) -> np.ndarray:
    """Compute the weights of spins that are wrong with these probabilities, whatever is read."""
    return np.log((1 - rates) / rates)


def are_alike(weights: np.ndarray | None) -> bool:
    """Tell whether all spins of all shots share one positive weight."""
    return weights is None or bool(weights.ndim == 1 and weights.min() == weights.max() > 0)


def integer_costs(weights: np.ndarray | None, size: int) -> np.ndarray:
    """Turn weights into the cost of overruling each spin, as integers whose sums are exact."""
    if weights is None or are_alike(weights):
        return np.ones(size, np.int64)
    limited = weights.clip(-_GREATEST_WEIGHT, _GREATEST_WEIGHT) if weights.ndim == 1 else weights
    return np.rint(_COSTS_A_WEIGHT * limited).astype(np.int64)


def zero_where_lost(
    weights: np.ndarray, lost: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray | None]:
    """Give lost spins the weight zero, and return all spins of weight zero as the packed losses."""
    if lost is not None:
        weights = weights * (unpack(lost, weights.shape[1]) > 0)
    is_zero = weights == 0
    return weights, pack(-is_zero.view(np.int8)) if is_zero.any() else None


def weights_by_value(rates: np.ndarray) -> np.ndarray:
    """Turn the rates (2, N) of misreading a 0 and a 1 into the weights (2, N) of reading them."""
    limited = rates.clip(LEAST_RATE, 1 - LEAST_RATE)
    says_nothing = np.abs(rates.sum(axis=0) - 1) < LEAST_RATE
    return np.where(says_nothing, 0, np.log((1 - limited) / limited[::-1])).astype(np.float32)


def weights_of_readouts(words: np.ndarray, by_value: np.ndarray) -> np.ndarray:
    """Look up the weight of each spin of packed readouts, by the value that was read."""
    size = by_value.shape[1]
    # The kernel works in whole vectors, and so reads and writes a little past the end of a row.
    flat = np.empty(len(words) * size + FLOAT32_LANES, np.float32)
    table = np.zeros((2, size + FLOAT32_LANES), np.float32)
    table[:, :size] = by_value
    _look_up(np.require(words, requirements=["C", "W"]), table, size, flat)
    return flat[: len(words) * size].reshape(len(words), size)


@kernel
def _look_up(words: np.ndarray, by_value: np.ndarray, size: int, out: np.ndarray) -> None:
    """Set ``out[n * size + spin]`` to ``by_value[value, spin]``, for the value in readout n."""
    if_0, if_1, weights = pointer(by_value[0]), pointer(by_value[1]), pointer(out)
    zero = splat(weights, 0)
    for n in range(len(words)):
        for spin in range(0, size, FLOAT32_LANES):
            values = signs(weights, words[n, spin >> 6] >> np.uint64(spin & 63))
            store(
                weights, n * size + spin, if_less(values, zero, load(if_1, spin), load(if_0, spin))
            )


def check_probabilities(probabilities: np.ndarray) -> None:
    if probabilities.size and not (probabilities.min() >= 0 and probabilities.max() <= 1):
        is_wrong = ~((probabilities >= 0) & (probabilities <= 1))
        where = np.unravel_index(is_wrong.argmax(), probabilities.shape)
        raise InputError(
            f"readouts{list(map(int, where))} is {probabilities[where]}; with soft=True, each "
            "entry is the probability that the spin is -1, between 0 and 1 (mark a spin that was "
            "not read with lost=, or give it 0.5)"
        )


def hardened(probabilities: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Turn the probabilities (n, N) that spins are −1 into packed readouts and their weights."""
    down = probabilities.astype(np.float64, copy=False)
    rates = np.minimum(down, 1 - down).clip(min=LEAST_RATE).astype(np.float32, order="C")
    return pack(0.5 - down), weights_of_rates(rates)
