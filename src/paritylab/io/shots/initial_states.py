"""Read the states from which an anneal starts, from any file of shots that needs no option."""

from pathlib import Path
from typing import Any

import numpy as np

from paritylab.annealing.named_states import is_named_state, spins_of_states
from paritylab.encodings.encoding import Encoding
from paritylab.io.shots.interface import ShotTable
from paritylab.io.shots.shots import OnlyOnesError, Shots
from paritylab.io.text.files import read_document
from paritylab.io.text.literals import parse_literal
from paritylab.support.checks import fits_in_memory
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import collected_warnings

_CURE = "write each initial state as a row of +1 and -1, one for each physical spin"


def _named_states(path: str | Path, encoding: Encoding) -> list[Any]:
    """Read one of Ocean's dictionaries or a list of them. Any other file gives no state."""
    try:
        data = parse_literal(path, read_document(path))
    except InputError:
        return []
    states = data if isinstance(data, list) else [data]
    return states if all(is_named_state(state, encoding) for state in states) else []


def read_initial_states(path: str | Path, encoding: Encoding) -> np.ndarray:
    """Read states (n, N), with each row as often as it is counted. All 1s count as spins."""
    if named := _named_states(path, encoding):
        return np.array(spins_of_states(named, encoding))
    layout = encoding.own_layout
    try:
        with collected_warnings():  # Initial states need not fit the code.
            try:
                shots = ShotTable(Shots(path, encoding.problem, layout=layout))
            except OnlyOnesError:
                shots = ShotTable(Shots(path, encoding.problem, "spins", layout=layout))
    except InputError as error:  # The error's advice names another command's option.
        raise InputError(f"{str(error).partition(';')[0]}; {_CURE}") from None
    if shots.counts is None or shots.lost is not None or not shots.counts.any():
        raise InputError(f"{path} has probabilities, lost spins or no state; {_CURE}")
    size = int(shots.counts.sum(dtype=float)) * encoding.size
    fits_in_memory(f"the states of {path}", size, "give fewer")
    return shots.spins().repeat(shots.counts, axis=0)
