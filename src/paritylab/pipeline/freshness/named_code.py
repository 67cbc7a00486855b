"""Follow the decoders, engines and figures that a job's settings name as an ``import_path``."""

import os
import sys
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from paritylab.support.digest import Reach, code_files, short_hash, source_file


@cache
def _files(module: str) -> Mapping[str, str]:
    """Return the digests of the files that a module can run, whether paritylab's or a user's."""
    package = module.partition(".")[0]
    if package == "paritylab":
        return code_files(module)
    for root in (Path(folder or ".").absolute() for folder in (*sys.path, os.getcwd())):
        if source_file(str(root), module):
            # Only an installed package's own files count, and not the libraries beside it.
            is_installed = root != Path.cwd() and any(root.glob("*.dist-info"))
            return Reach(module, theirs=root, package=package if is_installed else "").files
    compiled = getattr(sys.modules.get(module), "__file__", None)
    own = short_hash(Path(compiled).read_bytes() if compiled else module)
    return {f"./{module}": own, **code_files("paritylab")}


def _entries(settings: Any) -> Iterator[dict[str, Any]]:
    if isinstance(settings, dict) and isinstance(settings.get("import_path"), str):
        yield settings
    if isinstance(settings, dict | list):
        for part in settings.values() if isinstance(settings, dict) else settings:
            yield from _entries(part)


def users_entries(settings: Any) -> list[dict[str, Any]]:
    """Find the parts of the settings that name a user's own code."""
    return [own for own in _entries(settings) if not own["import_path"].startswith("paritylab.")]


def named_files(settings: Any) -> dict[str, str]:
    """Give the digests of the code that the settings name. The settings are plain data."""
    modules = {entry["import_path"].partition(":")[0] for entry in _entries(settings)}
    return _files_of_all(frozenset(modules))


@cache
def _files_of_all(modules: frozenset[str]) -> dict[str, str]:
    return {name: digest for module in sorted(modules) for name, digest in _files(module).items()}
