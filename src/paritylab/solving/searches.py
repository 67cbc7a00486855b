"""Sample a few chains of a problem's parity encoding, and decode their readouts."""

import math
from abc import ABC, abstractmethod

import numpy as np

from paritylab.decoding.packed import decode_packed
from paritylab.decoding.planes import packed_lines, to_planes
from paritylab.decoding.registry import build_decoder
from paritylab.decoding.triangle.iterated import iterated
from paritylab.encodings.fitting import layout_hamiltonian
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import layout_of, parity_hamiltonian
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.energy import packed_energies
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import normalised
from paritylab.sampling.chains import Sampler
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.lattice import LatticeEngine

# A chain is read after these numbers of flips a spin. On the triangle each readout is decoded with
# one of these numbers of rounds in turn: early readouts and few rounds keep the states varied.
_SWEEPS, _ROUNDS = (0.25, 0.5, 1, 2, 3, 4), (0, 1, 2, 4)
_CHAINS_AT_ONCE = 8
# These keep a large problem to about a second: the most flips that count as a sweep, and the most
# nodes at which every line of a readout is a candidate.
_LONGEST_SWEEP, _EVERY_LINE = 50_000, 128
READOUTS_AT_ONCE = _CHAINS_AT_ONCE * len(_SWEEPS)


class Search(ABC):
    """``seconds`` is about what one batch takes: a formula, so that no clock changes a result."""

    seconds: float

    def __init__(self, problem: Problem, size: int) -> None:
        self.problem, self.size, self.sampled = problem, size, normalised(problem)

    @abstractmethod
    def sampler(self, beta: float, gamma: float) -> Sampler: ...

    @abstractmethod
    def decode(self, words: np.ndarray) -> np.ndarray:
        """Each readout's best logical state (n, K)."""

    def batch(self, sampler: Sampler, seed: int, number: int, purpose: str) -> np.ndarray:
        indices = range(number * _CHAINS_AT_ONCE, (number + 1) * _CHAINS_AT_ONCE)
        chains, readouts = sampler.start(seed, indices, purpose), []
        for sweeps in np.diff(_SWEEPS, prepend=0):
            chains.advance(max(1, round(sweeps * min(self.size, _LONGEST_SWEEP))))
            readouts.append(pack(chains.spins))
        return self.decode(np.concatenate(readouts))


class TriangleSearch(Search):
    def __init__(self, problem: Problem) -> None:
        self.layout = layout_of(problem)
        super().__init__(problem, self.layout.size)
        self.decoders = [iterated(self.layout, rounds=n) for n in _ROUNDS]
        self.seconds = 1e-3 + 1.5e-6 * self.size + 6e-9 * self.layout.nodes**3

    def sampler(self, beta: float, gamma: float) -> Sampler:
        return Sampler(parity_hamiltonian(self.sampled, beta, gamma), LatticeEngine)

    def decode(self, words: np.ndarray) -> np.ndarray:
        nodes, best = self.layout.nodes, []
        stride = math.ceil((nodes / _EVERY_LINE) ** 2)
        for n, decoder in enumerate(self.decoders):
            own = words[n :: len(self.decoders)]
            estimate = decoder(to_planes(own, self.size), len(own)).physical
            lines = packed_lines(self.layout, estimate, len(own))[:, ::stride]
            spins = unpack(lines, nodes)
            spins *= spins[..., :1]
            energies = packed_energies(self.problem, pack(spins.reshape(-1, nodes)))
            chosen = energies.reshape(len(own), -1).argmin(axis=1)
            best.append(spins[np.arange(len(own)), chosen, -self.problem.K :])
        return np.concatenate(best)


class LayoutSearch(Search):
    def __init__(self, problem: Problem, layout: Layout) -> None:
        super().__init__(problem, layout.size)
        self.layout, self.decoder = layout, build_decoder("lowest-energy", layout, problem)
        self.seconds = 2e-3 + 5e-5 * self.size

    def sampler(self, beta: float, gamma: float) -> Sampler:
        return Sampler(layout_hamiltonian(self.sampled, self.layout, beta, gamma), GeneralEngine)

    def decode(self, words: np.ndarray) -> np.ndarray:
        return unpack(
            decode_packed(self.decoder, self.layout, words, False).logical, self.problem.K
        )
