"""The public samplers, and their algorithms by name."""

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
    """Sample the parity encoding of ``problem`` under H = βH_loc + γH_pen, from random states.

    The encoding is the ``layout``, or else the full triangle. H_pen counts its violated checks.

    ``algorithm`` is "rejection-free", "metropolis" or "rejection-discarded". A chain depends on
    the seed, the problem, β, γ and its own index, and not on ``threads``, ``chains`` or ``steps``.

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
    """Sample ``replicas`` copies of ``problem``, tied by a "star" or "chain" penalty.

    Spin i of replica r is column r·K + i. One replica is the unencoded problem.

    >>> pl.sample_qac(pl.Problem.random(5), 4, 0.5, steps=100, replicas=3).spins().shape
    (1, 100, 15)
    """
    encoding = replicated(checked_problem(problem), replicas, penalty)
    return Run(encoding, beta, gamma, _engine(algorithm), steps, chains, seed, threads)
