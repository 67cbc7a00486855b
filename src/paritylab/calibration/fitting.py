"""Fit readout rates to shots of unknown states, by expectation maximisation on patches.

The shots of a device seldom spread evenly over the code states. A fit that assumed so would explain
a frequent state as noise. So each patch also learns how often its states occur. A shot's prior is a
mixture of the even distribution and of what the *other* shots seem to be, and the weight of the
mixture is the one that predicts the shots best. Leaving a shot out of its own prior keeps the many
probabilities of states from absorbing the noise.

One ambiguity remains. A single state that is nearly all zeros looks like a device that reads nearly
every 1 as 0. ``fit_for_the_device`` settles that in favour of the state.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from paritylab.calibration.patches import CodePatch
from paritylab.calibration.rates import Rates

# The memory and the time of a step grow with the number of shots times that of the patches' states.
_MOST_CELLS = 1 << 24
_FEWEST_SHOTS, _MOST_SHOTS = 200, 20_000
_FIRST_RATE = 0.1
_PRIOR_READS = 2  # Each rate is drawn towards a common one, as by so many more reads.
_EVEN_SHARES = np.array([1, 0.97, 0.9, 0.75, 0.5, 0.25, 0.1, 0.03, 0.01, 0.001], np.float32)
_MOST_STEPS = 150
_MOMENTUM = 0.6
_TOLERANCE = 0.01  # The fit ends when its steps are this small, in standard errors.
_LEAST_SHARE = 0.05  # A value that the states have less often gets no rate of its own.
_CLEAR_LEAD = 0.005  # In nats for each qubit. On one state, overfitting gives up to 0.003.
_FEW_ERRORS = 3
_LEAST_RATE = 1e-6
_LEAST_LOG_LIKELIHOOD = -50  # Smaller likelihoods would give subnormal floats, which are slow.


def most_shots(patches: Sequence[CodePatch]) -> int:
    """Give the number of shots that a fit can use in bounded memory."""
    states = sum(len(patch.bits) for patch in patches)
    return int(np.clip(_MOST_CELLS // max(states, 1), _FEWEST_SHOTS, _MOST_SHOTS))


class _PatchShots:
    """The shots of one patch, and the posterior probabilities of its states in each shot."""

    def __init__(self, patch: CodePatch, spins: np.ndarray) -> None:
        self.qubits, self._bits = patch
        own = spins[:, self.qubits]
        self._read = np.array([own > 0, own < 0], np.float32)
        self._posterior: np.ndarray | None = None
        self._ones = np.zeros(own.shape, np.float32)
        self._log_evidence = np.zeros(len(own))

    def update(self, rates: np.ndarray) -> None:
        """Compute the posterior under the rates (2, N), and from it the chance of each true 1."""
        up, down = rates[:, self.qubits]
        evidence = np.log([down / (1 - up), (1 - down) / up]).astype(np.float32)
        weights = (self._read[0] * evidence[0] + self._read[1] * evidence[1]) @ self._bits.T
        greatest = weights.max(axis=1)
        weights -= greatest[:, None]
        np.exp(weights.clip(min=_LEAST_LOG_LIKELIHOOD, out=weights), out=weights)
        if self._posterior is None or len(weights) == 1:
            weights /= len(self._bits)
        else:
            weights *= self._priors(weights, self._posterior)
        totals = weights.sum(axis=1)
        weights /= totals[:, None]
        if_all_zeros = self._read[0] @ np.log(1 - up) + self._read[1] @ np.log(up)
        self._log_evidence = if_all_zeros + greatest + np.log(totals)
        self._posterior = weights
        self._ones = (weights @ self._bits).clip(0, 1)

    @staticmethod
    def _priors(likelihoods: np.ndarray, posterior: np.ndarray) -> np.ndarray:
        """Give each shot's prior over the states."""
        shots, states = posterior.shape
        others = (posterior.sum(axis=0) - posterior).clip(min=0)
        if_even = likelihoods.mean(axis=1)
        if_like_others = np.einsum("ns,ns->n", likelihoods, others) / (shots - 1)
        mixtures = if_like_others + _EVEN_SHARES[:, None] * (if_even - if_like_others)
        even = _EVEN_SHARES[np.log(mixtures.clip(min=1e-30)).sum(axis=1, dtype=float).argmax()]
        others *= (1 - even) / (shots - 1)
        return others + even / states

    def lead_over_independence(self) -> np.ndarray:
        """Compare each shot's log-likelihood with that under independent qubits.

        The qubits are independent if all shots come from one state, whatever the noise is.
        """
        means = self._read.sum(axis=1, keepdims=True) + 0.5
        return self._log_evidence - (self._read * np.log(means / means.sum(axis=0))).sum((0, 2))

    def expected(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the chances (2, shots, qubits) of a misread 0 and 1, and of a read 0 and 1."""
        true = np.array([1 - self._ones, self._ones])
        return true * self._read[::-1], true * self._read.sum(axis=0)

    def sure_reads(self) -> np.ndarray:
        """Count the reads of each true value (2, qubits), less those whose value is in doubt."""
        return (self.expected()[1] * (2 * self._ones - 1) ** 2).sum(axis=1, dtype=float)

    def scores(self, rates: np.ndarray) -> np.ndarray:
        """Differentiate each shot's log-likelihood by the log-odds of the rates."""
        errors, reads = self.expected()
        return errors - reads * rates[:, None, self.qubits]


class NoiseFit:
    """A fit to ``spins`` (shots, N), in which a lost spin is 0.

    ``device`` holds the two rates of the whole device, which are equal if ``is_symmetric``.
    """

    def __init__(self, patches: Sequence[CodePatch], spins: np.ndarray, is_symmetric: bool) -> None:
        self.is_symmetric = is_symmetric
        self._patches = [_PatchShots(patch, spins) for patch in patches]
        self._size = spins.shape[1]
        held = np.concatenate([patch.qubits for patch in patches])
        # A qubit in several patches counts once, so each of them gets a share of it.
        self._shares = 1 / np.bincount(held, minlength=self._size).clip(min=1)
        self.device = self._for_the_device()

    def _counts(self, rates: np.ndarray) -> np.ndarray:
        """Update the posteriors, and return the expected errors and reads, as (2, 2, N)."""
        counts = np.zeros((2, 2, self._size))
        for patch in self._patches:
            patch.update(np.broadcast_to(rates, (2, self._size)))
            counts[..., patch.qubits] += [own.sum(axis=1, dtype=float) for own in patch.expected()]
        return counts * self._shares

    def _fitted(self, common: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """Fit each qubit's rates, given the ``common`` ones, or else fit the common ones.

        Return the rates and the expected reads. A step repeats part of the step before it as long
        as both point the same way, which saves most steps on a weak code.
        """
        rates = np.full((2, 1), _FIRST_RATE) if common is None else common.repeat(self._size, 1)
        step = np.zeros_like(rates)
        for _ in range(_MOST_STEPS):
            errors, reads = self._counts(rates)
            if common is None:
                errors, reads = errors.sum(axis=1, keepdims=True), reads.sum(axis=1, keepdims=True)
                overall = (errors.sum() + 0.5) / (reads.sum() + 1)
                best = (errors + _PRIOR_READS * overall) / (reads + _PRIOR_READS)
                best = np.full_like(best, overall) if self.is_symmetric else best
            else:
                best = (errors + _PRIOR_READS * common) / (reads + _PRIOR_READS)
            best = best.clip(_LEAST_RATE, 1 - _LEAST_RATE)
            change = best - rates
            if np.mean(change**2 * (reads + _PRIOR_READS) / (best * (1 - best))) < _TOLERANCE**2:
                break
            step = change + _MOMENTUM * step * (step * change > 0)
            rates = (rates + step).clip(best / 2, (1 + best) / 2)
        return best, reads

    def _sure_reads(self) -> np.ndarray:
        counts = np.zeros((2, self._size))
        for patch in self._patches:
            counts[:, patch.qubits] += patch.sure_reads()
        return counts * self._shares

    def _for_the_device(self) -> Rates:
        """Fit two rates. Their variance allows for the overlap of patches, as a sandwich does."""
        rates, reads = self._fitted(None)
        total = 0.0
        sensitivity = prior = np.diag((_PRIOR_READS * rates * (1 - rates))[:, 0])
        for patch in self._patches:
            scores = patch.scores(np.broadcast_to(rates, (2, self._size)))
            shared = scores @ self._shares[patch.qubits]
            sensitivity = sensitivity + shared @ scores.sum(axis=2).T
            total = total + shared
        sure = self._sure_reads().sum(axis=1, keepdims=True)
        if self.is_symmetric:
            spread = np.square(np.sum(total, axis=0)).sum() + prior.sum()
            worth = _worth(rates, reads.sum(), sure.sum(), spread / sensitivity.sum() ** 2)
        else:
            inverse = np.linalg.pinv(sensitivity)
            variances = np.diag(inverse @ (np.inner(total, total) + prior) @ inverse.T)
            worth = _worth(rates, reads, sure, variances[:, None])
        return Rates(rates, worth, _shares_of_values(reads))

    def lead_over_one_state(self) -> float:
        """Say by how much the fit surely predicts a qubit better than one state would, in nats."""
        leads = np.sum([patch.lead_over_independence() for patch in self._patches], axis=0)
        surely = leads.mean() - 3 * leads.std() / np.sqrt(len(leads))
        return float(surely / sum(len(patch.qubits) for patch in self._patches))

    def for_each_qubit(self) -> Rates:
        """Fit two rates for each qubit. A rate's variance is that in its most telling patch."""
        rates, reads = self._fitted(self.device.values)
        variances = np.full(rates.shape, np.inf)
        for patch in self._patches:
            scores = np.hstack(list(patch.scores(rates)))
            own = rates[:, patch.qubits].ravel()
            information = scores.T @ scores + np.diag(_PRIOR_READS * own * (1 - own))
            found = np.diag(np.linalg.inv(information)).reshape(2, -1)
            variances[:, patch.qubits] = np.minimum(variances[:, patch.qubits], found)
        worth = _worth(rates, reads, self._sure_reads(), variances)
        return Rates(rates, worth, _shares_of_values(reads))


def _worth(rates: np.ndarray, reads: Any, sure_reads: Any, variances: Any) -> np.ndarray:
    """Turn the variances of the rates' log-odds into the numbers of reads that they are worth.

    A variance comes from the errors that were seen. If there are hardly any, or hardly anything
    else, the reads whose true value is sure are counted instead.
    """
    worth = np.minimum(reads, 1 / (variances * rates * (1 - rates)).clip(min=1e-300))
    is_at_an_end = reads * np.minimum(rates, 1 - rates) < _FEW_ERRORS
    return np.where(is_at_an_end, np.maximum(worth, sure_reads), worth)


def _shares_of_values(reads: np.ndarray) -> np.ndarray:
    return reads / reads.sum(axis=0).clip(min=1e-300)


def fit_for_the_device(patches: Sequence[CodePatch], spins: np.ndarray) -> NoiseFit:
    """Fit two rates, or one rate for both values if the states hold hardly any of one value.

    A symmetric fit cannot take such states for one-way noise. If it finds the states far more
    lopsided than the other fit does, it decides, unless the shots come from several states.
    """
    fit = NoiseFit(patches, spins, is_symmetric=False)
    rarer, lead = fit.device.shares.min(), fit.lead_over_one_state()
    if rarer >= _LEAST_SHARE and lead > _CLEAR_LEAD:
        return fit
    symmetric = NoiseFit(patches, spins, is_symmetric=True)
    if_symmetric = symmetric.device.shares.min()
    is_lopsided = min(rarer, if_symmetric) < _LEAST_SHARE or (
        if_symmetric < rarer / 2 and lead <= 0
    )
    return symmetric if is_lopsided else fit
