"""The values that an annealer's fields and couplings can take, as on D-Wave's Advantage."""

from functools import lru_cache

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian

LARGEST_FIELD = 4
LOWEST_COUPLING, HIGHEST_COUPLING = -2, 1  # A term of three or more spins counts as a coupling.


@lru_cache(maxsize=1)
def _places(H: Hamiltonian) -> np.ndarray:
    """For each term, find the first term on the same spins. A device holds their sum."""
    firsts: dict[frozenset[int], int] = {}
    return np.array(
        [firsts.setdefault(frozenset(t), n) for n, t in enumerate(H.terms.tuples())], int
    )


def range_divisor(H: Hamiltonian, penalty: float = 1) -> float:
    """Find the number by which H_loc + ``penalty``·H_pen must be divided to just fit."""
    values = np.bincount(_places(H), H.local + penalty * H.penalty, len(H.local))
    ends = np.where(values < 0, LOWEST_COUPLING, HIGHEST_COUPLING)
    ends[H.terms.lengths == 1] = LARGEST_FIELD
    return float(np.abs(values / ends).max(initial=0)) or 1.0
