"""Spin-vector Monte Carlo: each spin is a classical rotor at an angle θ from 0 to π.

σᶻ becomes cos θ and σˣ becomes sin θ, in terms of any order. A sweep proposes a uniform new angle
for each rotor in turn, which Metropolis accepts or not. The readout is the sign of cos θ.
"""

import numpy as np

from paritylab.annealing.monte_carlo import MonteCarloMethod
from paritylab.annealing.sweeps import Course, Group, Incidence, Tick
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    Pointer,
    Vector,
    aligned_zeros,
    if_less,
    load,
    pointer,
    splat,
    store,
)
from paritylab.kernels.vector_random import (
    LANES,
    load_generator,
    logarithm,
    store_generator,
    uniform,
)

_TERMS_A_CALL = 1 << 24


class Rotors:
    def __init__(self, course: Course) -> None:
        self.course = course
        self._incidence = Incidence.of(course.hamiltonian, course.unit)

    def run(self, group: Group, tick: Tick) -> None:
        """Take the group through every sweep. Each rotor starts at the pole of its spin."""
        z, x = (aligned_zeros((len(group.masks), LANES), np.float32) for _ in "zx")
        z[:] = group.spins().T
        mixed = np.empty(len(self._incidence.local), np.float32)
        for actions in self.course.batches(_TERMS_A_CALL):
            _sweep(self._incidence, actions, z, x, group.generators, mixed)
            tick(actions.shape[1])
        group.set_spins(z.T)


@helper
def _direction(floats: Pointer, u: Vector) -> tuple[Vector, Vector]:
    """Compute cos θ and sin θ at θ = π(1 − u) to within 10⁻⁵, by Taylor's series about π/2."""
    tilt = (u - splat(floats, 0.5)) * splat(floats, np.pi)
    square = tilt * tilt
    odd = splat(floats, 1 / 362880)
    even = splat(floats, -1 / 3628800)
    for coefficient in (-1 / 5040, 1 / 120, -1 / 6, 1.0):
        odd = odd * square + splat(floats, coefficient)
    for coefficient in (1 / 40320, -1 / 720, 1 / 24, -1 / 2, 1.0):
        even = even * square + splat(floats, coefficient)
    return odd * tilt, even


@helper
def _field(incidence: Incidence, z: Pointer, spin: int, values: Pointer) -> Vector:
    """Compute the factor of this rotor's cos θ in the sum of the terms."""
    starts, other = pointer(incidence.starts), pointer(incidence.other)
    firsts, members = pointer(incidence.members.starts), pointer(incidence.members.entries)
    total = splat(values, 0)
    for k in range(starts[3 * spin], starts[3 * spin + 1]):
        total = total + splat(values, values[k])
    for k in range(starts[3 * spin + 1], starts[3 * spin + 2]):
        total = total + splat(values, values[k]) * load(z, other[k] * LANES)
    for k in range(starts[3 * spin + 2], starts[3 * spin + 3]):
        term = incidence.terms[k]
        product = splat(values, values[k])
        for member in range(firsts[term], firsts[term + 1]):
            if members[member] != spin:
                product = product * load(z, members[member] * LANES)
        total = total + product
    return total


@kernel
def _sweep(
    incidence: Incidence,
    actions: np.ndarray,
    cosines: np.ndarray,
    sines: np.ndarray,
    generators: np.ndarray,
    mixed: np.ndarray,
) -> None:
    """Run Metropolis sweeps on the rotors, one sweep for each column of ``actions``."""
    z, x, values, words = pointer(cosines), pointer(sines), pointer(mixed), pointer(generators)
    local, penalty = pointer(incidence.local), pointer(incidence.penalty)
    generator = load_generator(words)
    for sweep in range(actions.shape[1]):
        A = splat(values, actions[0, sweep])
        B = actions[1, sweep]
        C = actions[2, sweep]
        for k in range(len(mixed)):
            values[k] = B * local[k] + C * penalty[k]
        for spin in range(len(cosines)):
            angle, generator = uniform(values, words, generator)
            u, generator = uniform(values, words, generator)
            new_z, new_x = _direction(values, angle)
            old_z, old_x = load(z, spin * LANES), load(x, spin * LANES)
            gain = A * (new_x - old_x) - _field(incidence, z, spin, values) * (new_z - old_z)
            bar = logarithm(values, words, u)
            store(z, spin * LANES, if_less(bar, gain, new_z, old_z))
            store(x, spin * LANES, if_less(bar, gain, new_x, old_x))
    store_generator(words, generator)


rotor = MonteCarloMethod("rotor", "spin-vector Monte Carlo", Rotors)
