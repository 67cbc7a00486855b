"""The public function ``compare``."""

import warnings
from collections.abc import Iterator, Mapping
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from paritylab.comparing.chosen_decoders import Decoders, chosen_decoders
from paritylab.comparing.noise_choice import chosen_noise
from paritylab.comparing.scoring import compared
from paritylab.decoding.interface import warn_of_chance, with_encoding
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.noise import ReadoutNoise
from paritylab.encodings.packed_shots import PackedShots, rows_at_once
from paritylab.encodings.readouts import Readouts
from paritylab.io.shots.comparable import CORRELATED_STEPS, comparable_blocks
from paritylab.io.shots.interface import Origin, ShotTable, origin_of
from paritylab.io.shots.shots import Shots
from paritylab.io.stored.shots import problem_beside
from paritylab.problems.problem import Problem, optional_problem
from paritylab.support.checks import are_spins, not_spins
from paritylab.support.errors import InputError


def _blocks(
    spins: np.ndarray,
    size: int,
    lost: np.ndarray | None,
    weights: np.ndarray | None,
    origin: Origin,
) -> Iterator[PackedShots]:
    """Pack the spins in blocks, without any ancillas that follow the layout's ``size`` spins."""
    rows = spins.reshape(-1, spins.shape[-1])
    for first in range(0, len(rows), rows_at_once(size)):
        part = slice(first, first + rows_at_once(size))
        if not are_spins(rows[part]):
            raise not_spins("readouts", spins)
        block = PackedShots.of(
            rows[part, :size],
            None if lost is None else lost[part, :size],
            None if weights is None else weights[part],
            None if origin.sent is None else origin.sent[part],
        )
        yield block if origin.regular is None else block.take(origin.regular[part])


def compare(
    readouts: ArrayLike | str | Path,
    problem: Problem | None = None,
    decoders: Decoders = None,
    layout: Layout | str | None = None,
    *,
    target: ArrayLike | Mapping[Any, int] | None = None,
    lost: ArrayLike | None = None,
    gauge: bool = False,
    noise: ReadoutNoise | str | None = None,
) -> pd.DataFrame:
    """Run several decoders on the same shots, and tabulate how well each one does.

    Parameters
    ----------
    readouts
        Spins of ±1 with shape (..., N), what ``sample``, ``anneal`` or ``read_shots`` returns, or
        the path of a file of shots that needs no options. A file is read in blocks, and so may be
        larger than memory.
    problem
        The problem that was encoded. By default the readouts' own problem is used, if they have
        one. The problem of readouts that the workflow stored is found in their results folder.
    decoders
        Names of built-in decoders, your own functions, or a dictionary from labels to either. By
        default all the built-in decoders that suit the layout are compared.
    layout
        The layout of the spins, or "derived" or "grid" for the problem's own. The default is the
        readouts' own layout, or else the full triangle.
    target
        What counts as a hit: an objective, a logical state of ±1, or a dictionary of the variables'
        values. The default is the problem's optimum, or past 32 variables the best objective that
        any decoder finds. For stored flips of code states, it is the state that was sent.
    lost
        Booleans that are True where a spin was not read, as in ``decode``. By default no spin is
        lost.
    gauge
        By default your own decoders get the shots as they are, with a warning if they do better on
        the target than on other states. If True, they get each shot in a random gauge, so that no
        rule for ties can favour the target. A gauge defeats a decoder that knows the device's noise
        or holds its own copy of the problem.
    noise
        The device's ``ReadoutNoise``, or "estimate" to learn it from a random half of the shots, at
        most about 2,000, which are then not scored. Every decoder that can use the noise gets it,
        as does your own if it has a parameter ``noise``. By default no decoder is told of noise.

    Returns
    -------
    pandas.DataFrame
        One row for each decoder, in falling order of success. With a problem, the last row is "no
        device": a control that decodes shots from the best of several simple classical recipes. The
        columns are:

        - ``valid``, the share of shots that decode to a logical state;
        - ``hit``, the share that reach the target, if there is a problem or a target;
        - ``difference``, the share of hits minus that of the leading decoder, or the same for valid
          states if there is no ``hit``;
        - ``feasible``, the share that meet every constraint, if there is a problem;
        - ``best_objective`` and ``mean_objective`` over the feasible shots, without penalties;
        - ``microseconds``, the CPU time for one readout, and ``shots``, their number;
        - ``uses_noise``, whether the decoder was given the ``noise``, if there is one.

        Columns that end in ``_low`` and ``_high`` are 95% intervals. ``attrs["winner"]`` names the
        decoder that the intervals separate from all others, or is None. ``attrs["conclusions"]`` is
        a list of sentences that say what the table shows.

    Raises
    ------
    InputError
        If there is no shot, the readouts do not fit the layout, a named decoder does not suit
        them, or a stored file holds several settings.

    Warns
    -----
    UserWarning
        If successive shots are correlated, if a decoder's ties seem to favour the target, or if the
        checks fail about as often as for random bits.

    Notes
    -----
    The intervals assume independent shots, and are widened if successive shots are correlated. The
    intervals of ``difference`` are paired shot by shot, and hold for all pairs of decoders at once.
    An infeasible shot is never a hit.

    Examples
    --------
    >>> state = [1, -1, -1, 1, -1]
    >>> readouts = np.tile(pl.encode(state), (10, 1)) * (1 - 2 * np.eye(10))  # One error each.
    >>> pl.compare(readouts, decoders=["none", "nearest"], target=state)["hit"].to_dict()
    {'nearest': 1.0, 'none': 0.0}
    """
    path = readouts if isinstance(readouts, str | PathLike) else origin_of(readouts).path
    if path and problem is None and target is None:
        problem = problem_beside(path)
    if isinstance(readouts, str | PathLike):
        shots = Shots(readouts, optional_problem(problem), layout=layout)
        if lost is not None:
            readouts = ShotTable(shots)
    if isinstance(readouts, str | PathLike):
        encoding, may_lose = shots.encoding, shots.may_lose
        is_counted = not shots.form.has_probabilities
        read = partial(comparable_blocks, shots)
    else:
        origin = origin_of(readouts)
        if origin.mixed_settings:
            raise InputError(origin.mixed_settings)
        whole, spins, gaps = with_encoding(readouts, problem, layout, lost)
        weights = None
        is_counted = True
        if isinstance(readouts, Readouts):
            weights, is_counted = readouts.row_weights, readouts.is_counted
            if readouts.are_chain_steps or origin.regular is not None:
                warnings.warn(CORRELATED_STEPS, stacklevel=2)
        encoding, may_lose = Encoding(whole.layout, whole.problem), gaps is not None
        read = partial(_blocks, spins, encoding.size, gaps, weights, origin)
    chosen = chosen_noise(noise, encoding, read, is_counted)
    built = chosen_decoders(decoders, encoding, may_lose, gauge, chosen.noise)
    traits = may_lose, is_counted
    table = compared(encoding, chosen.blocks, built, target, *traits, None, chosen.origin).table
    if not isinstance(readouts, str | PathLike):
        warn_of_chance(readouts, encoding.layout, spins, gaps)
    return table
