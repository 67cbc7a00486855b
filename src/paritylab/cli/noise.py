"""Read the options ``--noise`` and ``--qubits``, and summarise faulty qubits."""

from typing import TYPE_CHECKING

from paritylab.encodings.layout import Layout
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


def faults_in_words(layout: Layout, table: "pd.DataFrame") -> str:
    """Say which qubits of a table of ``qubit_errors`` are flagged, and which terms they hold."""
    flagged = []
    for spin, flag in enumerate(table.flag):
        if flag:
            term = "·".join(str(layout.variables[v]) for v in layout.terms[spin])
            flagged.append(f"spin {spin}, which holds the term {term or 1}, seems to be {flag}")
    if not flagged:
        return "No qubit is flagged as dead or stuck."
    return f"Counted from 0 in the layout's order, {first_of(flagged, 40, '; ')}."
