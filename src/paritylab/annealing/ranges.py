"""Scale a Hamiltonian to the values that an annealer's fields and couplings can take."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.placing.working_graphs import Range, WorkingGraph

# As on D-Wave's Advantage. A term of three or more spins counts as a coupling.
FIELDS, COUPLINGS = (-4.0, 4.0), (-2.0, 1.0)


@lru_cache(maxsize=1)
def _places(H: Hamiltonian) -> np.ndarray:
    """For each term, find the first term on the same spins. A device holds their sum."""
    firsts: dict[frozenset[int], int] = {}
    return np.array(
        [firsts.setdefault(frozenset(t), n) for n, t in enumerate(H.terms.tuples())], int
    )


def _values(H: Hamiltonian, penalty: float) -> np.ndarray:
    return np.bincount(_places(H), H.local + penalty * H.penalty, len(H.local))


def _excess(values: np.ndarray, allowed: Range) -> float:
    """Give the factor by which the values exceed their range."""
    return float((values / np.where(values < 0, *allowed)).max(initial=0))


def _term_excess(H: Hamiltonian, values: np.ndarray, fields: Range, couplings: Range) -> float:
    is_field = H.terms.lengths == 1
    return max(_excess(values[is_field], fields), _excess(values[~is_field], couplings))


def range_divisor(H: Hamiltonian, penalty: float = 1) -> float:
    """Find the number by which H_loc + ``penalty``·H_pen must be divided to just fit."""
    return _term_excess(H, _values(H, penalty), FIELDS, COUPLINGS) or 1.0


def _half_of_zephyr_qubit(graph: Any) -> Callable[[int, int], Hashable]:
    """Return a function that says on which half of a qubit its coupler to another one lies.

    The qubit (u, w, k, j, z) is a line of orientation u that starts at 2z + j. It is crossed by the
    lines of the other orientation whose offset w is 2z + j or 2z + j + 1.
    """
    places = graph.nodes(data="zephyr_index")

    def half(qubit: int, other: int) -> Hashable:
        (u, _, _, j, z), (other_u, other_w, _, other_j, other_z) = places[qubit], places[other]
        meeting = other_w if other_u != u else 2 * other_z + other_j
        return qubit, meeting > 2 * z + j

    return half


def _totals(
    H: Hamiltonian, values: np.ndarray, qubits: Sequence[int], group: Callable[[int, int], Hashable]
) -> np.ndarray:
    """Sum the couplings in each group. A coupler is in one group of each of its two qubits."""
    totals = defaultdict[Hashable, float](float)
    for term, value in zip(H.terms.tuples(), values.tolist(), strict=True):
        if len(term) == 2:
            p, q = qubits[term[0]], qubits[term[1]]
            totals[group(p, q)] += value
            totals[group(q, p)] += value
    return np.array(list(totals.values()))


def solver_divisor(
    H: Hamiltonian, penalty: float, qubits: Sequence[int], working: WorkingGraph
) -> float:
    """Find the divisor of D-Wave's ``auto_scale``, for a Hamiltonian on these ``qubits``."""
    ranges, values = working.ranges, _values(H, penalty)
    couplings = ranges.get("extended_j_range", ranges.get("j_range", COUPLINGS))
    divisor = _term_excess(H, values, ranges.get("h_range", FIELDS), couplings)
    if allowed := ranges.get("per_qubit_coupling_range"):
        divisor = max(divisor, _excess(_totals(H, values, qubits, lambda p, q: p), allowed))
    allowed = ranges.get("per_group_coupling_range")
    if allowed and working.perfect.graph["family"] == "zephyr":
        totals = _totals(H, values, qubits, _half_of_zephyr_qubit(working.perfect))
        divisor = max(divisor, _excess(totals, allowed))
    return divisor or 1.0
