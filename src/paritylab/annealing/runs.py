"""One anneal with its options checked, ready to give its readouts piece by piece."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from paritylab.annealing.advice import ChainBreaks, check_scale, warn
from paritylab.annealing.monte_carlo import ANNEALERS
from paritylab.annealing.named_encodings import ENCODINGS, on_layout
from paritylab.annealing.named_states import spins_of_states
from paritylab.annealing.on_chips import OnChip, chain_strength, on_chip, usual_strength
from paritylab.annealing.ranges import range_divisor
from paritylab.annealing.reads import Progress, annealed_reads
from paritylab.annealing.schedules import Curves
from paritylab.annealing.schroedinger import Evolution
from paritylab.annealing.sweeps import Course
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.pair_form import pair_form
from paritylab.encodings.reduction import in_pairs
from paritylab.kernels.bits import pack
from paritylab.placing.chips import CHIPS
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import divided, strongest
from paritylab.support.checks import keyword_defaults, one_of, spin_array, weight, whole
from paritylab.support.errors import InputError
from paritylab.support.seeds import generator_for

# The options that each method takes, with their defaults.
METHODS: dict[str, dict[str, Any]] = {
    **{method: {"beta": 1.0, "sweeps": 1000} for method in ANNEALERS},
    "exact": {"time": None, "tolerance": 1e-4},
}
# Those that any encoding gains when it goes onto a chip.
_ON_A_CHIP = {"chip": None, "chip_size": None, "embedding": "sparse", "chain_strength": "auto"}
_READS_AT_ONCE = 1 << 17
_FIRM_BOND = 12  # What a broken bond should cost, in units of the temperature.


def _without_driver(schedule: Curves) -> Curves:
    """The thermal method ignores A, and so do its seeds."""
    return Curves(0 * schedule.A, schedule.B, schedule.C, s=schedule.s)


def _checked_options(
    method: str, encoding: str, encodings_own: dict[str, Any], given: dict[str, Any]
) -> dict[str, Any]:
    """Every option that the method and the encoding take. Those that are None are not given."""
    options = METHODS[method] | encodings_own
    for option, value in given.items():
        if value is not None and option not in options:
            is_methods = any(option in own for own in METHODS.values())
            owner = f"the method {method}" if is_methods else f"the encoding {encoding}"
            known = METHODS[method] if is_methods else encodings_own
            cure = f"its options: {', '.join(known) or 'none'}"
            if option in _ON_A_CHIP and encoding not in CHIPS:
                cure = f"name a chip too, one of {', '.join(CHIPS)}"
            raise InputError(f"{owner} has no option {option}; {cure}")
    options |= {option: value for option, value in given.items() if value is not None}
    if method != "exact":
        options["beta"] = weight("beta", options["beta"])
        options["sweeps"] = whole("sweeps", options["sweeps"], 1, 10**12)
    elif options["time"] is None:
        raise InputError("the method exact needs the anneal's time; give one, as with --time 10")
    elif not 1e-10 <= weight("tolerance", options["tolerance"]) <= 0.1:
        raise InputError("tolerance must be from 1e-10 to 0.1")
    else:
        options["time"] = weight("time", options["time"])
    return options


@dataclass
class Anneal:
    """``options`` holds every one that the method and the encoding take.

    The encoding has the user's problem, and its Hamiltonian is that problem over the ``divisor``.
    """

    encoding: Encoding
    encoding_name: str
    schedule: Curves
    method: str
    options: dict[str, Any]
    reads: int
    seed: int
    threads: int
    divisor: float = 1.0
    initial_states: np.ndarray | None = None  # (reads, N)
    probabilities: np.ndarray | None = None  # The exact method leaves them here,
    chain_breaks: ChainBreaks | None = None  # and a minor embedding these.
    usual_chain_strength: float = 0.0  # That of Ocean's rule, on a chip.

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
        rescale: bool,
        hardware_ranges: bool = False,
        **given: Any,
    ) -> "Anneal":
        method = one_of("method", str(method).replace("_", "-"), METHODS)
        if isinstance(encoding, Layout):
            name, encode = "layout", partial(on_layout, encoding)
        else:
            name = one_of("encoding", encoding, ENCODINGS)
            encode = partial(ENCODINGS[name])
        own, of_chains = keyword_defaults(encode), dict[str, Any]()
        if name in CHIPS:
            of_chains = {"chain_strength": None}
        elif given.get("chip") is not None:
            of_chains, given["chip"] = _ON_A_CHIP, one_of("chip", given["chip"], CHIPS)
        options = _checked_options(method, name, own | of_chains, given)
        counts = (
            whole("reads", reads, 1, 10**12),
            whole("seed", seed, 0),
            whole("threads", threads, 1),
        )
        divisor = strongest(problem) if rescale else 1.0
        held = problem if divisor == 1 else divided(problem, divisor)
        encoded = encode(held, **{option: options[option] for option in own})
        run = cls(encoded, name, schedule, method, options, *counts, divisor)
        if of_chains:
            run._bind_chains(in_pairs(held) if name in CHIPS else pair_form(encoded))
        if held is not problem:
            run.encoding = run.encoding.standing_for(problem)
        if hardware_ranges:
            run._fill_the_ranges()
        felt = _without_driver(run.schedule) if method == "thermal" else run.schedule
        if not rescale and not hardware_ranges:
            check_scale(problem, felt, options.get("beta"), options.get("time"))
        return run

    def _bind_chains(self, inner: Encoding) -> None:
        """The chains of a problem follow C. Those of a pair form follow B, as its checks have C."""
        options = self.options
        self.usual_chain_strength = self.divisor * usual_strength(inner, self.schedule)
        if options["chain_strength"] is None:
            return
        strength = chain_strength(options["chain_strength"], self.usual_chain_strength)
        options["chain_strength"], coupling = strength, strength / self.divisor
        if "chip" in options:
            chip, size, request = options["chip"], options["chip_size"], options["embedding"]
            self.encoding = on_chip(inner, chip, size, request, coupling)
        else:  # A broken bond costs twice its coupling.
            self.schedule = self.schedule.with_penalty(2 * coupling)

    def _fill_the_ranges(self) -> None:
        """B and C are scaled together, so that the terms just fit where those are largest."""
        schedule = self.schedule
        B, C = (float(np.abs(curve).max()) for curve in (schedule.B, schedule.C))
        factor = 1 / range_divisor(self.encoding.hamiltonian, C / (B or 1))
        self.schedule = Curves(schedule.A, factor * schedule.B, factor * schedule.C, s=schedule.s)

    def start_from(self, states: Any) -> None:
        """Take one state for all reads, or one for each: physical spins, or dictionaries."""
        states = spins_of_states(states, self.encoding)
        spins, size = spin_array("initial_states", states), self.encoding.size
        if spins.shape[-1] == self.encoding.layout.size < size:
            raise InputError(
                f"the initial states lack the chains of the ancillas; give all {size} qubits, as "
                "spins() of an anneal has them"
            )
        if spins.shape[-1] != size or spins.ndim > 2:
            raise InputError(
                f"initial_states must be physical spins, of shape ({size},) or (reads, {size}), "
                f"and not {spins.shape}; for a logical state, give its layout's encode(Z)"
            )
        if spins.ndim == 2 and len(spins) not in (1, self.reads):
            raise InputError(
                f"there are {len(spins):,} initial states for {self.reads:,} reads; give one "
                f"state, or pass reads={len(spins)} or --reads {len(spins)}"
            )
        self.initial_states = np.broadcast_to(spins, (self.reads, size))

    def pieces(self, progress: Progress | None = None) -> Iterator[np.ndarray]:
        """Packed readouts. Each depends on its own index, and not on how many there are."""
        self._check_start()
        pieces = (self._measurements if self.method == "exact" else self._sweeps)(progress)
        if isinstance(self.encoding, OnChip):
            return self._with_breaks_counted(self.encoding, pieces)
        return pieces

    def _check_start(self) -> None:
        if self.initial_states is not None or self.schedule.A[0] > 0:
            return
        cure = "give the state to start from, with initial_states or --initial-states"
        if self.method == "exact":
            raise InputError(f"the schedule starts at A = 0, where no driver sets a state; {cure}")
        if self.method != "thermal" and self.schedule.A.any():
            warn(f"this is a reverse anneal, and it starts from random states; {cure}")

    def _sweeps(self, progress: Progress | None) -> Iterator[np.ndarray]:
        beta, sweeps = self.options["beta"], self.options["sweeps"]
        course = Course(self.encoding.hamiltonian, self.schedule, beta, sweeps)
        annealer, name = ANNEALERS[self.method](course), self._name(beta, sweeps)
        return annealed_reads(
            annealer, name, self.reads, self.threads, progress, self.initial_states
        )

    def _with_breaks_counted(
        self, chip: OnChip, pieces: Iterator[np.ndarray]
    ) -> Iterator[np.ndarray]:
        self.chain_breaks = ChainBreaks(chip.names)
        for words in pieces:
            self.chain_breaks.add(chip.broken(words))
            yield words
        B, C = (np.abs(curve).max() for curve in (self.schedule.B, self.schedule.C))
        # At least twice the present strength, and enough to withstand the final temperature.
        against_heat = _FIRM_BOND / (self.options.get("beta") or np.inf)
        bond = (
            2 * B * self.options["chain_strength"] / self.divisor if "chip" in self.options else C
        )
        wanted = self.divisor * max(2 * bond, against_heat) / (2 * B or 1)
        self.chain_breaks.warn_of_many(wanted, self.usual_chain_strength)

    def _name(self, *parameters: float) -> str:
        schedule = _without_driver(self.schedule) if self.method == "thermal" else self.schedule
        terms = self.encoding.hamiltonian.digest
        return f"{self.seed} {self.method} {terms} {schedule.digest} {parameters!r}"

    def _measurements(self, progress: Progress | None) -> Iterator[np.ndarray]:
        time, tolerance = self.options["time"], self.options["tolerance"]
        evolution = Evolution(self.encoding.hamiltonian, self.schedule, time, self.threads)
        generator, initial = generator_for(self.seed, self._name(time)), self.initial_states
        if initial is not None and initial.strides[0]:  # Each read has a state of its own.
            yield self._from_each(evolution, pack(initial)[:, 0], generator, progress)
            return
        start = None if initial is None else int(pack(initial[:1])[0, 0])
        self.probabilities = evolution.probabilities(tolerance, progress, start)
        del evolution
        sums = self.probabilities.cumsum()
        for first in range(0, self.reads, _READS_AT_ONCE):
            yield _measured(sums, generator.random(min(_READS_AT_ONCE, self.reads - first)))

    def _from_each(
        self,
        evolution: Evolution,
        starts: np.ndarray,
        generator: np.random.Generator,
        progress: Progress | None,
    ) -> np.ndarray:
        """One evolution for each different start. The probabilities are those of their mixture."""
        draws, words = generator.random(self.reads), np.empty((self.reads, 1), np.uint64)
        different, mixture = np.unique(starts).tolist(), np.zeros(1 << evolution.qubits)
        for done, start in enumerate(different, 1):
            law, rows = (
                evolution.probabilities(self.options["tolerance"], None, start),
                starts == start,
            )
            words[rows] = _measured(law.cumsum(), draws[rows])
            mixture += rows.mean() * law
            if progress:
                progress(done, len(different))
        self.probabilities = mixture
        return words


def _measured(sums: np.ndarray, draws: np.ndarray) -> np.ndarray:
    return np.searchsorted(sums[:-1], draws * sums[-1], "right").astype(np.uint64)[:, None]
