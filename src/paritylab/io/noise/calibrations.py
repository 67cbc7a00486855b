"""What the readers of calibration data return, and the confusion matrices that several share."""

from typing import Any

import numpy as np

from paritylab.support.errors import InputError

Pair = tuple[float, float]  # flip_0_to_1 and flip_1_to_0
# One pair for the whole device, or one for each qubit. A qubit whose rates cannot be read has the
# message of an error instead, which matters only if that qubit is used.
Calibration = Pair | dict[int | str, Pair | str]

DEAD_RATES = (0.5, 0.5)
# The names of the two rates, and of their common value, as ``io.sheets.as_key`` spells them.
UP_NAMES = ("flip_0_to_1", "prob_meas1_prep0", "0_to_1", "0→1", "0_>1", "p(1|0)", "p1_given_0")
DOWN_NAMES = ("flip_1_to_0", "prob_meas0_prep1", "1_to_0", "1→0", "1_>0", "p(0|1)", "p0_given_1")
COMMON_NAMES = ("readout_error", "readout_assignment_error", "error_rate")
_ROUNDING = 0.011


def checked_pair(place: str, up: Any, down: Any) -> Pair | str:
    """Return the two rates as numbers, or else the message that says what is wrong with them."""
    for name, rate in (("flip_0_to_1", up), ("flip_1_to_0", down)):
        if rate is None:
            return f"{place}: {name} is missing; add it"
        if isinstance(rate, bool) or not isinstance(rate, int | float) or not 0 <= rate <= 1:
            return (
                f"{place}: {name} is {rate!r:.40}; a rate must be a number between 0 and 1 "
                "(divide a percentage by 100)"
            )
    return float(up), float(down)


def pair_by_names(place: str, values: dict[str, Any]) -> Pair | str:
    """Pick a qubit's rates from named values. A common rate counts only if both others lack."""
    up, down, common = (
        next((values[name] for name in names if name in values), None)
        for names in (UP_NAMES, DOWN_NAMES, COMMON_NAMES)
    )
    if up is None and down is None:
        up = down = common
    return checked_pair(place, up, down)


def pairs_of_matrices(place: str, given: Any) -> list[Pair]:
    """Read confusion matrices (n, 2, 2) of probabilities, percentages or counts.

    Libraries differ on whether a row or a column stands for a prepared state. The one whose entries
    add up to 1 does.
    """
    try:
        matrices = np.array(given, float)
    except (TypeError, ValueError):
        matrices = np.empty(0)
    if matrices.shape[1:] != (2, 2) or not len(matrices):
        raise InputError(
            f"{place} holds no 2×2 confusion matrices; give one for the device or one for each "
            "qubit, and not one matrix over all outcomes"
        )
    totals = matrices.sum(axis=(1, 2), keepdims=True)
    is_sound = (matrices >= 0).all(axis=(1, 2)) & (totals > 0).ravel() & (totals < np.inf).ravel()
    if not is_sound.all():
        raise InputError(
            f"{place}, matrix {is_sound.argmin()}: an entry is negative or NaN, or all are zero; "
            "give probabilities between 0 and 1"
        )
    sums = np.array([matrices.sum(axis=2), matrices.sum(axis=1)])
    # Counts and percentages have another sum than 1, but the same one for both prepared states.
    misfits = np.abs(sums / np.where(totals > 4, totals / 2, 1)[:, 0] - 1).max(axis=2)
    by_columns = misfits[1].max() < misfits[0].max()
    if misfits[int(by_columns)].max() > _ROUNDING:
        raise InputError(
            f"{place}, matrix {misfits[int(by_columns)].argmax()}: neither the rows nor the "
            "columns of all matrices add up to 1; divide each prepared state's counts by their sum"
        )
    matrices = matrices.swapaxes(1, 2) if by_columns else matrices
    rates = matrices[:, [0, 1], [1, 0]] / matrices.sum(axis=2)
    return [(up, down) for up, down in rates.tolist()]


def of_array(place: str, given: Any) -> Calibration:
    """Read one confusion matrix for the device, or a stack with one for each qubit."""
    try:
        is_single = np.shape(given) == (2, 2)
    except ValueError:
        is_single = False
    if is_single:
        return pairs_of_matrices(place, [given])[0]
    return dict(enumerate(pairs_of_matrices(place, given)))
