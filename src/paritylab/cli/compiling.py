"""Start the compiler quickly, stop it safely, and tell the user why a first run waits."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from types import FrameType

from paritylab.support.atomic import discard_unfinished

COMPILING = "Compiling kernels for this machine. Later runs reuse them."
_INTERRUPTIONS: list[int] = []


def _interrupt(number: int, frame: FrameType | None) -> None:
    """LLVM calls back into Python, where an exception would be lost. So Ctrl-C waits for it."""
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
    """A library that is interrupted may raise anything, and that still is an interruption."""
    try:
        yield
    except Exception:
        if not _INTERRUPTIONS:
            raise
        sys.exit(130)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def start_numba() -> None:
    """Numba loads SciPy's linear algebra if it finds it, only to speed up ``np.correlate``.

    That takes a fifth of a short command's time, so it is hidden while Numba looks.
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


@cache
def say_compiling() -> None:
    """Once in a process."""
    print(COMPILING, file=sys.stderr, flush=True)
