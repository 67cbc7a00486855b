"""The simulated devices with uneven readout noise, and the layouts that they hold."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from paritylab.encodings.families import mixed_order
from paritylab.encodings.layout import Layout
from paritylab.encodings.noise import ReadoutNoise
from paritylab.encodings.triangle import Triangle
from paritylab.support.seeds import generator_for

_ONE_WAY_RATES = (0.04, 0.35)
_UNEVEN_RATES = (0.03, 0.45)  # The rates are uniform in their logarithm between these.
_SHARE_DEAD = _SHARE_STUCK = 0.05

# For each name, a title and a function of a seed.
NOISY_LAYOUTS: dict[str, tuple[str, Callable[[int], Layout]]] = {
    "triangle": ("triangle of 10", lambda seed: Triangle(10)),
    "triples": ("32 mixed terms", lambda seed: mixed_order(8, (8, 0, 24), seed)),
}


@dataclass(frozen=True)
class DeviceKind:
    """A kind of noise, and whether all of a device's shots come from one state."""

    title: str
    is_uneven: bool
    has_one_state: bool = False


ONE_WAY = DeviceKind("one-way noise", False)
UNEVEN = DeviceKind("uneven qubits", True)
ONE_STATE = DeviceKind("one-way, one state", False, True)
KINDS = (ONE_WAY, UNEVEN, ONE_STATE)


def noise_of(kind: DeviceKind, size: int, seed: int, device: int) -> ReadoutNoise:
    """Draw the noise of one device of ``size`` qubits."""
    if not kind.is_uneven:
        return ReadoutNoise(*_ONE_WAY_RATES)
    generator = generator_for(seed, "device noise", size, device)
    least, most = np.log(_UNEVEN_RATES)
    rates = np.exp(generator.uniform(least, most, (2, size)))
    fate = generator.random(size)
    rates[:, fate < _SHARE_DEAD] = 0.5
    rates[:, fate > 1 - _SHARE_STUCK] = [[0], [1]]
    return ReadoutNoise(*rates)
