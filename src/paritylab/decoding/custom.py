"""A user's own decoder, named ``module:function``.

The function takes int8 ±1 readouts (n, N), its options as keywords, and ``problem``, ``layout``
and ``lost`` if it has arguments of those names. It returns logical states or physical estimates,
alone or with ``valid``.
"""

import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib import import_module
from inspect import Parameter, signature
from typing import Any

import numpy as np

from paritylab.decoding.general.bases import from_estimate
from paritylab.decoding.general.graph import graph_of
from paritylab.decoding.packed import OnWords, PackedEstimate, as_words
from paritylab.decoding.planes import from_logical, from_physical, to_planes
from paritylab.encodings.fitting import Code, logical_count, spelt_out
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import Problem
from paritylab.support.checks import spin_array
from paritylab.support.errors import InputError


def _failure(name: str, doing: str, error: BaseException) -> InputError:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != __file__]
    own = [f for f in frames if name.split(":")[0].split(".")[-1] in f.filename]
    place = f" ({own[-1].filename}, line {own[-1].lineno})" if own else ""
    return InputError(f"the decoder {name} {doing}: {type(error).__name__}: {error}{place}")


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
    name: str, layout: Code, problem: Problem | None, has_lost: bool, options: dict[str, Any]
) -> OnWords:
    function = _load(name)
    parameters = signature(function).parameters
    if "problem" in parameters and problem is not None:
        options = {**options, "problem": problem}
    if "layout" in parameters and "layout" not in options:
        if isinstance(layout, Layout):
            options = {**options, "layout": layout}
        elif parameters["layout"].default is Parameter.empty:
            options = {**options, "layout": spelt_out(layout, problem)}
    if has_lost and "lost" not in parameters:
        raise InputError(
            f"the decoder {name} cannot be told of lost spins; give it an argument lost"
        )
    takes_lost = "lost" in parameters and (
        has_lost or parameters["lost"].default is Parameter.empty
    )

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        gaps = {"lost": unpack(lost, layout.size) < 0} if takes_lost else {}
        try:
            with redirect_stdout(sys.stderr):  # Standard output may be carrying the results.
                result = function(unpack(words, layout.size), **options, **gaps)
        except (Exception, SystemExit) as error:
            raise _failure(name, "failed", error) from None
        try:
            return _estimate(result, len(words), layout, logical_count(layout, problem))
        except InputError as error:
            raise InputError(f"the decoder {name} gave a wrong result: {error}") from None

    return OnWords(decode)


def _from_spins(spins: np.ndarray, layout: Code) -> PackedEstimate:
    is_logical = spins.shape[1] == layout.nodes
    if not isinstance(layout, Layout):
        build = from_logical if is_logical else from_physical
        return as_words(build(layout, to_planes(pack(spins), spins.shape[1])), len(spins))
    graph, words = graph_of(layout), pack(layout.encode(spins) if is_logical else spins)
    return from_estimate(graph, words ^ graph.signs, np.zeros_like(words))._replace(physical=words)


def _estimate(result: Any, count: int, layout: Code, K: int) -> PackedEstimate:
    valid = None
    if hasattr(result, "logical") and hasattr(result, "valid"):
        result, valid = result.logical, result.valid
    elif isinstance(result, tuple) and len(result) == 2:
        result, valid = result
    if np.shape(result) not in ((count, K), (count, layout.nodes), (count, layout.size)):
        raise InputError(
            f"its shape is {np.shape(result)}; for {count} readouts return logical states "
            f"({count}, {K}) or physical estimates ({count}, {layout.size})"
        )
    spins = spin_array("result", result)
    if spins.shape[1] == K < layout.nodes:
        spins = np.insert(spins, 0, 1, axis=1)
    if valid is None:
        return _from_spins(spins, layout)
    if np.shape(valid) != (count,):
        raise InputError(f"valid has shape {np.shape(valid)}; ({count},) is needed")
    return _from_spins(spins, layout)._replace(valid=np.asarray(valid, np.bool_))
