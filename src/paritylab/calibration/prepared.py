"""Count the errors in calibration shots, whose true states are known."""

import numpy as np

from paritylab.calibration.estimates import EstimatedNoise
from paritylab.calibration.rates import Rates
from paritylab.encodings.packed_shots import are_counts
from paritylab.support.errors import InputError
from paritylab.support.printing import counted


def _rates(errors: np.ndarray, reads: np.ndarray) -> Rates:
    tiny = np.finfo(float).tiny
    return Rates(errors / reads.clip(min=tiny), reads, reads / reads.sum(axis=0).clip(min=tiny))


def counted_noise(
    spins: np.ndarray, prepared: np.ndarray, weights: np.ndarray, per_qubit: bool
) -> EstimatedNoise:
    """Compare the rows of ``spins`` with ``prepared``. A lost spin is 0, and is left out."""
    errors, reads = np.zeros((2, 2, spins.shape[1]))
    for bit, value in enumerate((1, -1)):
        errors[bit] = np.einsum("n,nq->q", weights, (prepared == value) & (spins == -value))
        reads[bit] = np.einsum("n,nq->q", weights, (prepared == value) & (spins != 0))
        if not reads[bit].any():
            raise InputError(
                f"no shot reads a qubit that was prepared as {value:+}, so the rate at which bit "
                f"{bit} is misread is unknown; add such shots, for example of the opposite state"
            )
    rates = device = _rates(errors.sum(axis=1, keepdims=True), reads.sum(axis=1, keepdims=True))
    notes = []
    if per_qubit:
        rates = _rates(errors, reads)
        rates = rates._replace(values=np.where(reads > 0, rates.values, device.values))
        if unseen := int((reads == 0).any(axis=0).sum()):
            notes.append(
                f"the shots lack one of the two values for {counted(unseen, 'qubit')}, and that "
                "value gets the device-wide rate; add shots of the opposite state"
            )
    is_counted = are_counts(weights)
    return EstimatedNoise(rates, int(weights.sum()) * is_counted, is_counted, notes)
