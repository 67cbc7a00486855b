"""Read, merge, tidy and check the workflow's config, before any job starts."""

import math
import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from paritylab.parsing.text import read_document
from paritylab.pipeline.project import PROJECT

MAX_GRID_POINTS = 40_000
Config = dict[str, Any]


class _Loader(yaml.BaseLoader):
    """Leaves every value a string, as ``--config`` may, and refuses a repeated key."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            name = str(key.value).lower()
            if name in seen:
                raise yaml.MarkedYAMLError(None, None, f"{name} is set twice", key.start_mark)
            seen.add(name)
        return super().construct_mapping(node, deep)


def read_config(path: str | Path) -> Config:
    try:
        values = yaml.load(read_document(path).expandtabs(2), _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f", line {mark.line + 1}" if mark else ""
        raise ValueError(
            f"{path}{place}: {getattr(error, 'problem', error)}; mend the YAML"
        ) from None
    if not isinstance(values, dict):
        raise ValueError(f"{path} must hold lines of the form `key: value`")
    return _lower_keys(values)


def _lower_keys(values: Mapping[Any, Any]) -> Config:
    return {str(key).strip().lower(): value for key, value in values.items()}


@cache
def _schema() -> Config:
    return yaml.safe_load((PROJECT / "workflow/schemas/config.schema.yaml").read_text("utf-8"))


def _coerce(value: Any, schema: Config, key: str) -> Any:
    """``value`` as the type that the schema wants, where it can be read as that."""
    kinds = schema.get("type", [])
    text = value.strip().lower() if isinstance(value, str) else None
    if "null" in kinds and (value is None or text in ("", "~", "null", "none")):
        return None
    if "object" in kinds and isinstance(value, str) and "x-shorthand" in schema:
        value = {schema["x-shorthand"]: value}
    if "object" in kinds and isinstance(value, Mapping):
        known = schema["properties"]
        return {
            name: _coerce(item, known[name], f"{key}.{name}".lstrip("."))
            if name in known
            else _unknown(name, item, schema, key)
            for name, item in _lower_keys(value).items()
        }
    if "array" in kinds and value is not None:
        items = value if isinstance(value, list | tuple) else [value]
        items = [_coerce(item, schema["items"], key) for item in items]
        if schema.get("x-set") and all(isinstance(item, int | float) for item in items):
            return sorted(set(items))
        return items
    if "boolean" in kinds and text in ("true", "yes", "false", "no"):
        return text in ("true", "yes")
    if ("number" in kinds or "integer" in kinds) and not isinstance(value, bool):
        return _number(value, "integer" in kinds, key)
    if "enum" in schema:
        return text or value
    return str(value) if "string" in kinds and isinstance(value, int | float) else value


def _number(value: Any, integer: bool, key: str) -> Any:
    if integer and re.fullmatch(r"\s*\d{1,30}\s*", str(value)):
        return int(value)
    try:
        number = float(re.sub(r"^\s*\.(nan|inf)", r"\1", str(value).lower()))
    except ValueError:
        return value
    if not math.isfinite(number):
        raise ValueError(f"config key {key}: {value} is not a finite number")
    return int(number) if integer and number.is_integer() else number + 0.0


def _unknown(name: str, value: Any, schema: Config, key: str) -> Any:
    if schema.get("additionalProperties"):  # A decoder's options, which the decoder checks.
        return _option(value, name)
    close = get_close_matches(name, schema["properties"], n=1)
    hint = f"did you mean {close[0]}?" if close else "config/README.md lists the keys"
    raise ValueError(f"unknown config key {f'{key}.{name}'.lstrip('.')}; {hint}")


def _option(value: Any, name: str) -> Any:
    if isinstance(value, list):
        return [_option(item, name) for item in value]
    if str(value).lower() in ("true", "false"):
        return str(value).lower() == "true"
    return _number(value, True, name)


def load_config(overrides: Mapping[str, Any]) -> Config:
    """The paper's config, the changes for a user's own problem if there is one, ``overrides``."""
    given = _coerce(overrides, _schema(), "")
    config = read_config(PROJECT / "config/config.yaml")
    if given.get("problem", _coerce(config, _schema(), "")["problem"]):
        config |= read_config(PROJECT / "config/problem.yaml")
    config = _coerce(config | given, _schema(), "")
    error = jsonschema.exceptions.best_match(
        jsonschema.Draft202012Validator(_schema()).iter_errors(config)
    )
    if error is not None:
        key = ".".join(str(part) for part in error.absolute_path if isinstance(part, str))
        wanted = _schema()["properties"].get(key.split(".")[0], {}).get("description", "")
        raise ValueError(f"config key {key}: {error.message[-200:]}. Give {wanted}")
    for prefix in ("", "qac_"):
        points = len(config[f"{prefix}betas"]) * len(config[f"{prefix}gammas"])
        if points > MAX_GRID_POINTS:
            raise ValueError(
                f"config keys {prefix}betas and {prefix}gammas: {points:,} grid points are past "
                f"the limit of {MAX_GRID_POINTS:,}; split the grid over several results folders"
            )
    own = config["problem"]
    name = re.sub(r"[^\w.-]+", "_", Path(own["path"]).name) if own else ""
    folder = config["results"] or (f"results/problems/{name}" if own else "results")
    config["results"] = str(Path(folder).expanduser())
    return config
