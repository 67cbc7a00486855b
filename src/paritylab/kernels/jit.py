"""Compile with Numba, and cache the machine code so that it is never stale.

Numba's own cache watches one file's timestamp: it misses an edit to a helper in another file, and
its index file is a race between processes. Here every compiled function is one immutable file,
named by the digest of all the code it can call, its signature and the CPU it was built for, so
nodes with different CPUs can share a cache folder. A file starts with its checksum, and is
compiled again if that does not match.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching, compiler, compiler_lock, serialize

from paritylab.kernels.cache import LOADED, ON_COMPILING, cache_folder, claimed
from paritylab.kernels.compilers import HelperCompiler, KernelCompiler
from paritylab.support.atomic import write_bytes
from paritylab.support.digest import SOURCE_ROOT, code_digest, code_files, short_hash
from paritylab.support.errors import InputError

if numba.config.DISABLE_JIT:
    raise InputError(
        "NUMBA_DISABLE_JIT is set, but paritylab's kernels only run when compiled; unset it"
    )


# Numba and pandas both swap Python's warning filters for a moment. If two threads overlap in that,
# the filters stay changed. Numba does it under this lock, so our calls of pandas take it too.
WARNINGS_LOCK = compiler_lock.global_compiler_lock


def _checksum(path: Path, data: bytes) -> bytes:
    """Hash a file's name with its data, so that one kernel cannot pass for another."""
    return hashlib.sha256(path.name.encode() + data).digest()


def _verified(path: Path | None) -> bytes | None:
    """Read a cached kernel, unless it is missing or damaged. Damaged machine code would crash."""
    if path is None:
        return None
    try:
        content = path.read_bytes()
    except OSError:
        return None
    checksum, data = content[:32], content[32:]
    return data if checksum == _checksum(path, data) else None


def _save(path: Path, data: bytes) -> None:
    with suppress(OSError):  # Without a cache the next process only does the work again.
        write_bytes(path, _checksum(path, data) + data)


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


_PACKAGE = SOURCE_ROOT / "paritylab"
_AS_IMPORTED = {path: _stamp(path) for path in _PACKAGE.rglob("*.py")}


def _is_as_imported(paths: Iterable[Path]) -> bool:
    return all(_AS_IMPORTED.get(path) == _stamp(path) for path in paths)


@cache
def _package_hash() -> str | None:
    """Hash the text of the whole package, or return None if a file was edited since the import."""
    hashed = hashlib.sha256()
    with suppress(OSError):
        for path in sorted(map(str, _AS_IMPORTED)):
            with open(path, "rb") as file:
                hashed.update(f"\0{path.removeprefix(str(_PACKAGE))}\0".encode() + file.read())
        if _is_as_imported(_AS_IMPORTED):
            return hashed.hexdigest()[:32]
    return None


@cache
def _digest(module: str) -> str | None:
    """Return the digest of a module's code, or None if a file was edited since the import.

    Finding it means parsing the code, so it is noted for other processes with the same text.
    """
    folder, package = cache_folder(), _package_hash()
    note = folder.with_name("digests") / package / module if folder and package else None
    if noted := _verified(note):
        return noted.decode()
    if not _is_as_imported(_PACKAGE / name for name in code_files(module)):
        return None
    digest = code_digest(module)
    if note:
        _save(note, digest.encode())
    return digest


class _DigestCache(caching.NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._module, self._name = function.__module__, function.__qualname__
        self.claims = ExitStack()

    def _path(self, signature: Any, target: Any) -> Path | None:
        folder = cache_folder()
        digest = _digest(self._module)
        versions = numba.__version__, np.__version__, sys.version, numba.config.BOUNDSCHECK
        key = short_hash(repr((digest, str(signature), target.magic_tuple(), versions)))
        return folder / f"{self._module}.{self._name}-{key}" if folder and digest else None

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        LOADED.append(self._name)
        target_context.refresh()
        path = self._path(sig, target_context.codegen())
        data = _verified(path)
        if data is None:
            for listener in ON_COMPILING:
                listener()
            if path is not None:
                self.claims.enter_context(claimed(path))
                data = _verified(path)  # Another process may have compiled it meanwhile.
        if data is None:
            return None
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(data))

    def save_overload(self, sig: Any, cres: Any) -> None:
        path = self._path(sig, cres.codegen)
        if path is not None and not cres.library.has_dynamic_globals:
            _save(path, serialize.dumps(cres._reduce()))


# Kernels are given all their arrays and make none, so no code need count references to them.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_HELPER_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": HelperCompiler}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls. The result is cached, and releases the GIL."""
    dispatcher = numba.njit(nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)(function)
    dispatcher._cache = stored = _DigestCache(function)
    load_or_compile = dispatcher.compile

    def compile_and_release(signature: Any) -> Any:
        with compiler_lock.global_compiler_lock, stored.claims:
            return load_or_compile(signature)

    dispatcher.compile = compile_and_release
    return dispatcher


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that only kernels call, and inline it into them."""
    return numba.njit(forceinline=True, **_HELPER_OPTIONS)(function)


def rare(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that kernels call off their hot path, without inlining it."""
    return numba.njit(**_HELPER_OPTIONS)(function)
