"""The class EstimatedNoise: readout noise that was fitted to shots, with its intervals."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from paritylab.calibration.rates import Rates
from paritylab.encodings.noise import ReadoutNoise
from paritylab.support.printing import counted, share_with_interval


class EstimatedNoise(ReadoutNoise):
    """Readout noise with 95% intervals, as ``estimate_noise`` returns it.

    This is a kind of ``ReadoutNoise``. Users do not construct it.

    Attributes
    ----------
    flip_0_to_1_interval : tuple
        The low and the high end of the interval of ``flip_0_to_1``. Each end is a number, or an
        array with one number for each qubit. The ends are NaN if the number of shots is unknown.
    flip_1_to_0_interval : tuple
        The same for ``flip_1_to_0``.
    shots : int
        The number of shots on which the estimate rests.
    per_qubit : bool
        Whether each qubit has its own rates. It is False if the fit fell back to two rates.
    notes : tuple of str
        The reasons why the fit has fewer rates than were asked for. Each was also a warning.

    Examples
    --------
    >>> noise = pl.estimate_noise([[1, -1], [1, 1]] * 50, prepared=[1, -1])
    >>> noise.flip_1_to_0, noise.shots
    (0.5, 100)
    >>> np.round(noise.flip_1_to_0_interval, 2).tolist()
    [0.4, 0.6]
    """

    def __init__(self, rates: Rates, shots: int, is_counted: bool, notes: Iterable[str]) -> None:
        self.per_qubit = rates.values.shape[1] > 1
        ends = np.array(rates.intervals()) * (1 if is_counted else np.nan)
        numbers = np.array([rates.values, *ends])
        values, low, high = numbers if self.per_qubit else numbers[..., 0].tolist()
        super().__init__(*values)
        self.flip_0_to_1_interval: tuple[Any, Any] = low[0], high[0]
        self.flip_1_to_0_interval: tuple[Any, Any] = low[1], high[1]
        self.shots = shots
        self.notes = tuple(notes)

    def __repr__(self) -> str:
        if self.per_qubit or np.isnan(self.flip_0_to_1_interval[0]):
            return super().__repr__()
        up = share_with_interval(self.flip_0_to_1, *self.flip_0_to_1_interval)
        down = share_with_interval(self.flip_1_to_0, *self.flip_1_to_0_interval)
        return f"<EstimatedNoise from {counted(self.shots, 'shot')}: 0→1 {up}, 1→0 {down}>"
