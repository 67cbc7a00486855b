"""Simulated annealing: Metropolis sweeps on exp[−β(B·H_loc + C·H_pen)], spin after spin."""

import numpy as np

from paritylab.annealing.monte_carlo import MonteCarloMethod
from paritylab.annealing.sweeps import EAGERNESS, Course, Group, Incidence, Tick
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, Vector, if_less, less_mask, pointer, splat
from paritylab.kernels.vector_random import (
    load_generator,
    logarithm,
    store_generator,
    uniform,
    where,
)

_TERMS_A_CALL = 1 << 25


class Thermal:
    def __init__(self, course: Course) -> None:
        self.course = course
        self._incidence = Incidence.of(course.hamiltonian, course.unit)

    def run(self, group: Group, tick: Tick) -> None:
        sums = np.empty((2, len(group.masks)), np.float32)
        mixed = np.empty(len(self._incidence.local), np.float32)
        for actions in self.course.batches(_TERMS_A_CALL):
            _sweep(self._incidence, actions, group.masks, group.generators, sums, mixed)
            tick(actions.shape[1])


@helper
def _add(total: Vector, mask: np.uint64, values: Pointer, place: int) -> Vector:
    return where(mask, total + splat(values, values[place]), total)


@helper
def _violated(incidence: Incidence, z: Pointer, spin: int, values: Pointer) -> Vector:
    """Sum ``values`` over those of a spin's terms whose product is −1."""
    starts = pointer(incidence.starts)
    other = pointer(incidence.other)
    own = z[spin]
    firsts, members = pointer(incidence.members.starts), pointer(incidence.members.entries)
    a = b = c = d = splat(values, 0)  # Four sums, so that none waits for the one before.
    for k in range(starts[3 * spin], starts[3 * spin + 1]):
        a = _add(a, own, values, k)
    k, end = starts[3 * spin + 1], starts[3 * spin + 2]
    while k + 4 <= end:
        a, b = _add(a, own ^ z[other[k]], values, k), _add(b, own ^ z[other[k + 1]], values, k + 1)
        c = _add(c, own ^ z[other[k + 2]], values, k + 2)
        d = _add(d, own ^ z[other[k + 3]], values, k + 3)
        k = k + 4
    for rest in range(k, end):
        b = _add(b, own ^ z[other[rest]], values, rest)
    for k in range(end, starts[3 * spin + 3]):
        term = incidence.terms[k]
        product = np.uint16(0)
        for member in range(firsts[term], firsts[term + 1]):
            product ^= z[members[member]]
        c = _add(c, product, values, k)
    return (a + b) + (c + d)


@kernel
def _sweep(
    incidence: Incidence,
    actions: np.ndarray,
    masks: np.ndarray,
    generators: np.ndarray,
    sums: np.ndarray,
    mixed: np.ndarray,
) -> None:
    """Run Metropolis sweeps on a group, one sweep for each column of ``actions``.

    A flip changes βH by 4·(the spin's terms at −1) − 2·(all its terms). The flip is made if that
    change is below −ln u, for a uniform random u.
    """
    z = pointer(masks)
    words = pointer(generators)
    size = len(masks)
    local, penalty = pointer(incidence.local), pointer(incidence.penalty)
    has_penalty = False
    generator = load_generator(words)
    for spin in range(size):
        sums[0, spin] = sums[1, spin] = 0
        for k in range(incidence.starts[3 * spin], incidence.starts[3 * spin + 3]):
            sums[0, spin], sums[1, spin] = sums[0, spin] + local[k], sums[1, spin] + penalty[k]
            has_penalty |= penalty[k] != 0
    values = pointer(mixed) if has_penalty else local
    half = np.float32(0.5)
    for sweep in range(actions.shape[1]):
        B, C = actions[1, sweep], actions[2, sweep]
        for k in range(len(mixed) if has_penalty else 0):
            mixed[k] = B * local[k] + C * penalty[k]
        scale = splat(values, np.float32(1) if has_penalty else B)
        for spin in range(size):
            u, generator = uniform(values, words, generator)
            u = u * splat(values, 1 / EAGERNESS)
            bar = splat(values, half * (B * sums[0, spin] + C * sums[1, spin]))
            bar = bar - splat(values, 0.25) * logarithm(values, words, u)
            bar = if_less(u, splat(values, 1), bar, splat(values, -np.inf))
            z[spin] ^= less_mask(scale * _violated(incidence, z, spin, values), bar)
    store_generator(words, generator)


thermal = MonteCarloMethod("thermal", "classical simulated annealing", Thermal, has_driver=False)
