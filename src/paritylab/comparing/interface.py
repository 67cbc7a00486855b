"""The public function ``compare``."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from paritylab.comparing.compared_decoders import Decoders, compared_decoders
from paritylab.comparing.comparison import Comparison
from paritylab.comparing.scores import Scores
from paritylab.comparing.targets import goal_of
from paritylab.comparing.tie_check import tie_warnings
from paritylab.decoding.interface import with_encoding
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.readouts import Readouts
from paritylab.io.shots.block import PackedShots, rows_at_once
from paritylab.io.shots.interface import ShotTable
from paritylab.io.shots.shots import Shots
from paritylab.problems.problem import Problem, optional_problem
from paritylab.support.checks import are_spins, not_spins

_CORRELATED = (
    "the steps of a chain are correlated, and the intervals treat them as independent shots; for "
    "valid intervals, compare one step of each chain"
)


def compared(
    encoding: Encoding,
    blocks: Iterable[PackedShots],
    decoders: Decoders,
    target: ArrayLike | Mapping[Any, int] | None,
    may_lose: bool,
    is_counted: bool,
    gauge: bool,
) -> Comparison:
    """Score the decoders on blocks of shots, and issue any warnings about the result."""
    built = compared_decoders(decoders, encoding, may_lose, gauge)
    scores = Scores(encoding, built, goal_of(encoding, target), may_lose)
    first = None
    for block in blocks:
        scores.add(block)
        first = first or block
    comparison = Comparison(scores, is_counted)
    doubts = list(tie_warnings(scores, first, is_counted)) if first else []
    if comparison.inflation > 1:
        doubts.append(
            "shots that follow each other are correlated, as when a device drifts, and so the "
            f"intervals are {comparison.inflation**0.5:.2g} times as wide; if the shots were only "
            "sorted, shuffle them"
        )
    for message in doubts:
        warnings.warn(message, stacklevel=3)
    return comparison


def blocks_of(shots: Shots) -> Iterator[PackedShots]:
    for n, block in enumerate(shots):
        if n == 0 and "step" in block.extras:
            warnings.warn(_CORRELATED, stacklevel=1)
        yield block.packed()


def _blocks(
    spins: np.ndarray, size: int, lost: np.ndarray | None, weights: np.ndarray | None
) -> Iterator[PackedShots]:
    """Pack the spins in blocks, without any ancillas that follow the layout's ``size`` spins."""
    rows = spins.reshape(-1, spins.shape[-1])
    for first in range(0, len(rows), rows_at_once(size)):
        part = slice(first, first + rows_at_once(size))
        if not are_spins(rows[part]):
            raise not_spins("readouts", spins)
        gaps = None if lost is None else lost[part, :size]
        yield PackedShots.of(rows[part, :size], gaps, None if weights is None else weights[part])


def compare(
    readouts: ArrayLike | str | Path,
    problem: Problem | None = None,
    decoders: Decoders = None,
    layout: Layout | str | None = None,
    *,
    target: ArrayLike | Mapping[Any, int] | None = None,
    lost: ArrayLike | None = None,
    gauge: bool = False,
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
        one.
    decoders
        Names of built-in decoders, your own functions, or a dictionary from labels to either. By
        default all the built-in decoders that suit the layout are compared.
    layout
        The layout of the spins, or "derived" or "grid" for the problem's own. The default is the
        readouts' own layout, or else the full triangle.
    target
        What counts as a hit: an objective, a logical state of ±1, or a dictionary of the variables'
        values. The default is the problem's optimum, or past 32 variables the best objective that
        any decoder finds.
    lost
        Booleans that are True where a spin was not read, as in ``decode``. By default no spin is
        lost.
    gauge
        By default your own decoders get the shots as they are, with a warning if they do better on
        the target than on other states. If True, they get each shot in a random gauge, so that no
        rule for ties can favour the target. A gauge defeats a decoder that knows the device's noise
        or holds its own copy of the problem.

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
        - ``microseconds``, the CPU time for one readout, and ``shots``, their number.

        Columns that end in ``_low`` and ``_high`` are 95% intervals. ``attrs["winner"]`` names the
        decoder that the intervals separate from all others, or is None. ``attrs["conclusions"]`` is
        a list of sentences that say what the table shows.

    Raises
    ------
    InputError
        If there is no shot, the readouts do not fit the layout, or a named decoder does not suit
        them.

    Warns
    -----
    UserWarning
        If successive shots are correlated, or if a decoder's ties seem to favour the target.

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
    if isinstance(readouts, str | PathLike):
        shots = Shots(readouts, optional_problem(problem), layout=layout)
        if lost is None:
            traits = shots.may_lose, not shots.form.has_probabilities, gauge
            return compared(shots.encoding, blocks_of(shots), decoders, target, *traits).table
        readouts = ShotTable(shots)
    whole, spins, gaps = with_encoding(readouts, problem, layout, lost)
    weights = None
    is_counted = True
    if isinstance(readouts, Readouts):
        weights, is_counted = readouts.row_weights, readouts.is_counted
        if readouts.are_chain_steps:
            warnings.warn(_CORRELATED, stacklevel=2)
    encoding = Encoding(whole.layout, whole.problem)
    blocks = _blocks(spins, encoding.size, gaps, weights)
    return compared(encoding, blocks, decoders, target, gaps is not None, is_counted, gauge).table
