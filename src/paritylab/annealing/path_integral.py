"""Simulated quantum annealing: path-integral Monte Carlo, with clusters in imaginary time.

Each spin is a world line of P slices. An update cuts it between unequal slices, and between equal
ones with probability tanh(βA/P). Each piece then takes either value with its heat-bath probability
in the field of the other world lines, for terms of any order. A line without a cut is offered a
Metropolis flip. The readout is slice 0.

P follows the schedule. The Trotter error of the readouts' law goes like (βA/P)²·(4 + βh), where h
is the strongest field on a spin, and ``slices_for`` holds that constant.
"""

from itertools import pairwise

import numpy as np

from paritylab.annealing.monte_carlo import MonteCarloMethod
from paritylab.annealing.sweeps import EAGERNESS, Course, Group, Incidence, Tick
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    Pointer,
    aligned_zeros,
    less_mask,
    load,
    pointer,
    shifted,
    splat,
    store,
)
from paritylab.kernels.vector_random import (
    LANES,
    load_generator,
    logarithm,
    store_generator,
    uniform,
    where,
)
from paritylab.support.checks import fits_in_memory
from paritylab.support.errors import InputError

_STEP = 16  # Masks in a vector. P is a multiple of it.
MAX_SLICES = 1 << 16
_TERMS_A_CALL = 1 << 26


def slices_for(field: np.ndarray, reach: np.ndarray) -> np.ndarray:
    """Choose P for βA = ``field`` and βh = ``reach``. P moves in steps of about an eighth."""
    vectors = np.ceil(field * np.sqrt(16 * (4 + reach)) / _STEP).clip(1)
    grain = 2.0 ** (np.frexp(vectors)[1] - 4).clip(0)
    return _STEP * np.ceil(vectors / grain) * grain


