"""Read the problem that the config names, once, and give any advice in the config's words."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from paritylab.encodings.triangle import fits_triangle
from paritylab.io.problems.formats import read_problem
from paritylab.pipeline.config.keys import lower_keys
from paritylab.pipeline.config.loading import OwnProblem, load_config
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


@cache
def _read(path: str, format: str | None, **options: Any) -> Problem:
    with advice_in_config_words():
        return read_problem(path, format, **options)


def own_problem(own: OwnProblem) -> Problem:
    return _read(
        own.path,
        own.format,
        maximize=own.maximize,
        vartype=own.vartype,
        problem_number=own.problem_number,
        penalty_weight=own.penalty_weight,
    )


def with_default_layout(overrides: Mapping[str, Any]) -> Mapping[str, Any]:
    """Name the derived layout for a problem that has none, and that the triangle cannot hold."""
    _read.cache_clear()  # A new run reads the file anew.
    given = lower_keys(overrides)
    own = load_config(given).problem if given.get("problem") else None
    if own is None or own.layout or fits_triangle(own_problem(own)):
        return overrides
    return given | {"problem": lower_keys(given["problem"]) | {"layout": "derived"}}
