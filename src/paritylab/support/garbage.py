"""Keep Python's garbage collector from taking a third of a short process's time."""

import atexit
import gc


def collect_rarely() -> None:
    """Raise the collector's threshold, and skip the collection at exit.

    Importing the libraries makes a million objects that live to the end, and the collector would
    walk them many times. Arrays are not affected, since they are freed with their last reference.
    """
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def collect_now() -> None:
    """Collect garbage between a worker's jobs, and exempt the survivors from later collections."""
    gc.collect()
    gc.freeze()
