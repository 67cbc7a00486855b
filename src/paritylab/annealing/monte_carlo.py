"""The Monte Carlo methods of annealing, which run many reads in pieces of bounded size."""

from collections.abc import Callable, Iterator, Mapping
from threading import Event, Lock
from typing import Any

import numpy as np

from paritylab.annealing.method import AnnealingMethod, AnnealTask, Progress
from paritylab.annealing.sweeps import Annealer, Course, Group
from paritylab.kernels.bits import pack, word_count
from paritylab.kernels.threads import in_slices
from paritylab.kernels.vector_random import LANES
from paritylab.support.checks import weight, whole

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
    """Yield packed readouts in order.

    ``name`` seeds them, and ``progress`` counts sweeps.

    The reads start in random states, or in the ``initial`` states with shape (reads, N).
    """
    size = annealer.course.hamiltonian.size
    lock = Lock()
    stopped = Event()
    done = 0
    total = -(-reads // LANES) * annealer.course.sweeps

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


class MonteCarloMethod(AnnealingMethod):
    """A method that sweeps over the spins."""

    defaults: Mapping[str, Any] = {"beta": 1.0, "sweeps": 1000}

    def __init__(
        self,
        name: str,
        description: str,
        annealer: Callable[[Course], Annealer],
        has_driver: bool = True,
    ) -> None:
        self.name = name
        self.description = description
        self.annealer = annealer
        self.has_driver = has_driver

    def checked(self, options: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "beta": weight("beta", options["beta"]),
            "sweeps": whole("sweeps", options["sweeps"], 1, 10**12),
        }

    def pieces(self, task: AnnealTask) -> Iterator[np.ndarray]:
        beta, sweeps = task.options["beta"], task.options["sweeps"]
        annealer = self.annealer(Course(task.hamiltonian, task.schedule, beta, sweeps))
        name = self.seed_name(task, beta, sweeps)
        return annealed_reads(
            annealer, name, task.reads, task.threads, task.progress, task.initial_states
        )
