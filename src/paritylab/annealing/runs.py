"""Check the options of one anneal, and run it piece by piece."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

import numpy as np

from paritylab.annealing.advice import ChainBreaks, check_scale, warn
from paritylab.annealing.method import AnnealTask, Progress
from paritylab.annealing.named_encodings import ENCODINGS, on_layout
from paritylab.annealing.named_states import spins_of_states
from paritylab.annealing.on_chips import chain_strength, on_chip, usual_strength
from paritylab.annealing.ranges import range_divisor, solver_divisor
from paritylab.annealing.registry import METHODS
from paritylab.annealing.schedules import Curves
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.layout import Layout
from paritylab.encodings.pair_form import pair_form
from paritylab.placing.chips import CHIPS, checked_size
from paritylab.placing.working_graphs import WorkingGraph, working_graph_of
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import divided, strongest
from paritylab.support.checks import keyword_defaults, one_of, spin_array, whole
from paritylab.support.errors import InputError

# The options that any encoding gains when it goes onto a chip.
_ON_A_CHIP = {
    "chip": None,
    "chip_size": None,
    "embedding": "sparse",
    "chain_strength": "auto",
    "working_graph": None,
}
_FIRM_BOND = 12  # What a broken bond should cost, in units of the temperature.


def _checked_options(
    method: str, encoding: str, encodings_own: dict[str, Any], given: dict[str, Any]
) -> dict[str, Any]:
    """Return every option of the method and the encoding. A given None means the default."""
    options = {**METHODS[method].defaults, **encodings_own}
    for option, value in given.items():
        if value is not None and option not in options:
            is_methods = any(option in other.defaults for other in METHODS.values())
            owner = f"the method {method}" if is_methods else f"the encoding {encoding}"
            known = METHODS[method].defaults if is_methods else encodings_own
            cure = f"its options: {', '.join(known) or 'none'}"
            if option in _ON_A_CHIP and encoding not in CHIPS:
                cure = f"name a chip too, one of {', '.join(CHIPS)}"
            raise InputError(f"{owner} has no option {option}; {cure}")
    options |= {option: value for option, value in given.items() if value is not None}
    return options | METHODS[method].checked(options)


@dataclass
class Anneal:
    """One anneal.

    ``options`` holds every option that its method and its encoding take.

    The encoding has the user's problem, but its Hamiltonian is that problem over the ``divisor``.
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
    probabilities: np.ndarray | None = None  # The exact method sets these when it has run.
    chain_breaks: ChainBreaks | None = None  # A minor embedding sets these when it has run.
    usual_chain_strength: float = 0.0  # The strength that Ocean's rule gives, on a chip.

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
            name = "layout"
            encode = partial(on_layout, encoding)
        else:
            name = one_of("encoding", encoding, ENCODINGS)
            encode = partial(ENCODINGS[name])
        own = keyword_defaults(encode)
        of_chains = dict[str, Any]()
        if name in CHIPS:
            of_chains = {"chain_strength": None}
        elif given.get("chip") is not None:
            of_chains = _ON_A_CHIP
            given["chip"] = one_of("chip", given["chip"], CHIPS)
        options = _checked_options(method, name, own | of_chains, given)
        counts = (
            whole("reads", reads, 1, 10**12),
            whole("seed", seed, 0),
            whole("threads", threads, 1),
        )
        working = None
        if options.get("working_graph") is not None:
            chip = options.get("chip", name)
            size = options["chip_size"] and checked_size(chip, options["chip_size"])
            working = options["working_graph"] = working_graph_of(
                options["working_graph"], chip, size
            )
        divisor = strongest(problem) if rescale else 1.0
        held = problem if divisor == 1 else divided(problem, divisor)
        encoded = encode(held, **{option: options[option] for option in own})
        options.pop("working_graph", None)  # The options go into a file's header.
        run = cls(encoded, name, schedule, method, options, *counts, divisor)
        if of_chains:
            run._bind_chains(encoded.inner or pair_form(encoded), working)
        if held is not problem:
            run.encoding = run.encoding.standing_for(problem)
        if working and working.ranges:
            qubits = cast(Sequence[int], run.encoding.qubit_names)
            run._fill_the_ranges(partial(solver_divisor, qubits=qubits, working=working))
        elif hardware_ranges:
            run._fill_the_ranges(range_divisor)
        elif not rescale:
            felt = METHODS[method].felt(run.schedule)
            check_scale(problem, felt, options.get("beta"), options.get("time"))
        return run

    def _bind_chains(self, inner: Encoding, working: WorkingGraph | None) -> None:
        """Apply the chain strength. A problem's chains follow C, and a pair form's follow B.

        The chains of a pair form cannot follow C, because its checks already do.
        """
        options = self.options
        self.usual_chain_strength = self.divisor * usual_strength(inner, self.schedule)
        if options["chain_strength"] is None:
            return
        strength = chain_strength(options["chain_strength"], self.usual_chain_strength)
        options["chain_strength"] = strength
        coupling = strength / self.divisor
        if "chip" in options:
            chip, size, request = options["chip"], options["chip_size"], options["embedding"]
            self.encoding = on_chip(inner, chip, size, request, coupling, working)
        else:  # A broken bond costs twice its coupling.
            self.schedule = self.schedule.with_penalty(2 * coupling)

    def _fill_the_ranges(self, divisor_of: Callable[[Hamiltonian, float], float]) -> None:
        """Scale B and C together, so that the terms just fit the ranges at their peak."""
        schedule = self.schedule
        B, C = (float(np.abs(curve).max()) for curve in (schedule.B, schedule.C))
        factor = 1 / divisor_of(self.encoding.hamiltonian, C / (B or 1))
        self.schedule = Curves(schedule.A, factor * schedule.B, factor * schedule.C, s=schedule.s)

    def start_from(self, states: Any) -> None:
        """Take one state for all reads, or one for each: physical spins, or dictionaries."""
        states = spins_of_states(states, self.encoding)
        spins = spin_array("initial_states", states)
        size = self.encoding.size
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
        """Yield packed readouts. Each depends on its own index, and not on how many there are."""
        self._check_start()
        task = AnnealTask(
            self.encoding.hamiltonian,
            self.schedule,
            self.options,
            self.reads,
            self.seed,
            self.threads,
            self.initial_states,
            progress,
        )
        return self._recorded(task, METHODS[self.method].pieces(task))

    def _check_start(self) -> None:
        if self.initial_states is not None or self.schedule.A[0] > 0:
            return
        cure = "give the state to start from, with initial_states or --initial-states"
        if not METHODS[self.method].can_start_at_random:
            raise InputError(f"the schedule starts at A = 0, where no driver sets a state; {cure}")
        if METHODS[self.method].has_driver and self.schedule.A.any():
            warn(f"this is a reverse anneal, and it starts from random states; {cure}")

    def _recorded(self, task: AnnealTask, pieces: Iterator[np.ndarray]) -> Iterator[np.ndarray]:
        """Pass the pieces on, and keep the probabilities and the counts of broken chains."""
        chains = self.encoding.chains
        self.chain_breaks = ChainBreaks(list(chains)) if chains else None
        for words in pieces:
            if self.chain_breaks:
                self.chain_breaks.add(self.encoding.broken(words))
            yield words
        self.probabilities = task.probabilities
        if self.chain_breaks:
            self.chain_breaks.warn_of_many(self._firm_strength(), self.usual_chain_strength)

    def _firm_strength(self) -> float:
        """Suggest a chain strength in Ocean's units, for chains that break too often."""
        B, C = (np.abs(curve).max() for curve in (self.schedule.B, self.schedule.C))
        # At least twice the present strength, and enough to withstand the final temperature.
        against_heat = _FIRM_BOND / (self.options.get("beta") or np.inf)
        bond = (
            2 * B * self.options["chain_strength"] / self.divisor if "chip" in self.options else C
        )
        return float(self.divisor * max(2 * bond, against_heat) / (2 * B or 1))
