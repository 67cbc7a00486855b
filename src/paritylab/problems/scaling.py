"""Put any problem on the scale of the paper's ensemble, so that one grid of β suits them all."""

import numpy as np

from paritylab.problems.problem import Problem

ENSEMBLE_RMS = 0.25 / 3**0.5


def beta_unit(problem: Problem) -> float:
    """Return the factor that gives the non-zero terms the ensemble's root mean square."""
    # The matrix holds each of its terms twice, and so the higher ones count twice too.
    higher = list(problem.higher.values()) * 2
    values = np.abs(np.append(problem.field_free[problem.field_free != 0], higher))
    if not len(values):
        return 1.0
    return ENSEMBLE_RMS / float(values.max() * np.sqrt(((values / values.max()) ** 2).mean()))


def strongest(problem: Problem) -> float:
    """Return the size of the largest coefficient over spins, or 1 if there is none."""
    return float(np.abs(problem.term_arrays[1]).max(initial=0)) or 1.0


def divided(problem: Problem, divisor: float) -> Problem:
    """Divide every term of the problem, and its offset, by the divisor."""
    terms = {
        term: value / divisor for term, value in (((), problem.offset), *problem.terms.items())
    }
    return Problem.over_spins(terms, problem.labels, problem.binary, problem.maximize)


def normalised(problem: Problem) -> Problem:
    """Multiply the problem by ``beta_unit``, for sampling only.

    Energies are always taken from the original problem. Rounding to float32 makes scaled copies of
    a file the same problem, so that they get the same chains.
    """
    unit = beta_unit(problem)
    J, h = (np.float32(unit * values) for values in (problem.J, problem.h))
    # A field too faint for float32 must still keep the extended layout.
    scaled = Problem(J, np.where(h == 0, np.sign(problem.h) * 1e-45, h))
    scaled.higher = {term: float(np.float32(unit * c)) for term, c in problem.higher.items()}
    return scaled
