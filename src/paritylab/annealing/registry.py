"""The Monte Carlo annealers, by the names that users give them."""

from collections.abc import Callable

from paritylab.annealing.path_integral import PathIntegral
from paritylab.annealing.rotor import Rotors
from paritylab.annealing.sweeps import Annealer, Course
from paritylab.annealing.thermal import Thermal

ANNEALERS: dict[str, Callable[[Course], Annealer]] = {
    "thermal": Thermal,
    "path-integral": PathIntegral,
    "rotor": Rotors,
}
