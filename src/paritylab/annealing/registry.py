"""Every annealing method. A method that is listed here is known to ``anneal`` and its command."""

from paritylab.annealing.exact import exact
from paritylab.annealing.path_integral import path_integral
from paritylab.annealing.rotor import rotor
from paritylab.annealing.thermal import thermal

METHODS = {method.name: method for method in (thermal, path_integral, rotor, exact)}


def methods_in_words() -> str:
    """List the methods with their descriptions, for help texts."""
    return " ".join(f'"{name}" is {method.description}.' for name, method in METHODS.items())
