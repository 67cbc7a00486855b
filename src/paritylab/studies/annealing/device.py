"""The simulated annealer: its schedules, its temperature, its range and its errors."""

from dataclasses import replace

import numpy as np

from paritylab.annealing.monte_carlo import ANNEALERS
from paritylab.annealing.ranges import range_divisor
from paritylab.annealing.reads import annealed_reads
from paritylab.annealing.schedules import Curves
from paritylab.annealing.sweeps import Course
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.problems.problem import checked_problem
from paritylab.problems.terms import Rows
from paritylab.studies.annealing import settings
from paritylab.studies.annealing.settings import AnnealSetting

CONTROL_ERROR = 0.05  # The standard deviation on every term, in a range of −1 to 1.
_MILLIKELVIN_AT_BETA_1 = 7.638  # With energies in rad/ns.
_POWERS = {settings.IN_STEP: 1, settings.LATE: 2, settings.EARLY: 0.5}


def schedule_of(name: str, shape: str = settings.IN_STEP) -> Curves:
    """The linear schedule has the same ends as the D-Wave-like one."""
    usual = Curves.named("dwave")
    A, B = (
        (usual.A, usual.B)
        if name == "dwave"
        else (usual.A[0] * (1 - usual.s), usual.B[-1] * usual.s)
    )
    return Curves(A, B, B[-1] * (B / B[-1]) ** _POWERS[shape])


def on_the_device(encoding: Encoding) -> Hamiltonian:
    """The problem's strongest term is scaled to ±1. Every spin gets a field, if only of 0."""
    H, problem = encoding.hamiltonian, checked_problem(encoding.problem)
    starts, spins = H.terms
    bare = np.setdiff1d(np.arange(H.size), spins[starts[:-1][H.terms.lengths == 1]])
    terms = H.terms.followed_by(Rows.of_table(bare[:, None]))
    local, penalty = (np.pad(values, (0, len(bare))) for values in (H.local, H.penalty))
    strongest = np.abs(problem.term_arrays[1]).max(initial=0) or 1
    return replace(H, terms=terms, local=local / strongest, penalty=penalty)


def programmed(H: Hamiltonian, run: AnnealSetting, errors: np.ndarray) -> Hamiltonian:
    """What the device really holds. ``errors`` are standard normal, one for each term."""
    local, penalty = H.local, run.penalty * H.penalty
    if run.regime == settings.HARDWARE:
        factor = run.scale / range_divisor(H, run.penalty)
        local, penalty = factor * local, factor * penalty
    elif run.regime != settings.FREE:
        strongest = max(np.abs(local).max(), np.abs(penalty).max()) or 1
        local, penalty = local / strongest, penalty / strongest
    if run.regime == settings.WITH_ERRORS:
        is_check = H.penalty != 0  # A check of strength 0 is switched off, and has no error.
        local = local + CONTROL_ERROR * errors * ~is_check
        penalty = penalty + CONTROL_ERROR * errors * (penalty != 0)
    return replace(H, local=local, penalty=penalty)


def anneal(
    H: Hamiltonian, schedule: Curves, run: AnnealSetting, reads: int, name: str
) -> np.ndarray:
    """Packed readouts."""
    course = Course(H, schedule, _MILLIKELVIN_AT_BETA_1 / run.millikelvin, run.sweeps)
    return np.concatenate(list(annealed_reads(ANNEALERS[run.method](course), name, reads, 1, None)))
