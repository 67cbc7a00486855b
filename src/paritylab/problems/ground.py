"""Exact ground states by exhaustive search."""

from dataclasses import dataclass

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import WIDTH, Pointer, if_less, load, pointer, popcount, splat, store
from paritylab.problems.exhaustive import lowest_state
from paritylab.problems.problem import Problem, checked_problem
from paritylab.support.errors import InputError
from paritylab.support.printing import signs

MAX_EXACT = 32
_QUICK_STATES = 1.2e9  # The limit for a problem of any order with few terms.
_HALF = 6  # The last 2·_HALF spins are tabled; the others follow a Gray code.
_SIDE = 1 << _HALF


@dataclass(frozen=True, repr=False)
class GroundState:
    """The result of ``ground_state``.

    Attributes
    ----------
    spins : numpy.ndarray
        One state of lowest energy, as int8 ±1 with shape (K,).
    energy : float
        The energy of that state.
    degeneracy : int
        The number of states with that energy, among all 2^K.

    Examples
    --------
    >>> pl.ground_state(pl.Problem([[0, 1], [1, 0]])).degeneracy
    2
    """

    spins: np.ndarray
    energy: float
    degeneracy: int

    def __repr__(self) -> str:
        return (
            f"<GroundState: energy {self.energy:.12g}, degeneracy {self.degeneracy}, "
            f"spins {signs(self.spins)}>"
        )


def all_states(count: int) -> np.ndarray:
    """List every state of ``count`` spins. In row n, spin k is −1 if n has bit k."""
    return (1 - 2 * (np.arange(1 << count)[:, None] >> np.arange(count) & 1)).astype(np.int8)


def is_quick_to_enumerate(problem: Problem) -> bool:
    """Estimate whether ``ground_state`` takes a second or less, without using a clock."""
    if not problem.higher:
        return problem.K <= MAX_EXACT
    return 2**problem.K * (1 + len(problem.terms) / 600) <= _QUICK_STATES


def ground_state(problem: Problem) -> GroundState:
    """Find a state of lowest energy by exhaustive search.

    The energy includes the penalties of any constraints. If the problem has only pair terms, the
    state that is returned has spin 0 at +1.

    Parameters
    ----------
    problem
        A problem with at most 32 spins.

    Returns
    -------
    GroundState
        One optimal state as an array of ±1, its energy, and the number of optimal states.

    Raises
    ------
    InputError
        If the problem has more than 32 spins. Use ``solve`` for larger problems.

    Examples
    --------
    >>> pl.ground_state(pl.Problem([[0, 1, 1], [1, 0, -1], [1, -1, 0]]))
    <GroundState: energy -3, degeneracy 2, spins +-->
    """
    if checked_problem(problem).K > MAX_EXACT:
        raise InputError(
            f"exact ground states stop at K = {MAX_EXACT}, and this problem has {problem.K} "
            "spins; paritylab.solve searches larger ones"
        )
    if problem.higher:
        return _of_any_order(problem)
    nodes = len(problem.field_free)
    # Small problems get uncoupled spins to fill the table, and the count is divided again.
    padding = max(0, 2 * _HALF + 1 - nodes)
    couplings = np.pad(problem.field_free, (0, padding))
    outer = len(couplings) - 2 * _HALF
    inner = all_states(2 * _HALF).astype(np.float64)
    table = ((inner @ couplings[outer:, outer:]) * inner).sum(axis=1) / 2
    best = np.ones(len(couplings))
    room = best.copy(), best.copy(), np.empty((3, _SIDE))
    count = _search(couplings, table, problem.tolerance, best, *room) >> padding
    spins = best[nodes - problem.K : nodes].astype(np.int8)
    return GroundState(spins, float(problem.energy(spins)), count * (2 - problem.has_fields))


def _of_any_order(problem: Problem) -> GroundState:
    """Search a problem with higher terms. Ties go to the state with +1 in the earliest places."""
    places = np.arange(problem.K)[::-1]
    masks = np.array([(1 << places[list(term)]).sum() for term in problem.terms])
    state, count = lowest_state(masks, problem.term_arrays[1], problem.K, problem.tolerance)
    spins = (1 - 2 * (state >> places & 1)).astype(np.int8)
    return GroundState(spins, float(problem.energy(spins)), int(count))


@helper
def _tabulate(fields: Pointer, first: int, constant: float, out: Pointer) -> None:
    """Set out[n] = constant + Σ_k fields[first + k]·(spin k of state n)."""
    out[0] = constant
    for k in range(_HALF):
        for n in range(1 << k):
            out[n + (1 << k)] = out[n] - fields[first + k]
            out[n] += fields[first + k]


@kernel
def _search(
    couplings: np.ndarray,
    table: np.ndarray,
    tolerance: float,
    best: np.ndarray,
    spins: np.ndarray,
    fields: np.ndarray,
    work: np.ndarray,
) -> int:
    """Write the lowest state with spin 0 at +1 to ``best``, and count the states that tie.

    For each state of the outer spins, the energy of inner state (b, a) is
    table[b, a] + low[a] + high[b], so one pass of vector additions covers 4,096 states.
    """
    size = len(couplings)
    outer = size - 2 * _HALF
    low, high, minima, inner = pointer(work[0]), pointer(work[1]), pointer(work[2]), pointer(table)
    lowest = np.inf
    count = 0
    for step in range(1 << (outer - 1)):
        if step:
            flipped = 1 + popcount((step & -step) - 1)
            spins[flipped] = -spins[flipped]
            for j in range(size):
                fields[j] += 2 * spins[flipped] * couplings[flipped, j]
        if step % 64 == 0:  # Start afresh before rounding errors add up.
            for j in range(size):
                fields[j] = 0.0
                for i in range(outer):
                    fields[j] += spins[i] * couplings[i, j]
        energy = 0.0
        for i in range(outer):
            energy += spins[i] * fields[i] / 2
        _tabulate(fields, outer, 0.0, low)
        _tabulate(fields, outer + _HALF, energy, high)
        least = splat(low, np.inf)
        for b in range(_SIDE):
            row = splat(low, np.inf)
            for a in range(0, _SIDE, WIDTH):
                trial = load(inner, b * _SIDE + a) + load(low, a)
                row = if_less(trial, row, trial, row)
            row = row + splat(low, high[b])
            least = if_less(row, least, row, least)
        store(minima, 0, least)
        if min(minima[0], minima[1], minima[2], minima[3]) > lowest + tolerance:
            continue
        for n in range(_SIDE * _SIDE):
            energy = inner[n] + low[n % _SIDE] + high[n // _SIDE]
            if energy < lowest - tolerance:
                lowest = energy
                count = 0
                for i in range(size):
                    best[i] = spins[i] if i < outer else 1 - 2 * (n >> (i - outer) & 1)
            count += energy <= lowest + tolerance
    return count
