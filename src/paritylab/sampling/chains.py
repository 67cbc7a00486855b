"""Independent chains that advance in pieces. The pieces' lengths never change the result."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from paritylab.codes.hamiltonian import Hamiltonian
from paritylab.codes.parity import ParityHamiltonian
from paritylab.kernels.bits import unpack, word_count
from paritylab.kernels.threads import in_slices
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.lattice import GROUP, LatticeEngine
from paritylab.sampling.metropolis import MetropolisEngine
from paritylab.sampling.streams import draw_words, seed_streams
from paritylab.support.checks import one_of

ALGORITHMS = ("rejection-free", "metropolis", "rejection-discarded")
_FLIPS_A_CALL = 1 << 20


class Engine(Protocol):
    def advance(self, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray) -> None: ...


@dataclass(frozen=True)
class Path:
    """A piece of some chains: their spins (chains, N) before it, and its flips (chains, steps)."""

    start: np.ndarray
    flips: np.ndarray


@dataclass
class Chains:
    engine: Engine
    spins: np.ndarray
    streams: np.ndarray

    def advance(self, steps: int, threads: int = 1) -> Path:
        count = len(self.spins)
        path = Path(self.spins.copy(), np.empty((count, steps), np.int32))

        def work(part: slice) -> None:
            streams = self.streams[part].copy()  # Or threads would fight over a cache line.
            self.engine.advance(self.spins[part], streams, path.flips[part])
            self.streams[part] = streams

        share = min(GROUP * max(1, _FLIPS_A_CALL // (GROUP * steps)), -(-count // threads))
        in_slices(work, count, share, threads)
        return path

    def keep(self, which: np.ndarray) -> None:
        self.spins, self.streams = self.spins[which], self.streams[which]


class Sampler:
    """Starts chains of one algorithm on one Hamiltonian, each from a uniformly random state."""

    def __init__(self, hamiltonian: Hamiltonian, algorithm: str = "rejection-free") -> None:
        self.hamiltonian = hamiltonian
        self.algorithm = one_of("algorithm", algorithm, ALGORITHMS)
        self._engine: Engine
        if self.algorithm != "rejection-free":
            self._engine = MetropolisEngine(hamiltonian, self.algorithm == "rejection-discarded")
        elif isinstance(hamiltonian, ParityHamiltonian):
            self._engine = LatticeEngine(hamiltonian)
        else:
            self._engine = GeneralEngine(hamiltonian)

    def start(self, seed: int, chains: range, purpose: str = "") -> Chains:
        """The chains of these indices. Another ``purpose`` gives chains independent of them."""
        size = self.hamiltonian.size
        streams = seed_streams(f"{seed} {purpose} {self.hamiltonian.identity}", chains)
        return Chains(self._engine, unpack(draw_words(streams, word_count(size)), size), streams)
