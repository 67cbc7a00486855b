"""The public function ``read_noise``."""

import math
import re
from os import PathLike
from pathlib import Path
from typing import Any

from paritylab.encodings.layout import MAX_SPINS
from paritylab.encodings.noise import ReadoutNoise
from paritylab.io.noise.calibrations import Calibration, Pair, of_array
from paritylab.io.noise.documents import of_document
from paritylab.io.noise.tables import of_table
from paritylab.io.qubit_lists import qubit_list
from paritylab.io.shots.objects import document_of
from paritylab.io.text import npy
from paritylab.io.text.files import first_bytes, open_bytes, read_document
from paritylab.io.text.literals import PREAMBLE, parse_literal
from paritylab.support.errors import InputError

_MOST_NUMBERS = 40 * MAX_SPINS
# Qiskit's dates, as Python prints them. They are of no interest here.
_DATE = re.compile(r"datetime\.datetime\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)")


def _of_file(path: str | Path) -> Calibration:
    with open_bytes(path) as stream:
        if first_bytes(stream, len(npy.MAGIC)) == npy.MAGIC:
            shape, by_columns, dtype = npy.read_header(path, stream)
            if math.prod(shape) > _MOST_NUMBERS:
                raise InputError(
                    f"{path} is past the limit of {_MOST_NUMBERS:,} numbers; save a 2×2 confusion "
                    "matrix for each qubit"
                )
            values = npy.read_values(path, stream, dtype, math.prod(shape))
            return of_array(str(path), values.reshape(shape, order="F" if by_columns else "C"))
    text = read_document(path)
    if re.match(rf"{PREAMBLE}(\[|\{{|array\()", text):
        return of_document(str(path), parse_literal(path, _DATE.sub("None", text)))
    return of_table(path, text)


def _in_order(place: str, qubits: list[int | str]) -> list[int | str]:
    """Choose the order of the qubits if the user gives none."""
    numbers = sorted(qubit for qubit in qubits if isinstance(qubit, int))
    if len(numbers) < len(qubits) or numbers == qubits:
        return qubits
    if numbers[0] <= 1 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return list(numbers)
    raise InputError(
        f"{place} lists some of a device's qubits out of order, so it is ambiguous which spin each "
        "one holds; say so with the option qubits"
    )


def _chosen(place: str, found: dict[int | str, Pair | str], qubits: Any) -> list[Pair]:
    wanted = _in_order(place, list(found)) if qubits is None else qubit_list("qubits", qubits)
    pairs = []
    for qubit in wanted:
        if qubit not in found:
            raise InputError(
                f"{place} has rates for {len(found):,} qubits, and none for qubit {qubit!s:.60}; "
                "check qubits, which lists the device qubit of each physical spin"
            )
        if isinstance(pair := found[qubit], str):
            raise InputError(pair)
        pairs.append(pair)
    return pairs


def read_noise(path: Any, qubits: Any = None) -> ReadoutNoise:
    r"""Read a device's readout error rates from its calibration data.

    Parameters
    ----------
    path
        A file, or the object from which such a file is saved. It may be a table with the columns
        ``flip_0_to_1`` and ``flip_1_to_0``, and optionally ``qubit``; one 2×2 confusion matrix, or
        one for each qubit; or the properties of a Qiskit backend, as JSON or as IBM's CSV table.
        docs/formats.md has the details.
    qubits
        The device qubit on which each physical spin was measured, in the layout's order. For a
        circuit that Qiskit has transpiled, pass its ``layout.final_index_layout()``. By default
        the file's qubits are the physical spins, in order.

    Returns
    -------
    ReadoutNoise
        Two rates for each physical spin, or for the whole device if the file has only those.

    Raises
    ------
    InputError
        If the data cannot be read or is ambiguous, or if one of the ``qubits`` has no rates between
        0 and 1.

    Examples
    --------
    >>> rows = ["qubit,flip_0_to_1,flip_1_to_0", "0,0.01,0.1", "1,0.02,0.2", "2,0.03,0.3"]
    >>> _ = Path("rates.csv").write_text("\n".join(rows))
    >>> pl.read_noise("rates.csv", qubits=[2, 0]).flip_1_to_0.tolist()
    [0.3, 0.1]
    """
    if isinstance(path, str | PathLike):
        place, found = str(path), _of_file(path)  # type: ignore[arg-type]
    else:
        place = f"the {type(path).__name__}"
        source = path.properties() if callable(getattr(path, "properties", None)) else path
        source = source.to_dict("records") if hasattr(source, "iloc") else source
        found = of_document(place, document_of(source))
    if isinstance(found, tuple):
        return ReadoutNoise(*found)
    return ReadoutNoise(*zip(*_chosen(place, found, qubits), strict=True))
