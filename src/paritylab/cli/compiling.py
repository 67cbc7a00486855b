"""Tell the user why a first run waits."""

import sys
from functools import cache

COMPILING = "Compiling kernels for this machine. Later runs reuse them."


@cache
def say_compiling() -> None:
    """Once in a process."""
    print(COMPILING, file=sys.stderr, flush=True)
