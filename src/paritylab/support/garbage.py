"""Keep Python's garbage collector from taking a third of a short process's time."""

import atexit
import gc


def collect_rarely() -> None:
    """Importing the libraries makes a million objects that live to the end.

    The collector would walk them many times as they are made, and again at exit. Arrays are not
    affected, since they are freed as their last reference goes.
    """
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def collect_now() -> None:
    """Between a worker's jobs. What survives is not looked at again."""
    gc.collect()
    gc.freeze()
