"""Progress on standard error: a bar on a terminal, and elsewhere a line now and then."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

from paritylab.support.printing import duration

Report = Callable[[int, int], None]
# In seconds. Each wait is twice the one before, so a log of days stays short.
_FIRST_WAIT, _LONGEST_WAIT = 3, 3600


def progress_bar(unit: str) -> tqdm:
    """Make a bar that appears only on a terminal, and only after a second."""
    return tqdm(unit=f" {unit}", unit_scale=True, disable=None, delay=1, leave=False)


class ProgressLines:
    """Occasional lines of progress, for output that is not a terminal.

    The rate is measured from the first report on, which leaves out the time to compile kernels. If
    the count starts afresh, as in an exact anneal with finer steps, so does the timing.
    """

    def __init__(self, doing: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._doing = doing
        self._clock = clock
        self._wait = _FIRST_WAIT
        self._due = float("inf")
        self._start = self._done_at_start = self._done = self._total = 0.0

    def __call__(self, done: int, total: int) -> None:
        now = self._clock()
        if total != self._total or done < self._done:
            self._start = now
            self._done_at_start = done
            self._due = min(self._due, now + self._wait)
        self._done = done
        self._total = total
        if now >= self._due and self._done_at_start < done < total:
            left = (now - self._start) * (total - done) / (done - self._done_at_start)
            share = f"{100 * done // total}% done"
            print(
                f"{self._doing}: {share}, about {duration(left)} to go", file=sys.stderr, flush=True
            )
            self._wait = min(2 * self._wait, _LONGEST_WAIT)
            self._due = now + self._wait


@contextmanager
def progress(doing: str, unit: str) -> Iterator[Report]:
    """Yield a function to pass as the argument ``progress`` of the library's long calls."""
    with progress_bar(unit) as bar:

        def move(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield ProgressLines(doing) if bar.disable else move
