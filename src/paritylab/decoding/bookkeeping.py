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
    """The result of ``best_so_far``: the best estimate of each series of readouts.

    Attributes
    ----------
    physical : numpy.ndarray
        The physical spins of the best estimate, with shape (..., N).
    logical : numpy.ndarray
        The logical state of the best estimate, with shape (..., K).
    valid : numpy.ndarray
        Booleans with shape (...), which are False where that estimate has no logical state.
    index : numpy.ndarray
        The step at which the best estimate first occurred, with shape (...).
    energy : numpy.ndarray
        The lowest energy up to each step, with shape (..., steps).

    Examples
    --------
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
    """Decode series of readouts with the paper's F^(n), and keep the best estimate of each series.

    Parameters
    ----------
    readouts
        Spins of ±1 on the triangle, with shape (..., steps, N), or what ``sample`` returns.
    problem
        The problem that was encoded. By default the readouts' own problem is used.
    by
        How estimates are ranked. The default, "logical", reads each row of an estimate as a logical
        state and uses the problem's energy. "physical" uses the physical energy β·H_loc + γ·H_pen,
        and its best estimate need not be a code state.
    rounds
        The number n of iterations of F, 5 by default.
    beta, gamma
        The weights in the physical energy. They are needed only with ``by="physical"``.

    Returns
    -------
    Best
        The best estimate of each series, its step, and the lowest energy up to each step.

    Raises
    ------
    InputError
        If there is no problem or no step, or if "physical" is chosen without both weights.

    Examples
    --------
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
