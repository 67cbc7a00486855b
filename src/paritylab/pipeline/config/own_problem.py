"""Read the problem that the config names, once, and give any advice in the config's words."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from paritylab.encodings.triangle import fits_triangle
from paritylab.io.problems.formats import read_problem
from paritylab.pipeline.config.keys import lower_keys
from paritylab.pipeline.config.loading import OwnProblem, load_config
from paritylab.pipeline.freshness.reads import file_stamp
from paritylab.problems.problem import Problem
from paritylab.support.errors import InputError
from paritylab.support.wording import in_config_words


@contextmanager
def advice_in_config_words() -> Iterator[None]:
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield
    except InputError as error:
        raise InputError(f"config key problem: {in_config_words(error)}") from None
    for warning in caught or ():
        message = f"config key problem: {in_config_words(warning.message)}"
        warnings.warn(message, warning.category, stacklevel=1)


@lru_cache(maxsize=1)
def _read_once(
    path: str, stamp: str, **options: Any
) -> tuple[Problem, list[warnings.WarningMessage]]:
    """Read a problem and keep its warnings. The ``stamp`` tells when the file has changed."""
    with advice_in_config_words(), warnings.catch_warnings(record=True, action="always") as caught:
        return read_problem(path, **options), caught or []


def _read(own: OwnProblem) -> tuple[Problem, list[warnings.WarningMessage]]:
    options = {"format", "maximize", "vartype", "problem_number", "penalty_weight"}
    return _read_once(own.path, file_stamp(own.path), **own.model_dump(include=options))


def own_problem(own: OwnProblem) -> Problem:
    problem, caught = _read(own)
    with advice_in_config_words():
        for warning in caught:
            warnings.warn(warning.message, stacklevel=1)
    return problem


def with_default_layout(overrides: Mapping[str, Any]) -> Mapping[str, Any]:
    """Name the derived layout for a problem that has none, if the triangle cannot hold it."""
    given = lower_keys(overrides)
    own = load_config(given).problem if given.get("problem") else None
    if own is None or own.layout or (fits_triangle(_read(own)[0]) and not own.conditions):
        return overrides
    return given | {"problem": lower_keys(given["problem"]) | {"layout": "derived"}}
