"""The types of config keys. Each reads any spelling that YAML or ``--config`` may give."""

import math
import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, GetPydanticSchema
from pydantic_core import core_schema

from paritylab.support.errors import InputError

MAX_GRID_POINTS = 40_000
T = TypeVar("T")


def as_number(value: Any) -> Any:
    """Convert ``value`` to a float, if it can be read as one."""
    if isinstance(value, bool):
        return value
    try:
        read = float(re.sub(r"^\s*\.(nan|inf)", r"\1", str(value).lower()))
    except ValueError:
        return value
    if not math.isfinite(read):
        raise InputError(f"{value} is not a finite number")
    return read + 0.0


def as_whole(value: Any) -> Any:
    """Convert ``value`` to an integer, or else to a float, if it can be read as one."""
    if re.fullmatch(r"\s*\d{1,30}\s*", str(value)):
        return int(value)
    read = as_number(value)
    return int(read) if isinstance(read, float) and read.is_integer() else read


def as_option(value: Any) -> Any:
    """Read a value of unknown type, for a decoder or a user's function, as YAML would."""
    if isinstance(value, list):
        return [as_option(item) for item in value]
    if str(value).lower() in ("true", "false"):
        return str(value).lower() == "true"
    return as_whole(value)


def _as_none(value: Any) -> Any:
    is_null = isinstance(value, str) and value.strip().lower() in ("", "~", "null", "none")
    return None if is_null else value


def _as_list(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else [value]


def as_word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def lower_keys(values: Mapping[Any, Any]) -> dict[str, Any]:
    return {as_word(str(key)): value for key, value in values.items()}


def unknown_key(name: str, known: Iterable[str]) -> InputError:
    close = get_close_matches(name.rpartition(".")[2], known, n=1)
    hint = f"did you mean {close[0]}?" if close else "config/README.md lists the keys"
    return InputError(f"unknown config key {name}; {hint}")


def whole(least: int, most: int) -> GetPydanticSchema:
    """Make the annotation of an integer with limits, for ``Annotated[int, ...]``."""
    checked = core_schema.int_schema(ge=least, le=most, strict=True)
    schema = core_schema.no_info_before_validator_function(as_whole, checked)
    return GetPydanticSchema(lambda kind, handler: schema.copy())


def number(**limits: Any) -> GetPydanticSchema:
    """Make the annotation of a float. The limits are ``ge``, ``gt``, ``le`` and ``lt``."""
    checked = core_schema.float_schema(strict=True, **limits)
    schema = core_schema.no_info_before_validator_function(as_number, checked)
    return GetPydanticSchema(lambda kind, handler: schema.copy())


def listed(least: int, most: int, *, as_set: bool = False) -> GetPydanticSchema:
    """Make the annotation of a tuple. With ``as_set``, order and repeats do not matter."""

    def schema(kind: Any, handler: Any) -> core_schema.CoreSchema:
        checked = handler(kind) | {"min_length": least, "max_length": most}
        return core_schema.no_info_after_validator_function(
            lambda items: tuple(sorted(set(items))) if as_set else items,
            core_schema.no_info_before_validator_function(_as_list, checked),
        )

    return GetPydanticSchema(schema)


Nullable = Annotated[T | None, BeforeValidator(_as_none)]
Weight = Annotated[float, number(ge=0, le=1e12)]
Axis = Annotated[tuple[Weight, ...], listed(1, 1000, as_set=True)]


class Keys(BaseModel):
    """A group of config keys. The docstring under each key is its row in config/README.md."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", use_attribute_docstrings=True, coerce_numbers_to_str=True
    )


def check_grid(keys: Keys, betas: str, gammas: str) -> None:
    points = len(getattr(keys, betas)) * len(getattr(keys, gammas))
    if points > MAX_GRID_POINTS:
        raise InputError(
            f"config keys {betas} and {gammas}: {points:,} grid points are past the limit of "
            f"{MAX_GRID_POINTS:,}; split the grid over several results folders"
        )
