"""What QAC's claims need from one instance."""

from itertools import product

import numpy as np

from paritylab.decoding.copies import STRATEGIES, majority_vote
from paritylab.encodings.replicas import replicated
from paritylab.kernels.bits import pack
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import Sampler
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.metropolis import MetropolisEngine
from paritylab.studies.landscape.searches import DecodedSearch, Effort
from paritylab.studies.qac.settings import QacInstance

_CHAINS_A_POINT = 24
_FLIPS_AT_ONCE = 1 << 22


def chain_with_fields(spins: int, generator: np.random.Generator) -> tuple[Problem, float]:
    """The open antiferromagnet with random fields, and its ground energy by dynamic programming."""
    bonds, h, signs = (
        np.eye(spins, k=1) / 4,
        generator.uniform(-0.25, 0.25, spins),
        np.array([1, -1]),
    )
    lowest = h[0] * signs
    for field in h[1:]:
        lowest = (lowest[:, None] + np.outer(signs, signs) / 4).min(axis=0) + field * signs
    return Problem(bonds + bonds.T, h), float(lowest.min())


def best_gammas(
    problem: Problem, energy: float, settings: QacInstance, seed: int
) -> dict[str, float]:
    """Each strategy's γ at its most hits a step, on the same chains; NaN if it never hit."""
    encoding, points = (
        replicated(problem, settings.replicas),
        list(product(settings.betas, settings.gammas)),
    )
    tests = [strategy.build(encoding).reaches(energy) for strategy in STRATEGIES]
    rates = np.zeros((len(tests), len(points)))
    for n, (beta, gamma) in enumerate(points):
        sampler = Sampler(encoding.hamiltonian.at(beta, gamma), GeneralEngine)
        for own, is_hit in zip(rates, tests, strict=True):
            search = DecodedSearch(sampler, is_hit, settings.steps, seed, "ensemble")
            effort = Effort().plus(search.first_hits(range(_CHAINS_A_POINT)), search.length)
            own[n] = effort.hits / effort.flips
    return {
        strategy.name: points[own.argmax()][1] if own.any() else np.nan
        for strategy, own in zip(STRATEGIES, rates, strict=True)
    }


def vote_and_first_replica(
    problem: Problem, energy: float, settings: QacInstance, seed: int
) -> dict[str, float]:
    """Success a readout at γ = 0, of the vote and of replica 1 alone, each at its own best β.

    A readout is the last state of a Metropolis chain, as a device's is of an anneal. The fields
    keep replicas from falling into opposite ground states, and an odd R keeps the vote from tying.
    Even chains choose β, and odd ones measure.
    """
    R, hits = max(3, settings.replicas | 1), []
    encoding = replicated(problem, R)
    voted = majority_vote.build(encoding).reaches(energy)
    for beta in settings.betas:
        sampler = Sampler(encoding.hamiltonian.at(beta, 0), MetropolisEngine)
        chains = sampler.start(seed, range(settings.chains), "readouts")
        steps, piece = (
            max(1, settings.steps // 10) * R * problem.K,
            _FLIPS_AT_ONCE // settings.chains,
        )
        for done in range(0, steps, piece):
            chains.advance(min(piece, steps - done))
        alone = problem.energy(chains.spins[:, : problem.K]) <= energy + problem.tolerance
        hits.append([voted(pack(chains.spins)), alone])
    return {
        name: own[own[:, ::2].mean(axis=1).argmax(), 1::2].mean()
        for name, own in zip(("vote", "first_replica"), np.transpose(hits, (1, 0, 2)), strict=True)
    }
