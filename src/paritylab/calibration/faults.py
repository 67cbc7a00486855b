"""Tabulate each qubit's error rates, and flag the qubits whose reads say nothing."""

import numpy as np
import pandas as pd

from paritylab.calibration.learning import Learner
from paritylab.calibration.rates import Rates
from paritylab.encodings.noise import RATE_NAMES

DEAD, STUCK = "dead", "stuck"
_FEWEST_READS = 10  # A rate that rests on fewer reads is left out.
# A qubit's contrast is 1 − flip_0_to_1 − flip_1_to_0: 1 if it is perfect, and 0 if it says nothing.
_NO_CONTRAST, _SURELY_POOR_CONTRAST = 0.2, 0.5
_LIKE_A_COIN = 0.4
_STUCK_SHARE = 0.95


def _flags(rates: Rates, spins: np.ndarray) -> np.ndarray:
    """Flag the qubits. One that is seen in only one state is judged by the rate of that state."""
    low, _ = rates.intervals()
    is_known = rates.reads >= _FEWEST_READS
    contrast = 1 - rates.values.sum(axis=0)
    at_best = np.abs(contrast) + np.hypot(*(rates.values - low))
    has_no_contrast = (np.abs(contrast) < _NO_CONTRAST) & (at_best < _SURELY_POOR_CONTRAST)
    errs_like_a_coin = (is_known & (low > _LIKE_A_COIN)).any(axis=0)
    is_one_sided = rates.shares.min(axis=0) < 1 - _STUCK_SHARE
    says_nothing = np.where(is_one_sided, errs_like_a_coin, has_no_contrast & is_known.all(axis=0))
    reads = np.array([(spins > 0).sum(axis=0), (spins < 0).sum(axis=0)])
    is_constant = reads.max(axis=0) > _STUCK_SHARE * reads.sum(axis=0)
    is_faulty = says_nothing | ~reads.any(axis=0)
    return np.where(is_faulty, np.where(is_constant, STUCK, DEAD), "")


def qubit_table(learner: Learner) -> tuple[pd.DataFrame, str]:
    """Return the table of ``qubit_errors``, and a warning about it if there is one."""
    rates = learner.of_qubits
    low, high = np.array(rates.intervals()) * (1 if learner.is_counted else np.nan)
    values = np.where(rates.reads >= _FEWEST_READS, rates.values, np.nan)
    columns: dict[str, np.ndarray] = {}
    for bit, name in enumerate(RATE_NAMES):
        columns |= {name: values[bit], f"{name}_low": low[bit], f"{name}_high": high[bit]}
    columns["shots"] = np.count_nonzero(learner.spins, axis=0)
    columns["flag"] = _flags(rates, learner.spins)
    labels = pd.Index(learner.encoding.layout.labels, name="qubit", tupleize_cols=False)
    doubt = learner.doubt_of_qubits()
    cure = "check the rates and the flags on calibration shots of known states"
    return pd.DataFrame(columns, labels), doubt and f"{doubt}; {cure}"
