"""Keep Python's garbage collector from taking a third of a short process's time."""

import atexit
import ctypes
import gc


def collect_rarely() -> None:
    """Raise the collector's threshold, and skip the collection at exit.

    Importing the libraries makes a million objects that live to the end, and the collector would
    walk them many times. Arrays are not affected, since they are freed with their last reference.
    """
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def collect_now() -> None:
    """Collect garbage between a worker's jobs, and exempt the survivors from later collections.

    The GNU C library keeps the memory that compiling and drawing have freed, which comes to about
    100 MiB in a default run. ``malloc_trim`` returns that memory to the system.
    """
    gc.collect()
    gc.freeze()
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(ctypes.c_size_t(0))
