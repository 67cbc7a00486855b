"""Store a device's readout noise, with one row for each qubit or one for the whole device."""

import numpy as np

from paritylab.encodings.noise import RATE_NAMES, ReadoutNoise
from paritylab.io.stored import parquet

KIND = "noise"


def write_noise(path: str, noise: ReadoutNoise, header: parquet.Header, notes: list[str]) -> None:
    columns = {name: np.atleast_1d(getattr(noise, name)) for name in RATE_NAMES}
    per_qubit = bool(np.ndim(noise.flip_0_to_1))
    parquet.write(path, KIND, header | {"per_qubit": per_qubit}, [columns], notes)


def stored_noise(reader: parquet.Reader) -> ReadoutNoise:
    columns = reader.columns()
    rows = slice(None) if reader.header["per_qubit"] else 0
    return ReadoutNoise(*(columns[name][rows] for name in RATE_NAMES))
