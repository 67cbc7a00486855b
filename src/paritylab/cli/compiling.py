"""Start the compiler quickly, and tell the user why a first run waits."""

import sys
from functools import cache

COMPILING = "Compiling kernels for this machine. Later runs reuse them."


def start_numba() -> None:
    """Numba loads SciPy's linear algebra if it finds it, only to speed up ``np.correlate``.

    That takes a fifth of a short command's time, so it is hidden while Numba looks.
    """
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
