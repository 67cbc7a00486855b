"""Measure on one instance what the claims about QAC need."""

from collections.abc import Iterable
from functools import cache
from itertools import product

import numpy as np

from paritylab.decoding.copies import STRATEGIES, majority_vote
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.replicas import replicated
from paritylab.kernels.bits import pack
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import Sampler
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.metropolis import MetropolisEngine
from paritylab.sampling.retention import Retention, kept_readouts
from paritylab.statistics.first_hits import is_repeat
from paritylab.studies.landscape.hits import FirstHitTally
from paritylab.studies.landscape.searches import Effort
from paritylab.studies.landscape.settings import DecoderChoice, Point
from paritylab.studies.qac.settings import QacInstance

_CHAINS_A_POINT = 24
_IMPORT_PATHS = {strategy.name: strategy.import_path for strategy in STRATEGIES}
_FLIPS_AT_ONCE = 1 << 22


def chain_with_fields(spins: int, generator: np.random.Generator) -> tuple[Problem, float]:
    """Draw an open antiferromagnetic chain with fields, and find its ground energy exactly."""
    bonds = np.eye(spins, k=1) / 4
    h = generator.uniform(-0.25, 0.25, spins)
    signs = np.array([1, -1])
    lowest = h[0] * signs
    for field in h[1:]:
        lowest = (lowest[:, None] + np.outer(signs, signs) / 4).min(axis=0) + field * signs
    return Problem(bonds + bonds.T, h), float(lowest.min())


def first_hits(
    encoding: Encoding,
    energy: float,
    strategies: Iterable[str],
    point: Point,
    keep: Retention,
    seed: int,
    purpose: str,
) -> dict[str, np.ndarray]:
    """Find each chain's step of first hit, or ``NEVER``, for strategies that share the chains."""
    sampler = Sampler(encoding.hamiltonian.at(point.beta, point.gamma), GeneralEngine)
    choices = [DecoderChoice(name, name, _IMPORT_PATHS[name]) for name in strategies]
    tally = FirstHitTally(encoding, energy, choices, keep.chains)
    for piece in kept_readouts(sampler, seed, purpose, keep):
        is_new = ~is_repeat(piece.chain, piece.words)
        is_early = piece.step <= keep.steps // 4
        for rows in map(np.flatnonzero, (is_new & is_early, is_new & ~is_early)):
            block = piece.chain[rows], piece.step[rows], piece.words.take(rows, axis=0)
            tally.note(*block, list(tally.first))
    return tally.first


def best_gammas(
    problem: Problem, energy: float, settings: QacInstance, seed: int
) -> dict[str, float]:
    """Find each strategy's γ with the most hits for each step, or NaN if it never hit."""
    encoding = replicated(problem, settings.replicas)
    keep = Retention(_CHAINS_A_POINT, settings.steps, settings.steps)
    points = [Point(*pair) for pair in product(settings.betas, settings.gammas)]
    rates = {name: np.zeros(len(points)) for name in _IMPORT_PATHS}
    for n, point in enumerate(points):
        found = first_hits(encoding, energy, rates, point, keep, seed, "ensemble")
        for name, first in found.items():
            effort = Effort().plus(first, settings.steps)
            rates[name][n] = effort.hits / effort.flips
    return {
        name: points[own.argmax()].gamma if own.any() else np.nan for name, own in rates.items()
    }


def vote_and_first_replica(
    problem: Problem, energy: float, settings: QacInstance, seed: int
) -> dict[str, float]:
    """Measure the success of the vote and of one replica at γ = 0, each at its best β.

    A readout is the last state of a Metropolis chain, as a device's readout is the last state of an
    anneal. The fields keep replicas from falling into opposite ground states, and an odd R keeps
    the vote from tying. Even chains choose β, and odd ones measure.
    """
    R = max(3, settings.replicas | 1)
    encoding = replicated(problem, R)
    voted = majority_vote.build(encoding).reaches(energy)
    steps, piece = max(1, settings.steps // 10) * R * problem.K, _FLIPS_AT_ONCE // settings.chains

    @cache
    def successes(beta: float, half: int) -> dict[str, float]:
        sampler = Sampler(encoding.hamiltonian.at(beta, 0), MetropolisEngine)
        chains = sampler.start(seed, range(half, settings.chains, 2), "readouts")
        for done in range(0, steps, piece):
            chains.advance(min(piece, steps - done))
        alone = problem.energy(chains.spins[:, : problem.K]) <= energy + problem.tolerance
        return {"vote": voted(pack(chains.spins)).mean(), "first_replica": alone.mean()}

    return {
        name: successes(max(settings.betas, key=lambda beta: successes(beta, 0)[name]), 1)[name]
        for name in ("vote", "first_replica")
    }
