"""The exact anneal: the Schrödinger equation, from the ground state of −Σσˣ or a given state.

Steps are composed of exact flows of the driver and of the diagonal terms, by the sixth-order
splitting of Blanes and Moan (J. Comput. Appl. Math. 142, 313, 2002). The whole anneal is repeated
with more steps until two results agree.
"""

import numpy as np

from paritylab.annealing.method import Progress
from paritylab.annealing.propagation import advance
from paritylab.annealing.schedules import Curves
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.kernels.lanes import aligned_zeros
from paritylab.problems.exhaustive import fill_values
from paritylab.support.checks import fits_in_memory
from paritylab.support.errors import InputError

MAX_QUBITS = 30
MAX_STEPS = 10**6
_BYTES_AN_AMPLITUDE = 64  # Two states, two energies, and the probabilities with their sums.
_AMPLITUDES_A_CALL = 1 << 24
_A = (
    0.0502627644003922,
    0.413514300428344,
    0.0450798897943977,
    -0.188054853819569,
    0.541960678450780,
)
_B = (0.148816447901042, -0.132385865767784, 0.067307604692185, 0.432666402578175)
# Within a step, where the driver acts, and for what share of the step.
_PLACES = np.cumsum([*_A, 1 - 2 * sum(_A), *_A[:0:-1]])
_SHARES = np.array([*_B, 0.5 - sum(_B), 0.5 - sum(_B), *_B[::-1]])
_GROWTH = 1.5


def _integrals(schedule: Curves, s: np.ndarray) -> np.ndarray:
    """Integrate B and C exactly from 0 to each s. The result has shape (n, 2)."""
    curves = np.array([schedule.B, schedule.C])
    knots = schedule.s
    pieces = np.diff(knots) * (curves[:, 1:] + curves[:, :-1]) / 2
    before = np.searchsorted(knots, s, "right").clip(1) - 1
    rest = (s - knots[before]) * (curves[:, before] + schedule.at(s)[1:]) / 2
    return (np.pad(pieces.cumsum(axis=1), ((0, 0), (1, 0)))[:, before] + rest).T


def _edges(schedule: Curves, steps: int) -> np.ndarray:
    """Choose about so many steps, so that none of them crosses a sharp corner of the schedule."""
    curves = np.array([schedule.A, schedule.B, schedule.C])
    slopes = (
        np.diff(curves)
        / np.diff(schedule.s)
        / np.abs(curves).max(axis=1, keepdims=True).clip(1e-300)
    )
    bends = np.abs(np.diff(slopes)).max(axis=0)
    # Many slight corners within a step are as good as a smooth curve.
    corners = np.flatnonzero((bends > 1e-9) & ((len(bends) <= steps) | (bends > 0.2)))
    corners = np.sort(corners[np.argsort(-bends[corners], kind="stable")[: 4 * steps]])
    ends = np.concatenate([[0], schedule.s[corners + 1], [1]])
    counts = np.ceil(np.diff(ends) * steps).astype(int)
    return np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), ends)


class Evolution:
    """The state vector of one Hamiltonian under one schedule."""

    def __init__(
        self, hamiltonian: Hamiltonian, schedule: Curves, time: float, threads: int
    ) -> None:
        self.qubits = hamiltonian.size
        self._schedule = schedule
        self._time = time
        self._threads = threads
        cure = "use a smaller problem, or the method path-integral"
        if self.qubits > MAX_QUBITS:
            raise InputError(
                f"the exact anneal holds up to {MAX_QUBITS} qubits, and this encoding has "
                f"{self.qubits}; {cure}"
            )
        self._size = max(4, 1 << self.qubits)  # One qubit gets an idle partner, to fill a vector.
        fits_in_memory(f"{self.qubits} qubits", _BYTES_AN_AMPLITUDE * self._size, cure)
        reach = (
            np.abs(schedule.B) * hamiltonian.reach[0] + np.abs(schedule.C) * hamiltonian.reach[1]
        )
        self._radians = time * np.trapezoid(np.hypot(schedule.A, reach), schedule.s)
        self._check_steps(self._radians)
        masks = np.zeros(len(hamiltonian.local), np.int64)
        np.add.at(
            masks,
            np.arange(len(masks)).repeat(hamiltonian.terms.lengths),
            1 << hamiltonian.terms.entries.astype(np.int64),
        )
        self._energies = aligned_zeros((2, self._size), np.float64)
        for values, out in zip(
            (hamiltonian.local, hamiltonian.penalty), self._energies, strict=True
        ):
            fill_values(masks, values, out)

    @staticmethod
    def _check_steps(steps: float) -> None:
        if not steps <= MAX_STEPS:
            raise InputError(
                f"the exact anneal would take over {MAX_STEPS:,} steps; shorten the time, lower "
                "the energies, or raise the tolerance"
            )

    def _initial_state(self, start: int | None) -> np.ndarray:
        """Prepare the state ``start``, or else equal amplitudes, in the frame of the kernels."""
        state = aligned_zeros((2, self._size), np.float64)
        filled = 1
        if start is not None:
            state[0, start] = 1
            return state
        state[0, 0] = self._size**-0.5
        while filled < self._size:
            state[0, filled : 2 * filled] = state[1, :filled]
            np.negative(state[0, :filled], out=state[1, filled : 2 * filled])
            filled *= 2
        return state

    def _final_state(
        self, start: int | None, edges: np.ndarray, progress: Progress | None
    ) -> np.ndarray:
        state = self._initial_state(start)
        reached = 0.0
        steps = len(edges) - 1
        at_once = max(1, min(4096, _AMPLITUDES_A_CALL // (len(_PLACES) * self._size)))
        for first in range(0, steps, at_once):
            own = edges[first : first + at_once + 1]
            widths = np.diff(own)[:, None]
            s, shares = (own[:-1, None] + widths * _PLACES).ravel(), (widths * _SHARES).ravel()
            if first + at_once >= steps:  # The last diagonal flow has no driver after it.
                s, shares = np.append(s, 1), np.append(shares, 0)
            weights = np.diff(_integrals(self._schedule, np.append(reached, s)), axis=0)
            angles = shares * self._schedule.at(s)[0]
            reached = s[-1]
            flows = np.ascontiguousarray(self._time * weights), self._time * angles
            advance(state, self._energies, *flows, self._threads)
            if progress:
                progress(min(first + at_once, steps), steps)
        return state

    def probabilities(
        self, tolerance: float, progress: Progress | None, start: int | None = None
    ) -> np.ndarray:
        """Compute each state's final probability, with an estimated error below ``tolerance``.

        ``progress`` starts afresh at each repetition. ``start`` is the index of an initial state.
        """
        steps = int(self._radians / 2) + 4
        edges = _edges(self._schedule, steps)
        state = self._final_state(start, edges, progress)
        growth = _GROWTH
        while True:
            count = len(edges)
            while len(edges) < _GROWTH * count:
                steps = int(steps * growth) + 1
                growth = 1.1
                self._check_steps(steps)
                edges = _edges(self._schedule, steps)
            coarse = state
            state = self._final_state(start, edges, progress)
            coarse -= state
            # Corners leave the method of second order at least, and the estimate counts on no more.
            error = np.sqrt(np.einsum("ij,ij->", coarse, coarse)) / ((len(edges) / count) ** 2 - 1)
            del coarse
            if error <= tolerance:
                break
            growth = float(np.clip((error / tolerance) ** (1 / 6) / _GROWTH, _GROWTH, 4))
        squares = np.einsum("ij,ij->j", state, state).reshape(-1, 1 << self.qubits).sum(axis=0)
        return squares / squares.sum()
