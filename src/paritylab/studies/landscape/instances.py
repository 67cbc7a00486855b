"""The seed's ensemble of random problems."""

from paritylab.problems.problem import Problem
from paritylab.support.seeds import derived_seed


def nth_instance(spins: int, seed: int, index: int, fields: bool = False) -> Problem:
    """Draw an instance of the ensemble. Instance 0 is ``Problem.random(spins, seed)``."""
    return Problem.random(
        spins, derived_seed(seed, "instance", index) if index else seed, fields=fields
    )
