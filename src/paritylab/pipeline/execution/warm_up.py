"""Make a process ready to run jobs."""

import os
from collections.abc import Callable

from paritylab.support.garbage import collect_rarely

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")


def warm_up() -> Callable[[str, bytes], str]:
    """Load the libraries, each for one thread, and return the function that runs a job."""
    os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))
    collect_rarely()
    from paritylab.pipeline.execution.runner import run

    return run
