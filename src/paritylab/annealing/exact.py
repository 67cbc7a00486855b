"""The method "exact": solve the Schrödinger equation, and measure the final state."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from paritylab.annealing.method import AnnealingMethod, AnnealTask
from paritylab.annealing.schroedinger import Evolution
from paritylab.kernels.bits import pack
from paritylab.support.checks import weight
from paritylab.support.errors import InputError
from paritylab.support.seeds import generator_for

_READS_AT_ONCE = 1 << 17


def _measured(sums: np.ndarray, draws: np.ndarray) -> np.ndarray:
    """Turn uniform draws into packed states, given the running sums of their probabilities."""
    return np.searchsorted(sums[:-1], draws * sums[-1], "right").astype(np.uint64)[:, None]


def _from_each_start(
    task: AnnealTask, evolution: Evolution, starts: np.ndarray, draws: np.ndarray
) -> np.ndarray:
    """Evolve each different start once. The task gets the probabilities of their mixture."""
    words = np.empty((task.reads, 1), np.uint64)
    different = np.unique(starts).tolist()
    task.probabilities = np.zeros(1 << evolution.qubits)
    for done, start in enumerate(different, 1):
        law = evolution.probabilities(task.options["tolerance"], None, start)
        rows = starts == start
        words[rows] = _measured(law.cumsum(), draws[rows])
        task.probabilities += rows.mean() * law
        if task.progress:
            task.progress(done, len(different))
    return words


class ExactMethod(AnnealingMethod):
    name = "exact"
    can_start_at_random = False
    description = "the Schrödinger equation, for up to 30 qubits"
    defaults: Mapping[str, Any] = {"time": None, "tolerance": 1e-4}

    def checked(self, options: Mapping[str, Any]) -> dict[str, Any]:
        if options["time"] is None:
            raise InputError(
                "the method exact needs the anneal's time; give one, as with --time 10"
            )
        if not 1e-10 <= weight("tolerance", options["tolerance"]) <= 0.1:
            raise InputError("tolerance must be from 1e-10 to 0.1")
        return {"time": weight("time", options["time"])}

    def pieces(self, task: AnnealTask) -> Iterator[np.ndarray]:
        time = task.options["time"]
        initial = task.initial_states
        evolution = Evolution(task.hamiltonian, task.schedule, time, task.threads)
        generator = generator_for(task.seed, self.seed_name(task, time))
        if initial is not None and initial.strides[0]:  # Each read has a state of its own.
            draws = generator.random(task.reads)
            yield _from_each_start(task, evolution, pack(initial)[:, 0], draws)
            return
        start = None if initial is None else int(pack(initial[:1])[0, 0])
        tolerance = task.options["tolerance"]
        task.probabilities = evolution.probabilities(tolerance, task.progress, start)
        del evolution
        sums = task.probabilities.cumsum()
        for first in range(0, task.reads, _READS_AT_ONCE):
            yield _measured(sums, generator.random(min(_READS_AT_ONCE, task.reads - first)))


exact = ExactMethod()
