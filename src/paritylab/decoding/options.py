"""The types of decoders' options.

``Annotated`` attaches to each type the function that checks it.
"""

from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from paritylab.decoding.codes import Code
from paritylab.support.checks import finite_array, whole
from paritylab.support.errors import InputError


def count(least: int, most: int | None = None) -> Callable[[str, Any, Code], int]:
    return lambda name, value, code: whole(name, value, least, most)


def _rates(name: str, value: Any, code: Code) -> np.ndarray:
    """Check error rates, and return one for each spin of the code, in the code's order."""
    given = finite_array(name, value)
    size = len(code.spins)
    if given.shape not in ((), (size,)):
        raise InputError(f"{name} must be one number, or {size}: one a physical spin")
    if not ((given > 0) & (given < 1)).all():
        raise InputError(f"{name} must lie strictly between 0 and 1")
    rates = np.full(code.layout.size, np.median(given))
    rates[code.spins] = given
    return rates.clip(1e-15, 1 - 1e-15)


Rounds = Annotated[int, count(0, 1000)]
ErrorRates = Annotated[Any, _rates]