class PathIntegral:
    def __init__(self, course: Course) -> None:
        self.course = course
        self._incidence = Incidence.of(course.hamiltonian, course.unit)
        schedule = course.schedule
        size = course.hamiltonian.size
        A, B, C = schedule.at(np.append(schedule.s, np.linspace(0, 1, 1001)))
        most = self._slices(course.beta * np.array([A, B * course.unit, C])).max()
        if most > MAX_SLICES:
            raise InputError(
                f"at this beta the path integral needs {most:.3g} slices, past the limit of "
                f"{MAX_SLICES:,}; lower beta or A"
            )
        self._degree = int(np.diff(self._incidence.starts[::3]).max())
        fits_in_memory("the world lines", int(8 * most * (size + self._degree)), "lower beta or A")
        self._at_once = max(
            1, int(_TERMS_A_CALL // (most * (len(self._incidence.terms) + 30 * size)))
        )

    def _slices(self, actions: np.ndarray) -> np.ndarray:
        local, penalty = self.course.hamiltonian.reach
        reach = np.abs(actions[1]) * (local / self.course.unit) + np.abs(actions[2]) * penalty
        return slices_for(actions[0], reach)

    def run(self, group: Group, tick: Tick) -> None:
        lines = group.masks[:, None]
        for first in range(0, self.course.sweeps, 1 << 16):
            actions = self.course.actions(first, 1 << 16)
            slices = self._slices(actions).astype(np.int64)
            a_slice = actions / slices
            a_slice[0] = np.tanh(a_slice[0])
            changes = np.flatnonzero(np.diff(slices)) + 1
            edges = np.union1d(changes, [*range(0, len(slices), self._at_once), len(slices)])
            for start, end in pairwise(edges.astype(int).tolist()):
                P = slices[start]
                if lines.shape[1] != P:  # Keep the paths, on another grid of slices.
                    lines = lines.take(np.arange(P) * lines.shape[1] // P, axis=1)
                room = (
                    np.empty((self._degree + 4, P), np.uint16),
                    np.empty(self._degree, np.float32),
                    aligned_zeros((2, P, LANES), np.float32),
                )
                steps = np.ascontiguousarray(a_slice[:, start:end], np.float32)
                _sweep(self._incidence, steps, lines, group.generators, *room)
                tick(end - start)
        group.masks[:] = lines[:, 0]


@helper
def _products(incidence: Incidence, lines: Pointer, spin: int, P: int, out: Pointer) -> None:
    """Write to row n of ``out`` the product of the spin's nth term, in every slice."""
    firsts, members = pointer(incidence.members.starts), pointer(incidence.members.entries)
    starts, terms = pointer(incidence.starts), pointer(incidence.terms)
    for k in range(starts[3 * spin], starts[3 * spin + 3]):
        first, end = firsts[terms[k]], firsts[terms[k] + 1]
        for t in range(0, P, _STEP):
            product = load(lines, members[first] * P + t)
            for member in range(first + 1, end):
                product = product ^ load(lines, members[member] * P + t)
            store(out, (k - starts[3 * spin]) * P + t, product)


@helper
def _slice_changes(
    products: Pointer, values: Pointer, degree: int, P: int, all_plus: float, out: Pointer
) -> None:
    """Compute what flipping each slice alone would add to the action, four slices at a time."""
    zero = splat(values, 0)
    for t in range(0, P, 4):
        a = b = c = d = splat(values, all_plus)
        for n in range(degree):
            value = splat(values, values[n])
            own = shifted(products, n * P + t)
            a, b = a + where(own[0], value, zero), b + where(own[1], value, zero)
            c, d = c + where(own[2], value, zero), d + where(own[3], value, zero)
        store(out, t * LANES, a)
        store(out, (t + 1) * LANES, b)
        store(out, (t + 2) * LANES, c)
        store(out, (t + 3) * LANES, d)


@helper
def _apply(
    line: Pointer, P: int, cuts: Pointer, flips: Pointer, firsts: Pointer, wrapped: np.uint64
) -> None:
    """Flip the chosen pieces of a world line. Each cut decides for the piece before it."""
    current = wrapped
    for t in range(P - 1, -1, -1):
        decided = (flips[t] & ~firsts[t]) | (wrapped & firsts[t])
        current = (current & ~np.uint64(cuts[t])) | (decided & cuts[t])
        line[t] ^= current


@kernel
def _sweep(
    incidence: Incidence,
    steps: np.ndarray,
    lines: np.ndarray,
    generators: np.ndarray,
    masks: np.ndarray,
    coefficients: np.ndarray,
    floats: np.ndarray,
) -> None:
    """Update every world line once for each column of ``steps``.

    A column holds the probability of a cut, and βB and βC for one slice. ``change`` sums what a
    flip of the present piece would add to the action. The random number that made a cut is
    rescaled, and also decides on the piece that ends there. The piece before the first cut is
    joined with the piece after the last cut, and is decided at the end.
    """
    size, P = lines.shape
    words = pointer(generators)
    values = pointer(coefficients)
    cuts, flips, firsts = pointer(masks[0]), pointer(masks[1]), pointer(masks[2])
    products = pointer(masks[3])
    generator = load_generator(words)
    zero, one = splat(values, 0), splat(values, 1)
    changes, draws = pointer(floats[0]), pointer(floats[1])
    for sweep in range(steps.shape[1]):
        chance, B, C = steps[0, sweep], steps[1, sweep], steps[2, sweep]
        cut_below = splat(values, chance)
        rescale = splat(values, 1 / max(chance, np.float32(1e-30)))
        for spin in range(size):
            start = incidence.starts[3 * spin]
            line = shifted(pointer(lines), spin * P)
            degree = incidence.starts[3 * spin + 3] - start
            total = np.float32(0)
            for n in range(degree):
                values[n] = np.float32(4) * (
                    B * incidence.local[start + n] + C * incidence.penalty[start + n]
                )
                total += values[n]
            _products(incidence, pointer(lines), spin, P, products)
            _slice_changes(products, values, degree, P, np.float32(-0.5) * total, changes)
            change = zero
            first_change = zero
            was_cut = np.uint64(0)
            for t in range(P):
                change = change + load(changes, t * LANES)
                u, generator = uniform(values, words, generator)
                kink = np.uint64(line[t] ^ line[t + 1 if t + 1 < P else 0])
                cut = kink | less_mask(u, cut_below)
                store(changes, t * LANES, change)
                store(draws, t * LANES, where(kink, u, u * rescale))
                cuts[t] = cut
                firsts[t] = cut & ~was_cut
                first_change = where(cut & ~was_cut, change, first_change)
                change = where(cut, zero, change)
                was_cut = was_cut | cut
            for t in range(P if was_cut else 0):  # Apart, so that no slice waits for a logarithm.
                u = load(draws, t * LANES)
                # The heat bath flips with probability 1/(1 + exp(change)).
                bar = logarithm(values, words, (one - u) / u)
                flips[t] = less_mask(load(changes, t * LANES), bar)
            u, generator = uniform(values, words, generator)
            eager = splat(values, EAGERNESS)
            bar = logarithm(values, words, where(was_cut, one - u, eager) / u)
            wrapped = less_mask(change + first_change, bar) & (was_cut | less_mask(u, eager))
            _apply(line, P, cuts, flips, firsts, wrapped)
    store_generator(words, generator)


path_integral = MonteCarloMethod("path-integral", "simulated quantum annealing", PathIntegral)
