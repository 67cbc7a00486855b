"""The states from which an anneal starts, from any file of shots that needs no option."""

import warnings
from pathlib import Path

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.io.shots.interface import ShotTable
from paritylab.io.shots.shots import OnlyOnesError, Shots
from paritylab.support.checks import fits_in_memory
from paritylab.support.errors import InputError

_CURE = "write each initial state as a row of +1 and -1, one for each physical spin"


def read_initial_states(path: str | Path, encoding: Encoding) -> np.ndarray:
    """(n, N), with each row as often as it is counted. Nothing but 1s are spins."""
    layout = encoding.own_layout
    try:
        with warnings.catch_warnings(action="ignore"):  # They need not fit the code.
            try:
                shots = ShotTable(Shots(path, encoding.problem, layout=layout))
            except OnlyOnesError:
                shots = ShotTable(Shots(path, encoding.problem, "spins", layout=layout))
    except InputError as error:  # Its cure would be an option of another command.
        raise InputError(f"{str(error).partition(';')[0]}; {_CURE}") from None
    if shots.counts is None or shots.lost is not None or not shots.counts.any():
        raise InputError(f"{path} has probabilities, lost spins or no state; {_CURE}")
    size = int(shots.counts.sum(dtype=float)) * encoding.size
    fits_in_memory(f"the states of {path}", size, "give fewer")
    return shots.spins().repeat(shots.counts, axis=0)
