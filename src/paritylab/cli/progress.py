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
    """Only on a terminal, and only once work has taken a second."""
    return tqdm(unit=f" {unit}", unit_scale=True, disable=None, delay=1, leave=False)


class ProgressLines:
    """The rate is taken from the first report on, which leaves out the time to compile kernels.

    Work whose count starts afresh, as an exact anneal does with finer steps, is timed afresh.
    """

    def __init__(self, doing: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._doing, self._clock = doing, clock
        self._wait, self._due = _FIRST_WAIT, float("inf")
        self._start = self._done_at_start = self._done = self._total = 0.0

    def __call__(self, done: int, total: int) -> None:
        now = self._clock()
        if total != self._total or done < self._done:
            self._start, self._done_at_start = now, done
            self._due = min(self._due, now + self._wait)
        self._done, self._total = done, total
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
    """A ``progress`` argument for the library's long calls."""
    with progress_bar(unit) as bar:

        def move(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield ProgressLines(doing) if bar.disable else move
