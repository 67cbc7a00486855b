"""Start the compiler quickly, stop it safely, and tell the user why a first run waits."""

import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from multiprocessing import get_context
from multiprocessing.process import BaseProcess
from types import FrameType

from paritylab.kernels.cache import ON_COMPILING, cache_folder
from paritylab.support.atomic import discard_unfinished

COMPILING = "Compiling kernels for this machine. Later runs reuse them."
_INTERRUPTIONS: list[int] = []


def _interrupt(number: int, frame: FrameType | None) -> None:
    """Handle Ctrl-C. Inside a callback of LLVM an exception would be lost, so retry later."""
    _INTERRUPTIONS.append(number)
    while frame and "llvmlite" not in frame.f_code.co_filename:
        frame = frame.f_back
    if frame is None:
        raise KeyboardInterrupt
    signal.signal(signal.SIGALRM, _interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.01)


def _terminate(number: int, frame: FrameType | None) -> None:
    discard_unfinished()
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


@contextmanager
def interruptions_noted() -> Iterator[None]:
    """After Ctrl-C, treat any exception as the interruption. Libraries may raise anything."""
    try:
        yield
    except Exception:
        if not _INTERRUPTIONS:
            raise
        sys.exit(130)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def start_numba() -> None:
    """Set the signal handlers, and load Numba without SciPy's linear algebra.

    Numba would load that library only to speed up ``np.correlate``, which takes a fifth of a short
    command's time.
    """
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, _terminate)
    if "scipy.linalg" not in sys.modules:
        sys.modules["scipy.linalg"] = None  # type: ignore[assignment]
        try:
            import numba.np.arraymath  # noqa: F401
        finally:
            del sys.modules["scipy.linalg"]


def _rehearse(rank: int, tasks: Sequence[Callable[[], object]]) -> None:
    """Run tasks in a helper process. The command itself will report whatever goes wrong."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    ON_COMPILING.clear()
    os.nice(10 * rank)
    for task in tasks:
        with suppress(Exception):
            task()


@contextmanager
def compiling_ahead(*plans: Sequence[Callable[[], object]]) -> Iterator[None]:
    """If a kernel turns out to need compiling, let other cores compile those that will follow.

    Each plan gets a process, whose tasks matter only for the kernels that they leave in the cache.
    Where cores are short, the earlier plans go first. Only Linux can safely fork a process that has
    loaded our libraries.
    """
    helpers: list[BaseProcess] = []

    @cache
    def start() -> None:
        if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2 or not cache_folder():
            return
        with suppress(OSError), warnings.catch_warnings(action="ignore"):
            for plan in enumerate(plans):
                helper = get_context("fork").Process(target=_rehearse, args=plan, daemon=True)
                helper.start()
                helpers.append(helper)

    ON_COMPILING.append(start)
    try:
        yield
    finally:
        ON_COMPILING.remove(start)
        for helper in helpers:
            helper.kill()
            helper.join()


@cache
def say_compiling() -> None:
    """Tell the user that kernels are being compiled, once in a process."""
    print(COMPILING, file=sys.stderr, flush=True)
