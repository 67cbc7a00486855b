"""Run a Monte Carlo annealer over many reads, in pieces of bounded size."""

from collections.abc import Callable, Iterator
from threading import Event, Lock

import numpy as np

from paritylab.annealing.sweeps import Annealer, Group
from paritylab.kernels.bits import pack, word_count
from paritylab.kernels.chance import LANES
from paritylab.kernels.threads import in_slices

Progress = Callable[[int, int], object]
_WORDS_AT_ONCE = 1 << 17


class _StoppedError(Exception):
    """Another thread has failed, or the user has interrupted."""


def annealed_reads(
    annealer: Annealer,
    name: str,
    reads: int,
    threads: int,
    progress: Progress | None,
    initial: np.ndarray | None = None,
) -> Iterator[np.ndarray]:
    """Packed readouts, in order. ``name`` seeds them. ``progress`` counts the groups' sweeps.

    The reads start in random states, or in the ``initial`` ones, (reads, N).
    """
    size, lock, stopped = annealer.course.hamiltonian.size, Lock(), Event()
    done, total = 0, -(-reads // LANES) * annealer.course.sweeps

    def tick(sweeps: int) -> None:
        nonlocal done
        if stopped.is_set():
            raise _StoppedError
        with lock:
            done += sweeps
            if progress:
                progress(done, total)

    # A multiple of every CPU's lanes, so that stored files are cut alike everywhere.
    at_once = 64 * max(1, _WORDS_AT_ONCE // (64 * word_count(size)))
    for first in range(0, reads, at_once):
        words = np.empty((min(at_once, reads - first), word_count(size)), np.uint64)

        def work(part: slice, first: int = first, words: np.ndarray = words) -> None:
            group = Group.start(name, first + part.start, size)
            if initial is not None:
                group.set_spins(initial[first + part.start : first + part.stop])
            annealer.run(group, tick)
            words[part] = pack(group.spins()[: part.stop - part.start])

        in_slices(work, len(words), LANES, threads, on_leaving=stopped.set)
        stopped.clear()
        yield words
