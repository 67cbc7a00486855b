"""Check a reading against the code: shots that are read rightly satisfy more checks than chance.

A check's score is the mean of its product over the shots: 1 if it always holds, and 0 by chance.
Another reading fits clearly better only if it passes every test of ``fits_clearly_better``. Each
test rules out one way in which rightly read shots can favour it by accident.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.problems.terms import Rows

_MOST_SHOTS, _MOST_CHECKS = 2000, 1500
_LEAST_GAIN = 0.03
_DEVIATIONS = 4.4


@lru_cache(maxsize=4)
def _short_checks(layout: Layout) -> tuple[Rows, np.ndarray]:
    """Return checks with their signs. Short ones bear most noise, and odd ones see an inversion."""
    checks = layout.some_short_checks(_MOST_CHECKS)
    return checks, checks.products(layout.signs)


@dataclass(frozen=True)
class Fit:
    """The ``scores`` of the checks and the ``means`` of the spins, from so many ``shots``."""

    scores: np.ndarray
    means: np.ndarray
    shots: float

    @property
    def violated(self) -> float:
        return (1 - float(self.scores.mean())) / 2


class Evidence:
    """A sample of a file's shots, on which different readings of the file are compared."""

    def __init__(self, encoding: Encoding, weights: np.ndarray) -> None:
        """Choose the sample. Of probabilities, the smallest is taken to stand for one shot."""
        layout = encoding.layout
        problem = encoding.problem
        rows = np.flatnonzero(weights)
        if len(rows) > _MOST_SHOTS:
            rows = rows[np.linspace(0, len(rows) - 1, _MOST_SHOTS).astype(int)]
        self.rows = rows
        self._checks, self._signs = _short_checks(layout)
        weights = weights[rows].astype(float)
        self._shares = weights / (weights.sum() or 1)
        self._shots = float(weights.sum() / np.clip(weights.min(initial=1), 1e-6, 1))
        self._fields = layout.fields(problem) if problem else np.zeros(layout.size)

    @property
    def is_empty(self) -> bool:
        return not len(self.rows) or not len(self._signs)

    def fit(self, spins: np.ndarray) -> Fit:
        """Score the spins of ``rows``. A lost spin is 0, so its checks count as chance."""
        scores = self._shares @ self._checks.products(spins) * self._signs
        return Fit(scores, self._shares @ spins, self._shots)

    def _follows_fields(self, fit: Fit) -> float:
        """Compute the cosine between the mean spins and the signs that the terms favour."""
        fields = self._fields / (np.abs(self._fields).max() or 1)
        return float(
            -fit.means @ fields / (np.linalg.norm(fit.means) * np.linalg.norm(fields) or 1)
        )

    def fits_clearly_better(self, other: Fit, present: Fit) -> bool:
        checks = len(other.scores)
        score = float(other.scores.mean())
        gain = score - float(present.scores.mean())
        noise = (checks * other.shots or 1) ** -0.5
        # A few hot shots can satisfy checks by luck.
        if min(score, gain) < max(_LEAST_GAIN, _DEVIATIONS * noise):
            return False
        # So can one frozen state, however often it is drawn. Its scores have either sign.
        if other.scores.sum() < min(_DEVIATIONS, 0.85 * checks**0.5) * np.linalg.norm(other.scores):
            return False
        # Spins that lean one way, as in a max-cut, satisfy checks in any order.
        by_leaning = (self._signs * other.means.mean() ** self._checks.lengths).mean()
        if score < 0.5 and score - by_leaning < max(_LEAST_GAIN, score / 2):
            return False
        # Under a weak penalty the spins follow the problem's signs, and not the code.
        return self._follows_fields(present) <= max(0.8, self._follows_fields(other))
