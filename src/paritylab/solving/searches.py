"""Sample a few chains of a problem's parity encoding, and decode their readouts."""

import math
from abc import ABC, abstractmethod

import numpy as np

from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.triangle.iterated import iterated
from paritylab.decoding.triangle.lines import packed_lines
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import triangle_of
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.planes import to_planes
from paritylab.problems.energy import tabled_energies
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import normalised
from paritylab.sampling.chains import Sampler
from paritylab.sampling.rejection_free import rejection_free

# A chain is read after these numbers of flips per spin. On the triangle each readout is decoded
# with one of these numbers of rounds in turn: early readouts and few rounds keep the states varied.
_SWEEPS = (0.25, 0.5, 1, 2, 3, 4)
_ROUNDS = (0, 1, 2, 4)
_CHAINS_AT_ONCE = 8
# These keep a large problem to about a second: the most flips that count as a sweep, and the most
# nodes at which every line of a readout is a candidate.
_LONGEST_SWEEP, _EVERY_LINE = 50_000, 128
READOUTS_AT_ONCE = _CHAINS_AT_ONCE * len(_SWEEPS)


class EncodedSearch(ABC):
    """Batches of short chains on one layout, decoded to logical states.

    ``seconds`` estimates the time of one batch by a formula, so that no clock changes a result.
    """

    seconds: float

    def __init__(self, problem: Problem, layout: Layout) -> None:
        self.problem = problem
        self.size = layout.size
        self.encoding = Encoding(layout, problem)
        self._sampled = Encoding(layout, normalised(problem))

    def sampler(self, beta: float, gamma: float) -> Sampler:
        return Sampler(self._sampled.hamiltonian.at(beta, gamma), rejection_free)

    @abstractmethod
    def decode(self, words: np.ndarray) -> np.ndarray:
        """Return the best logical state (n, K) of each readout."""

    def batch(self, sampler: Sampler, seed: int, number: int, purpose: str) -> np.ndarray:
        indices = range(number * _CHAINS_AT_ONCE, (number + 1) * _CHAINS_AT_ONCE)
        chains = sampler.start(seed, indices, purpose)
        readouts = []
        for sweeps in np.diff(_SWEEPS, prepend=0):
            chains.advance(max(1, round(sweeps * min(self.size, _LONGEST_SWEEP))))
            readouts.append(pack(chains.spins))
        return self.decode(np.concatenate(readouts))


class TriangleSearch(EncodedSearch):
    def __init__(self, problem: Problem) -> None:
        self.layout = triangle_of(problem)
        super().__init__(problem, self.layout)
        self.decoders = [iterated.build(self.encoding, rounds=n) for n in _ROUNDS]
        self.seconds = 1e-3 + 1.5e-6 * self.size + 6e-9 * self.layout.nodes**3

    def decode(self, words: np.ndarray) -> np.ndarray:
        nodes = self.layout.nodes
        K = self.problem.K
        best = []
        stride = math.ceil((nodes / _EVERY_LINE) ** 2)
        for n, decoder in enumerate(self.decoders):
            own = words[n :: len(self.decoders)]
            estimate = to_planes(decoder.decode(own).physical, self.size)
            spins = unpack(packed_lines(self.layout, estimate, len(own))[:, ::stride], nodes)
            spins = (spins * spins[..., :1])[..., -K:]
            energies = tabled_energies(self.problem, pack(spins.reshape(-1, K)))
            best.append(spins[np.arange(len(own)), energies.reshape(len(own), -1).argmin(axis=1)])
        return np.concatenate(best)


class LayoutSearch(EncodedSearch):
    def __init__(self, problem: Problem, layout: Layout) -> None:
        super().__init__(problem, layout)
        self.decoder = lowest_energy.build(self.encoding)
        self.seconds = 2e-3 + 5e-5 * self.size

    def decode(self, words: np.ndarray) -> np.ndarray:
        return unpack(self.decoder.decode(words, physical=False).logical, self.problem.K)
