"""Find the folder in which compiled kernels are kept. This module loads no compiler."""

import fcntl
import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

# Each is called before a kernel is compiled. The command line tells the user why it waits.
ON_COMPILING: list[Callable[[], object]] = []
# The kernels that this process has loaded or compiled. A stopwatch can see if one got in between.
LOADED: list[str] = []
_PATIENCE_SECONDS = 60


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


@contextmanager
def claimed(kernel: Path) -> Iterator[None]:
    """Wait while another process compiles a kernel, and then make others wait for this one.

    That only saves work. So the wait has a limit, and a file system without locks does no harm.
    """
    lock = kernel.with_name(f".{kernel.name}.lock")
    with ExitStack() as stack:
        with suppress(OSError):
            file = stack.enter_context(open(lock, "wb"))
            deadline = time.monotonic() + _PATIENCE_SECONDS
            while time.monotonic() < deadline:
                with suppress(BlockingIOError):
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.05)
        try:
            yield
        finally:
            with suppress(OSError):
                lock.unlink()


def is_empty() -> bool:
    folder = cache_folder()
    return folder is None or not any(folder.iterdir())
