"""The public way to anneal."""

from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.annealing.on_chips import OnChip, Request
from paritylab.annealing.runs import Anneal
from paritylab.annealing.schedules import Curves, given_schedule
from paritylab.encodings.layout import Layout
from paritylab.encodings.readouts import Readouts
from paritylab.kernels.bits import unpack
from paritylab.problems.problem import Problem, checked_problem
from paritylab.support.checks import fits_in_memory
from paritylab.support.errors import InputError
from paritylab.support.printing import counted


class Annealed(Readouts):
    """The readouts of an anneal. For a minor embedding, its layout's labels are the chip's qubits.

    >>> pl.anneal(pl.Problem.random(4), "linear", "thermal", reads=10, encoding="qac")
    <Annealed: 10 reads of 12 spins, thermal, in the encoding qac>
    """

    def __init__(self, run: Anneal, words: np.ndarray) -> None:
        super().__init__(run.encoding)
        self._run, self._words = run, words

    def spins(self) -> np.ndarray:
        """int8 ±1, (reads, N)."""
        return unpack(self._words, self.encoding.size)

    @property
    def chain_break_fraction(self) -> np.ndarray | None:
        """The share of broken chains in each read, (reads,), or None without a minor embedding."""
        chip = self.encoding
        return chip.broken(self._words).mean(axis=1) if isinstance(chip, OnChip) else None

    @property
    def chain_break_rates(self) -> dict[Hashable, float] | None:
        """For each chain, the share of reads in which it broke, or None without an embedding."""
        if not (breaks := self._run.chain_breaks):
            return None
        return dict(zip(breaks.names, (breaks.counts / breaks.reads).tolist(), strict=True))

    @property
    def embedding(self) -> dict[Hashable, list[int]] | None:
        """Each spin's chain of qubits as Ocean writes it, or None without a minor embedding."""
        return self.encoding.chains if isinstance(self.encoding, OnChip) else None

    @property
    def chip_size(self) -> int | None:
        """That of the chip whose qubits the ``embedding`` numbers."""
        return self.encoding.embedding.chip_size if isinstance(self.encoding, OnChip) else None

    def probabilities(self) -> np.ndarray:
        """After the exact method, (2^N,). Bit k of a state's index is set where spin k is −1."""
        if self._run.probabilities is None:
            raise InputError(
                f"only the method exact gives probabilities, and {self._run.method} does not"
            )
        return self._run.probabilities.copy()

    def __len__(self) -> int:
        return len(self._words)

    def __repr__(self) -> str:
        run = self._run
        reads, spins = counted(run.reads, "read"), counted(run.encoding.size, "spin")
        breaks = f"; {run.chain_breaks}" if run.chain_breaks else ""
        how = f"{run.method}, in the encoding {run.encoding_name}"
        return f"<Annealed: {reads} of {spins}, {how}{breaks}>"


def anneal(
    problem: Problem,
    schedule: Curves | str,
    method: str = "path-integral",
    *,
    beta: float | None = None,
    sweeps: int | None = None,
    time: float | None = None,
    tolerance: float | None = None,
    reads: int = 100,
    seed: int = 0,
    threads: int = 1,
    encoding: str | Layout = "parity",
    replicas: int | None = None,
    penalty: str | None = None,
    chip_size: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    rescale: bool = False,
    chain_strength: float | str | None = None,
    initial_states: ArrayLike | Mapping[Any, int] | None = None,
    embedding: Request | Path | None = None,
    chip: str | None = None,
    hardware_ranges: bool = False,
) -> Annealed:
    """Anneal under H(s) = −A(s) Σ σˣ + B(s) H_loc + C(s) H_pen, and measure every spin.

    "thermal" and "path-integral" sample exp(−βH), at one point of s for each of the ``sweeps``
    (1000), with ``beta`` (1); "thermal" ignores A. "rotor" does so for classical rotors, which is
    spin-vector Monte Carlo. "exact" solves the Schrödinger equation over the ``time``,
    to within the ``tolerance`` (1e-4).

    ``encoding`` is "parity", a Layout, "derived" or "grid", "none", "qac" with its ``replicas``
    (3) and ``penalty`` ("star" or "chain"), or "chimera", "pegasus" or "zephyr" with a
    ``chip_size``. Their ``embedding`` is that of a "clique", the "sparse" one of the problem's own
    graph, or Ocean's dictionary of chains, in memory or in a file. Higher terms are first reduced
    to pairs. With a ``chip``, the pair form of any other encoding goes into chains on it. In both
    cases the embedding is "sparse" unless it is given.

    ``rescale`` divides the problem by its strongest coefficient, as an annealer does.
    ``hardware_ranges`` scales all physical terms, chains and checks too, until they just fit a
    device's ranges: fields within ±4, and couplings from −2 to 1. A
    ``chain_strength`` is the coupling within chains, in the problem's units as in Ocean, whose
    default rule is "auto". ``initial_states`` are the physical spins, (N,) or (reads, N), from
    which a reverse anneal starts. As in Ocean, a state may also be a dictionary with a value for
    each of the problem's variables, or with a spin for each qubit.

    A read depends on the seed and on its own index, and not on ``threads`` or ``reads``.
    ``progress`` is called with the work done and its total. docs/annealing.md has the details.

    >>> problem = pl.Problem([[0, 1, 1], [1, 0, -1], [1, -1, 0]])
    >>> shots = pl.anneal(problem, "linear", "exact", time=30, reads=10)
    >>> pl.decode(shots, "nearest")
    <Decoded: 10 of 10 valid, from 3 physical to 3 logical spins, the first +-->
    """
    # The readers of files stand above this package, so the reader is loaded by its name.
    request = resolve_name("paritylab.io.embeddings:given_request")(embedding)
    run = Anneal.checked(
        checked_problem(problem),
        given_schedule(schedule),
        method,
        encoding,
        reads,
        seed,
        threads,
        rescale,
        hardware_ranges,
        beta=beta,
        sweeps=sweeps,
        time=time,
        tolerance=tolerance,
        replicas=replicas,
        penalty=penalty,
        chip_size=chip_size,
        chain_strength=chain_strength,
        embedding=request,
        chip=chip,
    )
    if initial_states is not None:
        run.start_from(initial_states)
    cure = "the command `paritylab anneal` streams any number to a file"
    fits_in_memory("the reads", run.reads * (run.encoding.size + 16), cure)
    return Annealed(run, np.concatenate(list(run.pieces(progress))))
