"""One anneal with its options checked, ready to give its readouts piece by piece."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from paritylab.annealing.named_encodings import ENCODINGS, on_layout
from paritylab.annealing.path_integral import PathIntegral
from paritylab.annealing.reads import Progress, annealed_reads
from paritylab.annealing.schedules import Curves
from paritylab.annealing.schroedinger import Evolution
from paritylab.annealing.sweeps import Course
from paritylab.annealing.thermal import Thermal
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.problems.problem import Problem
from paritylab.support.checks import keyword_defaults, one_of, weight, whole
from paritylab.support.errors import InputError
from paritylab.support.seeds import generator_for

# The options that each method takes, with their defaults.
_MONTE_CARLO = {"beta": 1.0, "sweeps": 1000}
METHODS: dict[str, dict[str, Any]] = {
    "thermal": _MONTE_CARLO,
    "path-integral": _MONTE_CARLO,
    "exact": {"time": None, "tolerance": 1e-4},
}
_READS_AT_ONCE = 1 << 17


@dataclass
class Anneal:
    """``options`` holds every one that the method and the encoding take."""

    encoding: Encoding
    encoding_name: str
    schedule: Curves
    method: str
    options: dict[str, Any]
    reads: int
    seed: int
    threads: int
    probabilities: np.ndarray | None = None  # The exact method leaves them here.

    @classmethod
    def checked(
        cls,
        problem: Problem,
        schedule: Curves,
        method: str,
        encoding: str | Layout,
        reads: int,
        seed: int,
        threads: int,
        **given: Any,
    ) -> "Anneal":
        """Options that are None count as not given."""
        method = one_of("method", str(method).replace("_", "-"), METHODS)
        if isinstance(encoding, Layout):
            name, encode = "layout", partial(on_layout, encoding)
        else:
            name = one_of("encoding", encoding, ENCODINGS)
            encode = partial(ENCODINGS[name])
        encodings_own = keyword_defaults(encode)
        options = METHODS[method] | encodings_own
        for option, value in given.items():
            if value is not None and option not in options:
                is_methods = any(option in own for own in METHODS.values())
                owner = f"the method {method}" if is_methods else f"the encoding {name}"
                known = METHODS[method] if is_methods else encodings_own
                raise InputError(
                    f"{owner} has no option {option}; its options: {', '.join(known) or 'none'}"
                )
        options |= {option: value for option, value in given.items() if value is not None}
        if method != "exact":
            options["beta"] = weight("beta", options["beta"])
            options["sweeps"] = whole("sweeps", options["sweeps"], 1, 10**12)
        elif options["time"] is None:
            raise InputError("the method exact needs the anneal's time; give one, such as 10")
        elif not 1e-10 <= weight("tolerance", options["tolerance"]) <= 0.1:
            raise InputError("tolerance must be from 1e-10 to 0.1")
        else:
            options["time"] = weight("time", options["time"])
        counts = (
            whole("reads", reads, 1, 10**12),
            whole("seed", seed, 0),
            whole("threads", threads, 1),
        )
        encoded = encode(problem, **{option: options[option] for option in encodings_own})
        return cls(encoded, name, schedule, method, options, *counts)

    def pieces(self, progress: Progress | None = None) -> Iterator[np.ndarray]:
        """Packed readouts. Each depends on its own index, and not on how many there are."""
        if self.method == "exact":
            return self._measurements(progress)
        beta, sweeps = self.options["beta"], self.options["sweeps"]
        course = Course(self.encoding.hamiltonian, self.schedule, beta, sweeps)
        annealer = Thermal(course) if self.method == "thermal" else PathIntegral(course)
        return annealed_reads(
            annealer, self._name(beta, sweeps), self.reads, self.threads, progress
        )

    def _name(self, *parameters: float) -> str:
        schedule = self.schedule
        if self.method == "thermal":  # It ignores A, and so do its seeds.
            schedule = Curves(0 * schedule.A, schedule.B, schedule.C, s=schedule.s)
        terms = self.encoding.hamiltonian.digest
        return f"{self.seed} {self.method} {terms} {schedule.digest} {parameters!r}"

    def _measurements(self, progress: Progress | None) -> Iterator[np.ndarray]:
        time = self.options["time"]
        evolution = Evolution(self.encoding.hamiltonian, self.schedule, time, self.threads)
        self.probabilities = evolution.probabilities(self.options["tolerance"], progress)
        del evolution
        sums, generator = self.probabilities.cumsum(), generator_for(self.seed, self._name(time))
        for first in range(0, self.reads, _READS_AT_ONCE):
            draws = generator.random(min(_READS_AT_ONCE, self.reads - first)) * sums[-1]
            yield np.searchsorted(sums[:-1], draws, "right").astype(np.uint64)[:, None]
