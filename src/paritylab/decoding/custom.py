"""A user's own decoder, named ``module:function``.

The function takes int8 ±1 readouts (n, N), its options as keywords, and ``problem`` if it has an
argument of that name. It returns logical states or physical estimates, alone or with ``valid``.
"""

import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib import import_module
from inspect import signature
from typing import Any

import numpy as np

from paritylab.codes.parity import Layout
from paritylab.decoding.planes import (
    Estimate,
    PlaneDecoder,
    from_logical,
    from_physical,
    from_planes,
    to_planes,
)
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import Problem
from paritylab.support.checks import spin_array


def _failure(name: str, doing: str, error: BaseException) -> ValueError:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != __file__]
    own = [f for f in frames if name.split(":")[0].split(".")[-1] in f.filename]
    place = f" ({own[-1].filename}, line {own[-1].lineno})" if own else ""
    return ValueError(f"the decoder {name} {doing}: {type(error).__name__}: {error}{place}")


def _load(name: str) -> Callable[..., Any]:
    module, _, function = name.partition(":")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        with redirect_stdout(sys.stderr):
            found = getattr(import_module(module), function)
        signature(found)
    except (Exception, SystemExit) as error:
        doing = "cannot be loaded from the current folder or the Python path"
        raise _failure(name, doing, error) from None
    return found


def needs_problem(name: str) -> bool:
    parameter = signature(_load(name)).parameters.get("problem")
    return parameter is not None and parameter.default is parameter.empty


def custom_decoder(
    name: str, layout: Layout, problem: Problem | None, options: dict[str, Any]
) -> PlaneDecoder:
    function = _load(name)
    if "problem" in signature(function).parameters and problem is not None:
        options = {**options, "problem": problem}

    def decode(planes: np.ndarray, count: int) -> Estimate:
        readouts = unpack(from_planes(planes, count), layout.size)
        try:
            with redirect_stdout(sys.stderr):  # Standard output may be carrying the results.
                result = function(readouts, **options)
        except (Exception, SystemExit) as error:
            raise _failure(name, "failed", error) from None
        try:
            return _estimate(result, count, layout, problem)
        except ValueError as error:
            raise ValueError(f"the decoder {name} gave a wrong result: {error}") from None

    return decode


def _estimate(result: Any, count: int, layout: Layout, problem: Problem | None) -> Estimate:
    valid = None
    if hasattr(result, "logical") and hasattr(result, "valid"):
        result, valid = result.logical, result.valid
    elif isinstance(result, tuple) and len(result) == 2:
        result, valid = result
    K = layout.nodes if problem is None else problem.K
    if np.shape(result) not in ((count, K), (count, layout.nodes), (count, layout.size)):
        raise ValueError(
            f"its shape is {np.shape(result)}; for {count} readouts return logical states "
            f"({count}, {K}) or physical estimates ({count}, {layout.size})"
        )
    spins = spin_array("result", result)
    if spins.shape[1] == K < layout.nodes:
        spins = np.insert(spins, 0, 1, axis=1)
    build = from_logical if spins.shape[1] == layout.nodes else from_physical
    estimate = build(layout, to_planes(pack(spins), spins.shape[1]))
    if valid is None:
        return estimate
    if np.shape(valid) != (count,):
        raise ValueError(f"valid has shape {np.shape(valid)}; ({count},) is needed")
    invalid = np.logical_not(valid).astype(np.uint64)[:, None]
    return estimate._replace(invalid=to_planes(invalid, 1)[0])
