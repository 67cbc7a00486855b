"""The public functions ``sample`` and ``sample_qac``, and their algorithms by name."""

from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.replicas import replicated
from paritylab.problems.problem import Problem, checked_problem
from paritylab.sampling.chains import EngineClass
from paritylab.sampling.metropolis import MetropolisEngine, RejectionDiscardedEngine
from paritylab.sampling.rejection_free import rejection_free
from paritylab.sampling.run import Run
from paritylab.support.checks import one_of

# No stage imports this table, so one more entry makes no stored result stale.
ALGORITHMS: dict[str, EngineClass] = {
    "rejection-free": rejection_free,
    "metropolis": MetropolisEngine,
    "rejection-discarded": RejectionDiscardedEngine,
}


def _engine(algorithm: str) -> EngineClass:
    return ALGORITHMS[one_of("algorithm", algorithm, ALGORITHMS)]


def sample(
    problem: Problem,
    beta: float,
    gamma: float,
    steps: int,
    chains: int = 1,
    seed: int = 0,
    threads: int = 1,
    *,
    algorithm: str = "rejection-free",
    layout: Layout | str | None = None,
) -> Run:
    """Sample the parity encoding of a problem with Markov chains, from random initial states.

    The chains sample H = β·H_loc + γ·H_pen with weight exp(−H). H_loc holds the problem's terms,
    and H_pen counts the violated checks.

    Parameters
    ----------
    problem
        The problem to encode.
    beta
        The weight β of the problem's terms, in inverse units of its energy.
    gamma
        The penalty γ for each violated check.
    steps
        The number of steps of each chain. A step of the rejection-free chain is one flip.
    chains
        The number of independent chains, 1 by default.
    seed
        The random seed, 0 by default. A chain depends on the seed, the problem, β, γ and its own
        index, and not on ``steps``, ``chains`` or ``threads``.
    threads
        The number of threads, 1 by default.
    algorithm
        "rejection-free", which is the default, "metropolis", or "rejection-discarded".
    layout
        A ``Layout``, or "derived" or "grid" for the problem's own. The default is the full
        triangle.

    Returns
    -------
    Run
        The chains. Their ``spins()`` have shape (chains, steps, N).

    Raises
    ------
    InputError
        If an argument is out of range, the layout does not hold the problem, or the run would not
        fit in memory.

    Notes
    -----
    The rejection-free chain does not follow the Boltzmann law. Use ``Run.weights`` for a thermal
    average. The chain also has period 2, so thin it only by an odd stride.

    Examples
    --------
    >>> pl.sample(pl.Problem.random(5), beta=8, gamma=1, steps=100, chains=2)
    <Run: 2 chains of 100 steps on 10 spins>
    """
    encoding = parity_encoding(problem, layout)
    return Run(encoding, beta, gamma, _engine(algorithm), steps, chains, seed, threads)


def sample_qac(
    problem: Problem,
    beta: float,
    gamma: float,
    steps: int,
    chains: int = 1,
    seed: int = 0,
    threads: int = 1,
    *,
    replicas: int,
    penalty: str = "star",
    algorithm: str = "rejection-free",
) -> Run:
    """Sample replicas of a problem that are tied by a penalty, as in quantum annealing correction.

    Parameters
    ----------
    problem
        The problem to replicate.
    beta
        The weight β of the problem's terms, in inverse units of its energy.
    gamma
        The penalty γ for each pair of tied spins that disagree.
    steps
        The number of steps of each chain. A step of the rejection-free chain is one flip.
    chains
        The number of independent chains, 1 by default.
    seed
        The random seed, 0 by default.
    threads
        The number of threads, 1 by default. The chains do not depend on it.
    replicas
        The number R of replicas, from 1 to 1,024. One replica is the problem with no encoding.
    penalty
        "star", the default, ties each replica to the first. "chain" ties it to the one before.
    algorithm
        "rejection-free", which is the default, "metropolis", or "rejection-discarded".

    Returns
    -------
    Run
        The chains. Their ``spins()`` have shape (chains, steps, R·K), and spin i of replica r is
        column r·K + i.

    Raises
    ------
    InputError
        If an argument is out of range, or the run would not fit in memory.

    Examples
    --------
    >>> pl.sample_qac(pl.Problem.random(5), 4, 0.5, steps=100, replicas=3).spins().shape
    (1, 100, 15)
    """
    encoding = replicated(checked_problem(problem), replicas, penalty)
    return Run(encoding, beta, gamma, _engine(algorithm), steps, chains, seed, threads)
