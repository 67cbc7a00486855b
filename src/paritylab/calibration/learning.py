"""Learn the noise from shots of unknown states, and decide how many rates they can support."""

from functools import cached_property

import numpy as np

from paritylab.calibration.estimates import EstimatedNoise
from paritylab.calibration.fitting import NoiseFit, fit_for_the_device, most_shots
from paritylab.calibration.patches import RANK, patches_of
from paritylab.calibration.rates import Rates
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.packed_shots import PackedShots, are_counts, evenly_drawn
from paritylab.kernels.bits import unpack
from paritylab.support.errors import InputError

# The mean overlap of two shots' code states is 0 for evenly spread states, and 1 for a single one.
_MOST_OVERLAP = 0.06
_FEWEST_FOR_EACH_QUBIT = 100
_DEVIATIONS = 3
MOST_QUBITS = 10_000

ONE_VALUE = (
    "the shots' states have nearly all qubits at one value, so the rate at which the other value "
    "is misread cannot be learned, and both values get the same rate"
)


class UnlearnableError(InputError):
    """The layout is too large, or has no short check, so its noise cannot be learned from shots."""


class Learner:
    """The fits to one sample of shots. ``spins`` holds the sample, with 0 for a lost spin."""

    def __init__(self, encoding: Encoding, shots: PackedShots) -> None:
        self.encoding = encoding
        size = encoding.layout.size
        cure = "measure known states, and give them to estimate_noise as prepared"
        if size > MOST_QUBITS:
            raise UnlearnableError(
                f"the noise is learned from the shots alone for up to {MOST_QUBITS:,} qubits, and "
                f"this layout has {size:,}; {cure}"
            )
        if not (patches := patches_of(encoding.layout)):
            raise UnlearnableError(
                f"this layout has no check of up to {RANK + 1} spins, so its noise cannot be "
                f"learned from the shots alone; {cure}"
            )
        drawn = shots.take(evenly_drawn(shots.weights, most_shots(patches)))
        if not len(drawn.words):
            raise InputError("there is no shot to learn the noise from; give at least one")
        self.spins = unpack(drawn.words, size)
        if drawn.lost is not None:
            self.spins *= unpack(drawn.lost, size) > 0
        self.is_counted = are_counts(shots.weights)
        self.fit: NoiseFit = fit_for_the_device(patches, self.spins)

    def _follows_the_problem(self, rates: Rates) -> bool:
        """Tell whether the qubits lean towards the signs that the problem favours.

        A readout does not know the problem, so errors that do were made by the optimiser.
        """
        problem = self.encoding.problem
        if problem is None:
            return False
        fields = self.encoding.layout.fields(problem)
        leanings = rates.values[0] - rates.values[1]
        if len(fields) < 4 or not np.ptp(fields) or not np.ptp(leanings):
            return False
        correlation = np.corrcoef(fields, leanings)[0, 1]
        return bool(correlation > np.tanh(_DEVIATIONS / np.sqrt(len(fields) - 3)))  # After Fisher.

    def doubt_of_qubits(self) -> str:
        """Give the reason why the rates of each qubit cannot be trusted, if there is one."""
        shots, rates = len(self.spins), self.of_qubits
        if shots < _FEWEST_FOR_EACH_QUBIT:
            return (
                f"rates for each qubit need {_FEWEST_FOR_EACH_QUBIT} shots, and there are {shots}"
            )
        if np.mean((rates.shares[0] - rates.shares[1]) ** 2) - 1 / shots > _MOST_OVERLAP:
            return (
                "most shots come from one state or from a few, so a fit for each qubit could take "
                "those states for noise"
            )
        if self._follows_the_problem(rates):
            return (
                "the qubits err towards the signs that the problem favours, as an annealer's do, "
                "so a fit for each qubit would take the problem for noise"
            )
        return ""

    @cached_property
    def of_qubits(self) -> Rates:
        return self.fit.for_each_qubit()

    def noise(self, per_qubit: bool) -> EstimatedNoise:
        """Return each qubit's rates if they are wanted and safe, and else the device's."""
        rates = self.fit.device
        notes = [ONE_VALUE] if self.fit.is_symmetric else []
        if per_qubit and (doubt := self.doubt_of_qubits()):
            notes.insert(0, f"{doubt}; the estimate falls back to two device-wide rates")
        elif per_qubit:
            rates, notes = self.of_qubits, []
        return EstimatedNoise(rates, len(self.spins), self.is_counted, notes)

    def best_noise(self) -> EstimatedNoise:
        """Choose rates for each qubit only if the qubits clearly differ, by a χ² test."""
        common, own = self.fit.device.values, self.of_qubits
        squares = (own.values - common) ** 2 * own.reads / (common * (1 - common))
        return self.noise(squares.sum() > squares.size + _DEVIATIONS * np.sqrt(2 * squares.size))
