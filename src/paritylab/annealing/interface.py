"""The public function ``anneal`` and its result."""

import textwrap
from collections.abc import Callable, Hashable, Mapping
from copy import deepcopy
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.annealing.on_chips import Request
from paritylab.annealing.registry import methods_in_words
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
    """The readouts of an anneal, as ``anneal`` returns them.

    This is a kind of ``Readouts``, so ``decode`` and ``compare`` accept it directly. On a chip, the
    labels of its layout are the chip's qubit numbers.

    Attributes
    ----------
    problem : Problem
        The problem that was annealed.
    layout : Layout
        The layout of the physical spins.

    Examples
    --------
    >>> pl.anneal(pl.Problem.random(4), "linear", "thermal", reads=10, encoding="qac")
    <Annealed: 10 reads of 12 spins, thermal, in the encoding qac>
    """

    def __init__(self, run: Anneal, words: np.ndarray) -> None:
        super().__init__(run.encoding)
        self._run = run
        self._words = words

    def spins(self) -> np.ndarray:
        """Return the measured spins.

        Returns
        -------
        numpy.ndarray
            The spins as int8 ±1, with shape (reads, N).

        Examples
        --------
        >>> pl.anneal(pl.Problem.random(4), "dwave", "thermal", reads=10).spins().shape
        (10, 6)
        """
        return unpack(self._words, self.encoding.size)

    @property
    def chain_break_fraction(self) -> np.ndarray | None:
        """The share of broken chains in each read, with shape (reads,).

        The value is None if there is no minor embedding.

        Examples
        --------
        >>> shots = pl.anneal(pl.Problem.random(4), "dwave", "thermal", reads=2, encoding="zephyr")
        >>> shots.chain_break_fraction.tolist()
        [0.0, 0.0]
        """
        return self.encoding.broken(self._words).mean(axis=1) if self.encoding.chains else None

    @property
    def chain_break_rates(self) -> dict[Hashable, float] | None:
        """A dictionary that gives, for each chain, the share of reads in which it broke.

        The value is None if there is no minor embedding.

        Examples
        --------
        >>> shots = pl.anneal(pl.Problem.random(3), "dwave", "thermal", reads=2, encoding="zephyr")
        >>> shots.chain_break_rates
        {0: 0.0, 1: 0.0, 2: 0.0}
        """
        if not (breaks := self._run.chain_breaks):
            return None
        return dict(zip(breaks.names, (breaks.counts / breaks.reads).tolist(), strict=True))

    @property
    def embedding(self) -> dict[Hashable, list[int]] | None:
        """A dictionary from each spin to its chain of qubits, in the form that Ocean uses.

        The value is None if there is no minor embedding.

        Examples
        --------
        >>> shots = pl.anneal(pl.Problem.random(3), "dwave", "thermal", reads=2, encoding="zephyr")
        >>> list(shots.embedding)
        [0, 1, 2]
        """
        return deepcopy(self.encoding.chains)

    @property
    def chip_size(self) -> int | None:
        """The size parameter of the chip that ``embedding`` refers to, such as 12 for Zephyr Z12.

        The value is None if there is no minor embedding.

        Examples
        --------
        >>> pl.anneal(pl.Problem.random(3), "dwave", reads=2, encoding="zephyr").chip_size
        1
        """
        return self.encoding.chip_size

    def probabilities(self) -> np.ndarray:
        """Return the probability of every physical state at the end of an exact anneal.

        Returns
        -------
        numpy.ndarray
            The probabilities, with shape (2^N,). Bit k of a state's index is set where spin k is
            −1.

        Raises
        ------
        InputError
            If the method was not "exact".

        Examples
        --------
        >>> pl.anneal(pl.Problem.random(3), "linear", "exact", time=10).probabilities().shape
        (8,)
        """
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
    working_graph: Any = None,
) -> Annealed:
    """Simulate an anneal of an encoded problem, and measure every spin at its end.

    The Hamiltonian is H(s) = −A(s) Σ σˣ + B(s) H_loc + C(s) H_pen, where H_loc holds the problem
    and H_pen counts the violated checks. An option that the method or the encoding does not use
    must be left out.

    Parameters
    ----------
    problem
        The problem to anneal.
    schedule
        A ``Schedule``, or the name "dwave" or "linear".
    method
        The dynamics, "path-integral" by default.
        METHODS
    beta
        The inverse temperature of a Monte Carlo method, in the inverse units of the schedule. The
        default is 1.
    sweeps
        The number of sweeps of a Monte Carlo method, each at one value of s. The default is 1,000.
    time
        The duration of an exact anneal, with ħ = 1. The method "exact" requires it.
    tolerance
        The allowed error in the final state of an exact anneal. The default is 1e-4.
    reads
        The number of independent anneals, 100 by default.
    seed
        The random seed, 0 by default. A read depends on the seed and on its own index, and not on
        ``reads`` or ``threads``.
    threads
        The number of threads, 1 by default.
    encoding
        "parity" for the full triangle, which is the default; a ``Layout``; "derived" or "grid" for
        the problem's own layout; "none"; "qac" for replicas; or "chimera", "pegasus" or "zephyr"
        for a minor embedding of the problem, whose higher terms are first reduced to pairs.
    replicas
        The number of replicas for "qac". The default is 3.
    penalty
        How "qac" ties its replicas: "star", the default, or "chain".
    chip_size
        The size parameter of the chip, such as 12 for Zephyr Z12. By default a clique gets the
        smallest chip that fits, and other embeddings get the largest chip that has been built.
    progress
        A function that is called from time to time with the work done and the total work. By
        default none is called.
    rescale
        If True, the problem is divided by its strongest coefficient. The default is False.
    chain_strength
        The coupling within chains, in the problem's units as in Ocean, or "auto" for Ocean's rule.
        With ``chip`` the default is "auto". Otherwise the chains follow the curve C by default.
    initial_states
        The physical spins from which the anneal starts, with shape (N,) or (reads, N). A state may
        also be a dictionary with a value for each variable or for each qubit. By default Monte
        Carlo starts at random, and "exact" starts in the ground state of the driver.
    embedding
        "clique", "sparse" for an embedding of the problem's own graph, or Ocean's dictionary of
        chains, in memory or in a file. The default is "clique" for a problem of pairs, and "sparse"
        for higher terms or with ``chip``.
    chip
        "chimera", "pegasus" or "zephyr". The encoding is then rewritten with pair terms and
        embedded in that chip. By default no chip is used.
    hardware_ranges
        If True, all physical terms are scaled together until they just fit a device's ranges, which
        are ±4 for fields and −2 to 1 for couplings. The default is False.
    working_graph
        The qubits and couplers of a real chip that work: a networkx graph, a structured sampler, or
        a solver's ``properties``, in memory or in a JSON file. Chains use only those. If the
        solver's ranges are given, the terms are scaled as its ``auto_scale`` would scale them. By
        default the chip is perfect.

    Returns
    -------
    Annealed
        The readouts. Their ``spins()`` have shape (reads, N).

    Raises
    ------
    InputError
        If an option does not belong to the method or the encoding, or the run would not fit in
        memory.

    Warns
    -----
    UserWarning
        If the coefficients are far too weak or too strong for the schedule, or most reads have a
        broken chain.

    Examples
    --------
    >>> problem = pl.Problem([[0, 1, 1], [1, 0, -1], [1, -1, 0]])
    >>> shots = pl.anneal(problem, "linear", "exact", time=30, reads=10)
    >>> pl.decode(shots, "nearest")
    <Decoded: 10 of 10 valid, from 3 physical to 3 logical spins, the first +-->
    """
    # The readers of files stand above this package, so they are loaded by their names.
    request = resolve_name("paritylab.io.embeddings:given_request")(embedding)
    working_graph = resolve_name("paritylab.io.embeddings:given_working_graph")(working_graph)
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
        working_graph=working_graph,
    )
    if initial_states is not None:
        run.start_from(initial_states)
    cure = "the command `paritylab anneal` streams any number to a file"
    fits_in_memory("the reads", run.reads * (run.encoding.size + 16), cure)
    return Annealed(run, np.concatenate(list(run.pieces(progress))))


_METHODS = textwrap.fill(methods_in_words(), 92).replace("\n", "\n        ")
anneal.__doc__ = anneal.__doc__ and anneal.__doc__.replace("METHODS", _METHODS)
