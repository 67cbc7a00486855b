"""The class Run: chains that are sampled whole and held in memory."""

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
    """Markov chains, as ``sample`` and ``sample_qac`` return them.

    This is a kind of ``Readouts``. A run stores four bytes for each step, and makes its arrays when
    they are asked for.

    Attributes
    ----------
    problem : Problem
        The problem that was sampled.
    layout : Layout
        The layout of the physical spins.

    Examples
    --------
    >>> run = pl.sample(pl.Problem.random(5), beta=8, gamma=1, steps=100, chains=2)
    >>> run.spins().shape, run.weights().shape
    ((2, 100, 10), (2, 100))
    """

    are_chain_steps = True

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
        """Return the state of each chain after each step.

        Returns
        -------
        numpy.ndarray
            The spins as int8 ±1, with shape (chains, steps, N).

        Raises
        ------
        InputError
            If the array would take more than half of the machine's memory.

        Examples
        --------
        >>> pl.sample(pl.Problem.random(4), 8, 1, steps=5, chains=2).spins().shape
        (2, 5, 6)
        """
        size = self._hamiltonian.size
        fits_in_memory("the spins", self._walk.flips.size * (size + size // 8 + 8), _CURE)
        return unpack(packed_states(self._walk), size)

    def escape_probabilities(self) -> np.ndarray:
        """Compute for each state the probability α that one step of standard Metropolis leaves it.

        Returns
        -------
        numpy.ndarray
            The probabilities, with shape (chains, steps).

        Examples
        --------
        >>> pl.sample(pl.Problem.random(4), 0, 0, steps=3).escape_probabilities().round(6).tolist()
        [[1.0, 1.0, 1.0]]
        """
        return np.exp(self.log_escapes())

    def weights(self) -> np.ndarray:
        """Compute the weights that turn an average over the steps into a Boltzmann average.

        The weights are proportional to 1/α, and stay finite where α underflows. The steps of
        standard Metropolis already follow the Boltzmann law, so they get equal weights.

        Returns
        -------
        numpy.ndarray
            The weights, with shape (chains, steps). Together they add up to 1.

        Examples
        --------
        >>> run = pl.sample(pl.Problem.random(4), 8, 1, steps=100, chains=2)
        >>> round(float(run.weights().sum()), 9)
        1.0
        """
        logs = np.zeros(self._walk.flips.shape) if self._holds_rejections else self.log_escapes()
        weights = np.exp(logs.min() - logs)
        return weights / weights.sum()

    def multiplicities(self) -> np.ndarray:
        """Draw for each state the number of steps that standard Metropolis would have stayed in it.

        Returns
        -------
        numpy.ndarray
            Whole numbers of at least 1 with mean 1/α, with shape (chains, steps). They are floats,
            because a deep minimum can hold a chain for longer than int64 can count.

        Examples
        --------
        >>> bool((pl.sample(pl.Problem.random(4), 8, 1, steps=100).multiplicities() >= 1).all())
        True
        """
        if self._holds_rejections:
            return np.ones(self._walk.flips.shape)
        escapes = self.escape_probabilities()
        generator = generator_for(self._seed, self._hamiltonian.identity)
        waits = generator.standard_exponential(escapes.shape)
        with np.errstate(divide="ignore", over="ignore"):
            return np.floor(waits / np.abs(np.log1p(-escapes))) + 1

    def log_escapes(self) -> np.ndarray:
        """Compute ln α for each step, which stays finite where α underflows."""
        fits_in_memory("the escape probabilities", 16 * self._walk.flips.size, _CURE)
        return log_escape_probabilities(self._hamiltonian, self._walk)
