"""Chains that are sampled whole and held in memory."""

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.readouts import Readouts
from paritylab.kernels.bits import unpack
from paritylab.sampling.chains import EngineClass, Sampler
from paritylab.sampling.replay import log_escape_probabilities, packed_states
from paritylab.support.checks import fits_in_memory, whole
from paritylab.support.printing import counted
from paritylab.support.seeds import generator_for

_CURE = "ask for fewer steps or chains"


class Run(Readouts):
    """Sampled chains. A run holds four bytes a step; its arrays are made on demand.

    >>> run = pl.sample(pl.Problem.random(5), beta=8, gamma=1, steps=100, chains=2)
    >>> run.spins().shape, run.weights().shape
    ((2, 100, 10), (2, 100))
    """

    def __init__(
        self,
        encoding: Encoding,
        beta: float,
        gamma: float,
        engine: EngineClass,
        steps: int,
        chains: int,
        seed: int,
        threads: int = 1,
    ) -> None:
        super().__init__(encoding)
        hamiltonian = encoding.hamiltonian.at(beta, gamma)
        steps, chains = whole("steps", steps, 1), whole("chains", chains, 1)
        self._seed, threads = whole("seed", seed, 0), whole("threads", threads, 1)
        fits_in_memory("the run", chains * (4 * steps + 2 * hamiltonian.size + 200), _CURE)
        sampler = Sampler(hamiltonian, engine)
        self._hamiltonian = hamiltonian
        self._holds_rejections = sampler.engine.holds_rejections
        self._walk = sampler.start(self._seed, range(chains)).advance(steps, threads)

    def __repr__(self) -> str:
        chains, steps = self._walk.flips.shape
        spins = counted(self._hamiltonian.size, "spin")
        return f"<Run: {counted(chains, 'chain')} of {counted(steps, 'step')} on {spins}>"

    def spins(self) -> np.ndarray:
        """The state after each step: int8 ±1, (chains, steps, N)."""
        size = self._hamiltonian.size
        fits_in_memory("the spins", self._walk.flips.size * (size + size // 8 + 8), _CURE)
        return unpack(packed_states(self._walk), size)

    def escape_probabilities(self) -> np.ndarray:
        """α of those states, (chains, steps): the chance that one Metropolis step leaves them."""
        return np.exp(self.log_escapes())

    def weights(self) -> np.ndarray:
        """Weights (chains, steps) that sum to 1 and turn averages into Boltzmann averages.

        They are proportional to 1/α, and stay finite where α underflows. The steps of standard
        Metropolis follow the Boltzmann law as they are, and weigh the same.
        """
        logs = np.zeros(self._walk.flips.shape) if self._holds_rejections else self.log_escapes()
        weights = np.exp(logs.min() - logs)
        return weights / weights.sum()

    def multiplicities(self) -> np.ndarray:
        """How long standard Metropolis would have stayed in each state: M ≥ 1, with mean 1/α.

        Whole numbers as floats, (chains, steps), since a deep minimum holds a chain past int64.
        """
        if self._holds_rejections:
            return np.ones(self._walk.flips.shape)
        escapes = self.escape_probabilities()
        generator = generator_for(self._seed, self._hamiltonian.identity)
        waits = generator.standard_exponential(escapes.shape)
        with np.errstate(divide="ignore", over="ignore"):
            return np.floor(waits / np.abs(np.log1p(-escapes))) + 1

    def log_escapes(self) -> np.ndarray:
        """ln α, which stays finite where α underflows."""
        fits_in_memory("the escape probabilities", 16 * self._walk.flips.size, _CURE)
        return log_escape_probabilities(self._hamiltonian, self._walk)
