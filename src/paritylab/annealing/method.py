"""What an annealing method is given, and what it must provide."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from paritylab.annealing.schedules import Curves
from paritylab.encodings.hamiltonian import Hamiltonian

# A progress function is called with the work that is done, and with the total work.
Progress = Callable[[int, int], object]


@dataclass
class AnnealTask:
    """The input of a method. A method that knows the final ``probabilities`` leaves them here."""

    hamiltonian: Hamiltonian
    schedule: Curves
    options: Mapping[str, Any]
    reads: int
    seed: int
    threads: int
    initial_states: np.ndarray | None  # (reads, N)
    progress: Progress | None
    probabilities: np.ndarray | None = None


class AnnealingMethod(ABC):
    """A way to simulate an anneal. ``defaults`` holds its options with their default values."""

    name: str
    description: str
    defaults: Mapping[str, Any]
    has_driver = True  # A method without a driver ignores A, also in its seeds.
    can_start_at_random = True

    @abstractmethod
    def checked(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """Check the values of the method's options, and return them."""

    @abstractmethod
    def pieces(self, task: AnnealTask) -> Iterator[np.ndarray]:
        """Yield packed readouts. Each depends on its own index, and not on how many there are."""

    def felt(self, schedule: Curves) -> Curves:
        """Return the schedule without the curves that the method ignores."""
        if self.has_driver:
            return schedule
        return Curves(0 * schedule.A, schedule.B, schedule.C, s=schedule.s)

    def seed_name(self, task: AnnealTask, *parameters: float) -> str:
        """Return the text that seeds the reads. It must never change."""
        digests = f"{task.hamiltonian.digest} {self.felt(task.schedule).digest}"
        return f"{task.seed} {self.name} {digests} {parameters!r}"
