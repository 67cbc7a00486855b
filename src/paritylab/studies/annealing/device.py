"""The simulated annealer: its schedules, its temperature, its range and its errors."""

from dataclasses import replace

import numpy as np

from paritylab.annealing import models
from paritylab.annealing.models import Model
from paritylab.annealing.path_integral import PathIntegral
from paritylab.annealing.reads import annealed_reads
from paritylab.annealing.schedules import Schedule
from paritylab.annealing.sweeps import Course
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack
from paritylab.placing.chips import CHIPS
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows
from paritylab.studies.annealing import plans
from paritylab.studies.annealing.plans import Run

REPLICAS = 3
CONTROL_ERROR = 0.05  # The standard deviation on every term, in a range of −1 to 1.
_MILLIKELVIN_AT_BETA_1 = 7.638  # With energies in rad/ns.
_POWERS = {plans.IN_STEP: 1, plans.LATE: 2, plans.EARLY: 0.5}


def schedule_of(name: str, shape: str = plans.IN_STEP) -> Schedule:
    """The linear schedule has the same ends as the D-Wave-like one."""
    usual = Schedule.named("dwave")
    A, B = (
        (usual.A, usual.B)
        if name == "dwave"
        else (usual.A[0] * (1 - usual.s), usual.B[-1] * usual.s)
    )
    return Schedule(A, B, B[-1] * (B / B[-1]) ** _POWERS[shape])


def model_of(problem: Problem, layout: Layout | None, encoding: str) -> Model:
    """The problem's strongest term is scaled to ±1. Every spin gets a field, if only of 0."""
    if encoding in CHIPS:
        model = models.chain_model(problem, encoding, None)
    elif encoding == "qac":
        model = models.replica_model(problem, REPLICAS, "star")
    elif encoding == plans.UNENCODED:
        model = models.plain_model(problem)
    else:
        model = models.layout_model(problem, layout) if layout else models.triangle_model(problem)
    starts, spins = model.terms
    bare = np.setdiff1d(np.arange(model.size), spins[starts[:-1][model.terms.lengths == 1]])
    terms = Rows(
        np.append(starts, starts[-1] + 1 + np.arange(len(bare))),
        np.append(spins, bare).astype(np.int32),
    )
    local, penalty = (np.pad(values, (0, len(bare))) for values in (model.local, model.penalty))
    strongest = np.abs(problem.term_arrays[1]).max(initial=0) or 1
    return replace(model, terms=terms, local=local / strongest, penalty=penalty)


def programmed(model: Model, run: Run, errors: np.ndarray) -> Model:
    """What the device really holds. ``errors`` are standard normal, one for each term."""
    local, penalty = model.local, run.penalty * model.penalty
    if run.regime != plans.FREE:
        strongest = max(np.abs(local).max(), np.abs(penalty).max()) or 1
        local, penalty = local / strongest, penalty / strongest
    if run.regime == plans.WITH_ERRORS:
        is_check = model.penalty != 0  # A check of strength 0 is switched off, and has no error.
        local = local + CONTROL_ERROR * errors * ~is_check
        penalty = penalty + CONTROL_ERROR * errors * (penalty != 0)
    return replace(model, local=local, penalty=penalty)


def anneal(model: Model, schedule: Schedule, run: Run, reads: int, name: str) -> np.ndarray:
    """Packed readouts of the path integral."""
    course = Course(model, schedule, _MILLIKELVIN_AT_BETA_1 / run.millikelvin, run.sweeps)
    return np.concatenate(list(annealed_reads(PathIntegral(course), name, reads, 1, None)))


def without_annealer(
    model: Model, run: Run, reads: int, generator: np.random.Generator
) -> np.ndarray:
    """Each spin of the parity layout follows its own field, and is flipped independently."""
    is_field = model.terms.lengths == 1
    spins = model.terms.entries[model.terms.starts[:-1][is_field]]
    fields = np.bincount(spins, model.local[is_field], model.size)
    thermal = 1 / (1 + np.exp(2 * run.penalty * np.abs(fields)))
    rates = np.where(fields == 0, 0.5, thermal if run.shape == plans.THERMAL else run.penalty)
    flipped = generator.random((reads, model.size)) < rates
    return pack(np.where(flipped == (fields > 0), 1, -1))
