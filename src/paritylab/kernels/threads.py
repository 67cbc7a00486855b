"""Run a kernel on slices of its work, in as many threads as the caller allows."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor


def in_slices(
    work: Callable[[slice], object],
    count: int,
    size: int,
    threads: int,
    on_leaving: Callable[[], object] | None = None,
) -> None:
    """Call ``work`` on consecutive slices of ``range(count)``, each at most ``size`` long.

    ``on_leaving`` is called before the threads are waited for, and can tell long work to stop.
    """
    slices = [slice(start, min(start + size, count)) for start in range(0, count, size)]
    if threads == 1 or len(slices) <= 1:
        for part in slices:
            work(part)
        return
    pool = ThreadPoolExecutor(threads)
    try:
        list(pool.map(work, slices))
    finally:
        if on_leaving:
            on_leaving()
        pool.shutdown(cancel_futures=True)
