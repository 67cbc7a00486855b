"""Find the folder in which compiled kernels are kept. This module loads no compiler."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

# Each is called before a kernel is compiled. The command line tells the user why it waits.
ON_COMPILING: list[Callable[[], object]] = []
# The kernels that this process has loaded or compiled. A stopwatch can see if one got in between.
LOADED: list[str] = []


@cache
def cache_folder() -> Path | None:
    """Choose the first writable one of NUMBA_CACHE_DIR, the user's cache and .snakemake."""
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    workflow = ".snakemake" if os.path.isdir(".snakemake") else None
    for base in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), user, workflow)):
        folder = Path(base, "paritylab", "kernels").absolute()
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


def is_empty() -> bool:
    folder = cache_folder()
    return folder is None or not any(folder.iterdir())
