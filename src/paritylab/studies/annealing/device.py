"""The simulated annealer: its schedules, its temperature, its range and its errors."""

from dataclasses import replace

import numpy as np

from paritylab.annealing.monte_carlo import annealed_reads
from paritylab.annealing.path_integral import path_integral
from paritylab.annealing.ranges import range_divisor
from paritylab.annealing.rotor import rotor
from paritylab.annealing.schedules import Curves
from paritylab.annealing.sweeps import Course
from paritylab.annealing.thermal import thermal
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.problems import scaling
from paritylab.problems.problem import checked_problem
from paritylab.problems.terms import Rows
from paritylab.studies.annealing import settings
from paritylab.studies.annealing.settings import AnnealSetting

CONTROL_ERROR = 0.05  # The standard deviation on every term, in a range of −1 to 1.
_MILLIKELVIN_AT_BETA_1 = 7.638  # With energies in rad/ns.
_ANNEALERS = {method.name: method.annealer for method in (path_integral, rotor, thermal)}
_POWERS = {settings.IN_STEP: 1, settings.LATE: 2, settings.EARLY: 0.5}


def schedule_of(name: str, shape: str = settings.IN_STEP) -> Curves:
    """Make a schedule. The linear one has the same ends as the D-Wave-like one."""
    usual = Curves.named("dwave")
    A, B = (
        (usual.A, usual.B)
        if name == "dwave"
        else (usual.A[0] * (1 - usual.s), usual.B[-1] * usual.s)
    )
    return Curves(A, B, B[-1] * (B / B[-1]) ** _POWERS[shape])


def on_the_device(encoding: Encoding) -> Hamiltonian:
    """Scale the problem's strongest term to ±1, and give every spin a field, if only of 0."""
    H = encoding.hamiltonian
    problem = checked_problem(encoding.problem)
    starts, spins = H.terms
    bare = np.setdiff1d(np.arange(H.size), spins[starts[:-1][H.terms.lengths == 1]])
    terms = H.terms.followed_by(Rows.of_table(bare[:, None]))
    local, penalty = (np.pad(values, (0, len(bare))) for values in (H.local, H.penalty))
    return replace(H, terms=terms, local=local / scaling.strongest(problem), penalty=penalty)


def programmed(H: Hamiltonian, run: AnnealSetting, errors: np.ndarray) -> Hamiltonian:
    """Return what the device really holds. ``errors`` are standard normal, one for each term."""
    local = H.local
    penalty = run.penalty * H.penalty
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
    """Anneal at one setting, and return the packed readouts."""
    course = Course(H, schedule, _MILLIKELVIN_AT_BETA_1 / run.millikelvin, run.sweeps)
    annealer = _ANNEALERS[run.method](course)
    return np.concatenate(list(annealed_reads(annealer, name, reads, 1, None)))
