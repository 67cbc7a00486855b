"""Read the options ``--noise`` and ``--qubits``, and summarise faulty qubits."""

from typing import TYPE_CHECKING

from paritylab.encodings.noise import ESTIMATE, ReadoutNoise
from paritylab.io.noise.interface import read_noise
from paritylab.support.errors import InputError
from paritylab.support.printing import first_of

if TYPE_CHECKING:
    import pandas as pd


def noise_option(
    noise: str | None, qubits: str | None, final_layout: str | None
) -> ReadoutNoise | str | None:
    """Read the calibration file, or return the word that asks for an estimate.

    If a device's qubits were measured in their own order, the final layout names them too.
    """
    is_estimate = noise is not None and noise.lower() == ESTIMATE
    if noise is None or is_estimate:
        if qubits is not None:
            raise InputError(
                "--qubits chooses among the qubits of a calibration file; leave it out"
            )
        return ESTIMATE if is_estimate else None
    return read_noise(noise, final_layout if qubits is None else qubits)


def faults_in_words(table: "pd.DataFrame") -> str:
    """Say which qubits of a table of ``qubit_errors`` are flagged."""
    flagged = [f"{label} ({flag})" for label, flag in table.flag.items() if flag]
    if not flagged:
        return "No qubit is flagged as dead or stuck."
    return f"These qubits seem to be faulty: {first_of(flagged, 40)}."
