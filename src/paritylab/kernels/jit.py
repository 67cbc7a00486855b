"""Compile with Numba, and cache the machine code so that it is never stale.

Numba's own cache watches one file's timestamp: it misses an edit to a helper in another file, and
its index file is a race between processes. Here every compiled function is one immutable file,
named by the digest of all the code it can call, its signature and the CPU it was built for, so
nodes with different CPUs can share a cache folder.
"""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching, compiler, serialize

from paritylab.support.atomic import write_bytes
from paritylab.support.digest import code_digest, short_hash


@cache
def _cache_folder() -> Path | None:
    """The first writable one of NUMBA_CACHE_DIR, the user's cache and a workflow's own folder."""
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    workflow = ".snakemake" if os.path.isdir(".snakemake") else None
    for base in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), user, workflow)):
        folder = Path(base, "paritylab", "kernels").absolute()
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


class _DigestCache(caching.NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        # Taken at import: the files may be edited between now and the first call.
        self._digest = code_digest(function.__module__)

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        folder = _cache_folder()
        versions = numba.__version__, np.__version__, sys.version, numba.config.BOUNDSCHECK
        key = repr((self._digest, str(signature), codegen.magic_tuple(), versions))
        return folder and folder / f"{self._name}-{short_hash(key)}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        path = self._path(sig, target_context.codegen())
        if path is None:
            return None
        try:
            payload = pickle.loads(path.read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError):
            return None
        return compiler.CompileResult._rebuild(target_context, *payload)

    def save_overload(self, sig: Any, cres: Any) -> None:
        path = self._path(sig, cres.codegen)
        if path is not None and not cres.library.has_dynamic_globals:
            with suppress(OSError):  # Without a cache the next process only compiles again.
                write_bytes(path, serialize.dumps(cres._reduce()))


_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A cached function that Python calls. It releases the GIL."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = _DigestCache(function)
    return dispatcher


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that only kernels call, inlined into them."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def rare(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that only kernels call, off their hot path."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)
