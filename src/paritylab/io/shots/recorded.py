"""Use the energies that a SampleSet records to check how its samples map to the problem."""

from typing import NamedTuple

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.pair_form import pair_form
from paritylab.support.errors import InputError

MOST_ROWS, _MOST_SPINS = 200, 20_000
_PRECISION = 1e-5  # Energies may have passed through float32, or a table with few digits.
_BY_NAMES = 'give the variables the order that they had, or sample with labels="names"'


class Recorded(NamedTuple):
    """The first rows of a SampleSet.

    ``ones`` is True where a sample has a 1.

    The layout's spins come first, and then the ancillas of ``to_quadratic`` in order. With
    ``has_others``, the set has further variables, which may add to the energies. The spins are
    labelled ``by_name``, or else by the positions of their variables.
    """

    ones: np.ndarray
    energies: np.ndarray
    has_others: bool
    by_name: bool

    @property
    def has_energies(self) -> bool:
        """Whether the set has real energies. People who have none write zeros."""
        return bool(np.isfinite(self.energies).all() and self.energies.any())


def _weights(parts: np.ndarray, energies: np.ndarray, with_constant: bool) -> np.ndarray | None:
    """Find factors, none negative, with which the columns add up to the energies."""
    size = np.abs(energies).max()
    if with_constant:
        parts = parts - parts.mean(axis=0)
        energies = energies - energies.mean()
    parts = np.where(np.abs(parts) > 1e-9 * np.abs(parts).max(axis=0), parts, 0)
    for used in ([True, False], [False, True], [True, True]):
        own = parts * used[: parts.shape[1]]
        norms = np.abs(own).max(axis=0).clip(1e-300)
        weights = (np.linalg.lstsq(own / norms, energies, rcond=1e-9)[0] / norms).clip(0)
        if np.abs(own @ weights - energies).max() <= _PRECISION * size:
            return weights
    return None


def _levels(parts: np.ndarray) -> int:
    return len(np.unique((parts / np.abs(parts).max(axis=0).clip(1e-300)).round(9), axis=0))


def _fit(parts: np.ndarray, energies: np.ndarray) -> np.ndarray | None:
    """Fit the energies, and then allow for a constant, which Ocean's to_qubo and to_ising drop.

    A constant is allowed only if the samples have at least two levels of energy.
    """
    weights = _weights(parts, energies, False)
    return _weights(parts, energies, True) if weights is None and _levels(parts) > 1 else weights


def is_of_chains(encoding: Encoding) -> bool:
    """Tell whether each spin is a copy of one of the problem's variables."""
    return bool(encoding.problem and (encoding.layout.term_rows.lengths == 1).all())


def spin_of_one(encoding: Encoding, recorded: Recorded) -> int:
    """Decide which spin a 1 stands for in samples of chains.

    In Ocean, a binary variable is 1 where its qubits are 1, and in paritylab that is the spin −1.
    But the models that paritylab makes use its own spins. The energies of the unbroken samples show
    which case applies.
    """
    layout, problem = encoding.layout, encoding.problem
    assert problem
    spins = np.where(recorded.ones[:, : layout.size], 1, -1) * layout.signs
    logical = np.ones((len(spins), layout.K), np.int8)
    logical[:, layout.term_rows.entries] = spins
    rows = (logical[:, layout.term_rows.entries] == spins).all(axis=1)
    could_be_ours = layout.size <= layout.K and not problem.J.any()
    usual = -1 if problem.binary and not could_be_ours else 1
    if not rows.any() or not recorded.has_energies:
        return usual
    energies = recorded.energies[rows]
    own = {sign: problem.energy(sign * logical[rows]) for sign in (usual, -usual)}
    equal = (
        sign for sign in own if np.allclose(own[sign], energies, _PRECISION, problem.tolerance)
    )
    scaled = (sign for sign in own if _fit(own[sign][:, None], energies) is not None)
    return next(equal, 0) or next(scaled, usual)


def _parts(H: Hamiltonian, spins: np.ndarray) -> np.ndarray:
    """Compute H_loc and H_pen of each state."""
    values = H.terms.products(spins) @ np.column_stack([H.local, H.penalty])
    return values + np.array([H.local_offset, H.penalty_offset])


def doubt_of_order(encoding: Encoding, recorded: Recorded, one: int) -> str:
    """Return a warning, unless the energies are βH_loc + γH_pen or cannot be checked.

    A 1 in the samples stands for the spin ``one``.
    """
    problem = encoding.problem
    size = recorded.ones.shape[1]
    if not problem or recorded.by_name or not recorded.has_energies or size > _MOST_SPINS:
        return ""
    try:
        H = (encoding if size == encoding.size else pair_form(encoding)).hamiltonian
    except InputError:  # The layout lacks a term, so the model was not ours.
        return ""
    if H.size != size:
        return ""
    parts = _parts(H, np.where(recorded.ones, one, -one).astype(np.int8))
    weights = _fit(parts, recorded.energies)
    place = (
        "the samples meet the problem by the positions of its variables, which saving can change"
    )
    if weights is None and not recorded.has_others:
        return (
            f"{place}, and their recorded energies are not those of this problem; if they are "
            f"samples of to_quadratic or to_polynomial, {_BY_NAMES}"
        )
    # A few energies fit any problem at some β and γ, and only round ones speak for this problem.
    if weights is None or _levels(parts) > 3 or problem.labels == tuple(range(problem.K)):
        return ""
    if np.allclose(weights, [float(f"{weight:.3g}") for weight in weights], _PRECISION, 0):
        return ""
    return f"{place}, and they have too few energies to confirm its order; if in doubt, {_BY_NAMES}"
