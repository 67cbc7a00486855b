"""Independent chains that advance in pieces. The pieces' lengths never change the result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.bits import unpack, word_count
from paritylab.kernels.threads import in_slices
from paritylab.sampling.streams import draw_words, seed_streams

GROUP = 8  # Chains that an engine may advance in turn, so that the CPU overlaps their loads.
_FLIPS_A_CALL = 1 << 20


class Engine(Protocol):
    """One algorithm on one Hamiltonian.

    An engine advances chains in place and notes their flips.
    """

    holds_rejections: bool

    def advance(self, spins: np.ndarray, streams: np.ndarray, flips: np.ndarray) -> None: ...


EngineClass = Callable[[Hamiltonian], Engine]


@dataclass(frozen=True)
class Walk:
    """A piece of some chains: their spins (chains, N) before it, and its flips (chains, steps)."""

    start: np.ndarray
    flips: np.ndarray


@dataclass
class Chains:
    engine: Engine
    spins: np.ndarray
    streams: np.ndarray

    def advance(self, steps: int, threads: int = 1) -> Walk:
        count = len(self.spins)
        walk = Walk(self.spins.copy(), np.empty((count, steps), np.int32))

        def work(part: slice) -> None:
            streams = self.streams[part].copy()  # Or threads would fight over a cache line.
            self.engine.advance(self.spins[part], streams, walk.flips[part])
            self.streams[part] = streams

        share = min(GROUP * max(1, _FLIPS_A_CALL // (GROUP * steps)), -(-count // threads))
        in_slices(work, count, share, threads)
        return walk

    def keep(self, which: np.ndarray) -> None:
        self.spins = self.spins[which]
        self.streams = self.streams[which]


class Sampler:
    """A source of chains of one engine on one Hamiltonian, each from a uniformly random state.

    The caller supplies the engine, so that stored results depend on no other engine's code.
    """

    def __init__(self, hamiltonian: Hamiltonian, engine: EngineClass) -> None:
        self.hamiltonian = hamiltonian
        self.engine = engine(hamiltonian)

    def start(self, seed: int, chains: range, purpose: str = "") -> Chains:
        """Start the chains with these indices. Another ``purpose`` gives independent chains."""
        size = self.hamiltonian.size
        streams = seed_streams(f"{seed} {purpose} {self.hamiltonian.identity}", chains)
        return Chains(self.engine, unpack(draw_words(streams, word_count(size)), size), streams)
