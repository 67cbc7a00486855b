"""The public way to compare decoders."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from paritylab.comparing.comparison import Comparison
from paritylab.comparing.entrants import Decoders, entrants
from paritylab.comparing.scores import Scores
from paritylab.comparing.signs import doubts_of_ties
from paritylab.comparing.targets import goal_of
from paritylab.decoding.interface import with_encoding
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.io.shots.block import PackedShots, rows_at_once
from paritylab.io.shots.interface import ShotTable
from paritylab.io.shots.shots import Shots
from paritylab.problems.problem import Problem, optional_problem
from paritylab.sampling.run import Run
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
    built = entrants(decoders, encoding, may_lose, gauge)
    scores, first = Scores(encoding, built, goal_of(encoding, target), may_lose), None
    for block in blocks:
        scores.add(block)
        first = first or block
    comparison = Comparison(scores, is_counted)
    doubts = list(doubts_of_ties(scores, first, is_counted)) if first else []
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
    """Without any ancillas of a pair form, which follow the layout's ``size`` spins."""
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
    """Run decoders on the same readouts, and give a row for each, the best first.

    The ``readouts``, ``problem``, ``layout`` and ``lost`` are as for ``decode``. The path of a file
    that needs no options is streamed. ``decoders`` are names, your own functions, or a dictionary
    of either. Left out, they are all that suit the layout.

    Your own decoders get the shots as they are, with a warning if they do better on the target than
    on other states. With ``gauge`` they get each shot in a random gauge, so that no rule for ties
    can favour the target. That defeats a decoder which knows the device's noise, or holds its own
    copy of the problem.

    ``valid`` is the share of the shots that decode to a logical state. ``hit`` is the share that
    reach the target, which is the success probability. The ``target`` is an objective, a logical
    state of ±1, or a dictionary of the variables' values. Left out, it is the problem's optimum, or
    past 32 variables the best objective seen. ``difference`` is a decoder's share of hits minus the
    best one's, on the same shots. With no problem and no target, it is that of valid states.

    With a problem there is also ``feasible``, the share of the shots that decode to a state which
    meets every constraint. Only those shots can be hits, and only they enter ``best_objective`` and
    ``mean_objective``. Slack bits and penalties change none of these columns. The last row is then
    "no device", a control that decodes shots made by the best of several simple classical recipes.

    Columns that end in ``_low`` and ``_high`` are 95% intervals, and those of ``difference`` hold
    for all pairs of decoders at once. They assume independent shots, and are widened with a warning
    if shots in order are correlated. ``microseconds`` is the CPU time for one readout.
    ``.attrs["winner"]`` names the decoder that the intervals separate from all the others, or is
    None. ``.attrs["conclusions"]`` says in words what it all shows.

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
    if isinstance(readouts, Run):
        warnings.warn(_CORRELATED, stacklevel=2)
    whole, spins, gaps = with_encoding(readouts, problem, layout, lost)
    weights, is_counted = None, True
    if isinstance(readouts, ShotTable):
        is_counted = readouts.counts is not None
        weights = readouts.counts if is_counted else readouts.weights()
    encoding = Encoding(whole.layout, whole.problem)
    blocks = _blocks(spins, encoding.size, gaps, weights)
    return compared(encoding, blocks, decoders, target, gaps is not None, is_counted, gauge).table
