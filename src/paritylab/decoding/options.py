"""The types of decoders' options.

``Annotated`` attaches to each type the function that checks it.
"""

from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from paritylab.decoding.codes import Code
from paritylab.decoding.weights import weights_of_rates
from paritylab.support.checks import finite_array, whole
from paritylab.support.errors import InputError


def count(least: int, most: int | None = None) -> Callable[[str, Any, Code], int]:
    return lambda name, value, code: whole(name, value, least, most)


def shared_weights(error_rate: Any, code: Code) -> np.ndarray:
    """Check the option ``error_rate``, and return a weight for each spin, in the code's order."""
    name = "error_rate"
    given = finite_array(name, error_rate)
    size = len(code.spins)
    if given.shape not in ((), (size,)):
        raise InputError(f"{name} must be one number, or {size}: one a physical spin")
    if not ((given > 0) & (given < 1)).all():
        raise InputError(f"{name} must lie strictly between 0 and 1")
    rates = np.full(code.layout.size, np.median(given))
    rates[code.spins] = given
    return weights_of_rates(rates.clip(1e-15, 1 - 1e-15))


Rounds = Annotated[int, count(0, 1000)]
