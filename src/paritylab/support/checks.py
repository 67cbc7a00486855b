"""Checks of arguments, with messages that name the argument and the cure."""

import math
import os
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from inspect import signature
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.support.errors import InputError


def whole(name: str, value: Any, least: int, most: int | None = None) -> int:
    """Check that ``value`` is an integer from ``least`` to ``most``, and return it."""
    fits = isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= least
    if not fits or (most is not None and value > most):
        span = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r}")
    return int(value)


def weight(name: str, value: Any) -> float:
    """Check that ``value`` is a finite number that is not negative, and return it as a float."""
    if not isinstance(value, Real) or not math.isfinite(value) or value < 0:
        raise InputError(f"{name} must be a finite number that is not negative, not {value!r}")
    return float(value) + 0.0  # Adding zero turns −0.0, which would seed differently, into 0.0.


def one_of(name: str, value: Any, choices: Iterable[str]) -> str:
    """Return the one of ``choices`` that ``value`` names, in any letter case."""
    known = list(choices)
    text = str(value).strip().lower()
    if text in known:
        return text
    close = get_close_matches(text, known, n=1)
    hint = f" (did you mean {close[0]}?)" if close else ""
    raise InputError(f"unknown {name} {value!r}{hint}; choose from {', '.join(known)}")


def keyword_defaults(function: Callable[..., Any]) -> dict[str, Any]:
    """Return a function's keyword-only arguments with their default values."""
    parameters = signature(function).parameters.values()
    return {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}


def _refuse_masked(name: str, values: ArrayLike) -> None:
    """Refuse a masked array, since NumPy would silently use the values under the mask."""
    if isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False)):
        raise InputError(f"{name} has masked entries; give them values, as with its filled()")


def finite_array(name: str, values: ArrayLike) -> np.ndarray:
    """Check that ``values`` are real and finite, and return a float64 copy."""
    _refuse_masked(name, values)
    try:
        if np.iscomplexobj(values):
            raise TypeError
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of real numbers") from None
    if not np.isfinite(array).all():
        where = np.argwhere(~np.isfinite(array))[0].tolist() or ""
        raise InputError(f"{name}{where} is NaN or infinite; every entry must be finite")
    return array


def number_array(name: str, values: ArrayLike) -> np.ndarray:
    """Return ``values`` as an array of real numbers with at least one axis, without a copy."""
    _refuse_masked(name, values)
    try:
        array = np.asarray(values)
    except InputError:  # Readouts refuse to make an array that would not fit in memory.
        raise
    except ValueError:
        raise InputError(f"{name} has rows of different lengths; make them equal") from None
    if array.ndim == 0 or array.dtype.kind not in "iuf":
        raise InputError(f"{name} must be an array of the numbers +1 and -1")
    return array


def are_spins(array: np.ndarray) -> bool:
    """Tell whether every entry is +1 or −1."""
    if array.dtype.kind == "f" or not array.size:
        return bool((np.abs(array) == 1).all())
    # Three reductions, which take no memory.
    return bool(array.min() >= -1 and array.max() <= 1 and np.count_nonzero(array) == array.size)


def not_spins(name: str, array: np.ndarray) -> InputError:
    """Build the error that names the first entry which is not +1 or −1."""
    where = np.unravel_index((np.abs(array) != 1).argmax(), array.shape)
    return InputError(
        f"{name}{list(map(int, where))} is {array[where]}; spins must be +1 or -1 "
        "(turn bits into spins with 1 - 2*bits)"
    )


def spin_array(name: str, values: ArrayLike, width: int | None = None) -> np.ndarray:
    """Return ``values`` as an int8 array of ±1, and check its last axis against ``width``."""
    array = number_array(name, values)
    if width is not None and array.shape[-1] != width:
        raise InputError(f"{name} has {array.shape[-1]} spins on its last axis; {width} are needed")
    if not are_spins(array):
        raise not_spins(name, array)
    return array.astype(np.int8, copy=False)


def fits_in_memory(what: str, size: int, cure: str) -> None:
    """Refuse to take more than half of the machine's memory for one array."""
    limit = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2
    if size > limit:
        raise InputError(
            f"{what} would take {size / 2**30:.3g} GiB, past the limit of half this machine's "
            f"memory ({limit / 2**30:.3g} GiB); {cure}"
        )
