"""The two ways to keep the best estimate of a run, from the end of the paper's Sec. IV."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.interface import Decoded, decode_spins, problem_of, with_encoding
from paritylab.problems.problem import Problem
from paritylab.support.checks import one_of
from paritylab.support.errors import InputError


@dataclass(frozen=True, repr=False)
class Best(Decoded):
    """The best estimate of each series, its ``index`` there, and the running least ``energy``.

    >>> best = pl.best_so_far(pl.sample(pl.Problem.random(6), 8, 1, steps=200))
    >>> bool(best.energy[0, best.index[0]] == best.energy[0, -1])
    True
    """

    index: np.ndarray
    energy: np.ndarray


def best_so_far(
    readouts: ArrayLike,
    problem: Problem | None = None,
    by: str = "logical",
    *,
    rounds: int = 5,
    beta: float | None = None,
    gamma: float | None = None,
) -> Best:
    """Keep the best F^(n) estimate along series of readouts (..., steps, N).

    ``by="logical"`` ranks the estimates' lines by the problem's energy. ``by="physical"`` ranks
    the estimates by H_phys at ``beta`` and ``gamma``, and its winner need not be a code state.

    >>> problem = pl.Problem.random(6)
    >>> best = pl.best_so_far(pl.sample(problem, 8, 1, steps=200, chains=3).spins(), problem)
    >>> best.energy.shape, best.logical.shape
    ((3, 200), (3, 6))
    """
    problem = problem_of(readouts, problem)
    encoding, spins, lost = with_encoding(readouts, problem, None, None)
    if spins.ndim < 2 or not spins.shape[-2]:
        raise InputError("readouts must have shape (..., steps, N), with at least one step")
    if one_of("bookkeeping", by, ("logical", "physical")) == "logical":
        out = decode_spins(encoding, spins, lost, "best-line", rounds=rounds)
        energies = problem.energy(out.logical)
    elif beta is None or gamma is None:
        raise InputError("the physical energy depends on beta and gamma; pass both")
    else:
        out = decode_spins(encoding, spins, lost, "iterated", rounds=rounds)
        energies = encoding.hamiltonian.at(beta, gamma).energy(out.physical)
    index = energies.argmin(axis=-1)
    at = (*np.indices(index.shape, sparse=True), index)
    running = np.minimum.accumulate(energies, axis=-1)
    return Best(out.physical[at], out.logical[at], out.valid[at], index, running)
