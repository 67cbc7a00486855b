"""The vector functions that stand in for the math library's."""

import numba
import numpy as np
import pytest

from paritylab.kernels.lanes import load, pointer, store
from paritylab.kernels.vector_random import LANES, exponential, logarithm


@numba.njit
def raise_to(values, exponent):
    floats, words = pointer(values), pointer(values.view(np.uint32))
    for n in range(0, len(values), LANES):
        logarithms = logarithm(floats, words, load(floats, n))
        store(floats, n, exponential(floats, words, logarithms, exponent))


@pytest.mark.parametrize("exponent", [0.0, 0.07, 0.3, 0.99])
def test_power(exponent):
    values = np.float32(10 ** np.random.default_rng(0).uniform(-12, 12, 64 * LANES))
    expected = values.astype(float) ** exponent
    raise_to(values, exponent)
    assert np.allclose(values, expected, rtol=1e-4, atol=0)
