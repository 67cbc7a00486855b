"""Read a config file, however it was saved."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from paritylab.io.text.files import read_document
from paritylab.pipeline.config.keys import lower_keys
from paritylab.support.errors import InputError


class _Loader(yaml.BaseLoader):
    """A YAML loader that keeps every value as a string, and refuses a repeated key."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            name = str(key.value).lower()
            if name in seen:
                raise yaml.MarkedYAMLError(None, None, f"{name} is set twice", key.start_mark)
            seen.add(name)
        return super().construct_mapping(node, deep)


def read_config(path: str | Path) -> dict[str, Any]:
    try:
        values = yaml.load(read_document(path).expandtabs(2), _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f", line {mark.line + 1}" if mark else ""
        raise InputError(
            f"{path}{place}: {getattr(error, 'problem', error)}; mend the YAML"
        ) from None
    if not isinstance(values, dict):
        raise InputError(f"{path} must hold lines of the form `key: value`")
    return lower_keys(values)


def with_settings(config: dict[str, Any], settings: Iterable[str]) -> dict[str, Any]:
    """Apply the words `key=value` of ``--config``. As in Snakemake, mappings are merged."""
    merged = dict(config)
    for key, _, text in (setting.partition("=") for setting in settings):
        try:
            value = yaml.load(text, yaml.BaseLoader) if text else None
        except yaml.YAMLError:
            value = text
        old = merged.get(key := key.lower())
        merged[key] = old | value if isinstance(old, dict) and isinstance(value, dict) else value
    return merged


def with_numbers_as_typed(config: Mapping[str, Any], settings: Iterable[str]) -> dict[str, Any]:
    """Undo Snakemake's reading of the words `key=value` as numbers, so that 007 stays a name."""
    typed = dict(setting.partition("=")[::2] for setting in settings)
    return {
        key: typed.get(key, value) if isinstance(value, int | float) else value
        for key, value in config.items()
    }
