"""Pool the runs of one setting. The unit of the intervals is the problem, if there are several."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from paritylab.comparing.comparison import CONTROL
from paritylab.statistics.differences import (
    paired_difference,
    pairs_among,
    unpaired_difference,
    widened,
)
from paritylab.statistics.intervals import Estimate, mean, proportion
from paritylab.studies.experiment.run_scores import RunScores
from paritylab.studies.experiment.settings import TableRow

PROBLEM, RUN, SHOT = "problem", "run", "shot"


class ScoredRow(NamedTuple):
    row: TableRow
    scores: RunScores


def _without_hits(scores: RunScores) -> RunScores:
    """Count every shot as a miss. The control is dropped, since it had the easier target too."""
    is_kept = scores.columns["decoder"] != CONTROL
    columns = {name: values[is_kept] for name, values in scores.columns.items()}
    return replace(scores, columns=columns | {"hit": 0 * columns["hit"]}, both=0 * scores.both)


def against_common_targets(rows: Sequence[ScoredRow]) -> list[ScoredRow]:
    """Hold the runs of a problem with no known optimum to the best objective that any has seen."""
    best: dict[str, float] = defaultdict(lambda: np.inf)
    for _, scores in rows:
        if scores.best_seen is not None:
            best[scores.problem] = min(best[scores.problem], scores.best_seen)

    def is_behind(scores: RunScores) -> bool:
        seen = scores.best_seen
        return seen is not None and seen > best[scores.problem] + scores.tolerance

    return [ScoredRow(row, _without_hits(own) if is_behind(own) else own) for row, own in rows]


def _distinct(rows: Iterable[ScoredRow]) -> list[ScoredRow]:
    """Of the rows that have shots in common, keep the one with the most."""
    ordered = sorted(rows, key=lambda own: (np.nan_to_num(_shots(own.scores)), own.row.run))
    kept = {own.row.evidence: own for own in ordered}
    return [kept[evidence] for evidence in sorted(kept)]


def _shots(scores: RunScores) -> float:
    return scores.value("shots", scores.decoders[0])


def _covering(first: Estimate, second: Estimate, least: float) -> Estimate:
    """Give the value of ``first`` an interval that covers both, from ``least`` to at most 1."""
    low, high = np.nanmin([first.low, second.low]), np.nanmax([first.high, second.high])
    return first._replace(low=max(float(low), least), high=min(float(high), 1.0))


class Pool:
    """The runs of one setting, and the decoders that all of them have.

    With several problems, each problem counts once, and Student's interval is taken over them. With
    one problem, the same is done over its runs, since a device drifts. Only a single run, or
    repeats of a built-in simulation, have the shot as their unit. No interval is narrower than that
    of the pooled shots.
    """

    def __init__(self, rows: Iterable[ScoredRow]) -> None:
        distinct = _distinct(rows)
        self.runs = runs = [own.scores for own in distinct]
        self.measure = runs[0].measure
        self.decoders = [d for d in runs[0].decoders if all(d in own.decoders for own in runs)]
        self.left_out = sorted({d for own in runs for d in own.decoders} - set(self.decoders))
        self.has_control = all(CONTROL in own.columns["decoder"] for own in runs)
        self.shots = sum(map(_shots, runs))
        self._trials = sum(own.independent_shots for own in runs)
        by_problem = defaultdict(list)
        for own in runs:
            by_problem[own.problem].append(own)
        self.problems = len(by_problem.keys() - {""})
        self._problem_names = sorted(by_problem)
        self._by_problem = [by_problem[name] for name in self._problem_names]
        simulations = {own.row.simulation for own in distinct}
        are_repeats = len(simulations) == 1 and "" not in simulations
        if len(by_problem) > 1:
            self.unit = PROBLEM
        else:
            self.unit = SHOT if len(runs) == 1 or are_repeats else RUN
        self.by_unit = [[own] for own in runs] if self.unit == RUN else self._by_problem
        # A tie goes to the decoder that leads the first run's table, as it does in `compare`.
        order = list(runs[0].columns["decoder"])
        self.decoders.sort(key=lambda d: (-self._shares(self.measure, d).mean(), order.index(d)))

    @property
    def control_draws(self) -> float:
        """The control's sample size. Its draws are the same in every run of a problem."""
        return sum(runs[0].value("shots", CONTROL) for runs in self._by_problem)

    def _averages(self, value: Callable[[RunScores], float]) -> np.ndarray:
        """Average within each unit. Runs count by their shots, if those are known."""

        def average(runs: list[RunScores]) -> float:
            if len(runs) == 1:
                return value(runs[0])
            weights = None if np.isnan(self.shots) else list(map(_shots, runs))
            return float(np.average(list(map(value, runs)), weights=weights))

        return np.array(list(map(average, self.by_unit)))

    def _shares(self, column: str, decoder: str) -> np.ndarray:
        return self._averages(lambda own: own.value(column, decoder))

    def _of_pooled_shots(self, share: float, decoder: str) -> Estimate:
        trials = self.control_draws if decoder == CONTROL else self._trials
        if np.isnan(trials):
            return Estimate(share, np.nan, np.nan, 0)
        return proportion(share * trials, trials)

    def share(self, column: str, decoder: str, intervals: int = 1) -> Estimate:
        """Estimate a share, with an interval that is one of so many simultaneous ones."""
        shares = self._shares(column, decoder)
        value = float(shares.mean())
        of_shots = widened(self._of_pooled_shots(value, decoder), intervals)
        if self.unit == SHOT:
            return of_shots
        # Units that all have the share 0, or all 1, say nothing about how much units differ.
        if value in (0, 1):
            return widened(proportion(shares.sum(), len(shares)), intervals)
        return _covering(mean(shares, intervals), of_shots, 0)

    def behind(self, decoder: str) -> Estimate:
        """Estimate a decoder's success minus the leader's, simultaneously for all pairs."""
        leader = self.decoders[0]
        if decoder == leader:
            return Estimate(0.0, 0.0, 0.0, 0)
        own, best = (self._shares(self.measure, name) for name in (decoder, leader))
        pairs = pairs_among(len(self.decoders))
        if decoder == CONTROL:
            pairs = 1
            first = self._of_pooled_shots(own.mean(), CONTROL)
            of_shots = unpaired_difference(first, self._of_pooled_shots(best.mean(), leader))
        elif np.isnan(self._trials):
            of_shots = Estimate(float((own - best).mean()), np.nan, np.nan, 0)
        else:
            both = self._averages(
                lambda run: run.both[run.decoders.index(decoder), run.decoders.index(leader)]
            )
            only = (self._trials * np.array([own - both, best - both]).mean(axis=1)).clip(0)
            of_shots = paired_difference(only[0], only[1], self._trials, pairs)
        if self.unit == SHOT:
            return of_shots
        return _covering(mean(own - best, pairs), of_shots, -1)

    def is_ahead_of(self, other: "Pool", decoder: str, rows: int) -> bool:
        """Tell whether the leader here has more hits than a decoder at another setting.

        The answer allows for choosing the leader among so many ``rows`` of the summary. Settings
        with the same problems are compared problem by problem.
        """
        leader = self.decoders[0]
        if self.unit == PROBLEM and self._problem_names == other._problem_names:
            intervals = pairs_among(rows)
            ours, theirs = self._shares("hit", leader), other._shares("hit", decoder)
            of_shots = unpaired_difference(
                self._of_pooled_shots(ours.mean(), leader),
                other._of_pooled_shots(theirs.mean(), decoder),
            )
            return (
                _covering(mean(ours - theirs, intervals), widened(of_shots, intervals), -1).low > 0
            )
        return self.share("hit", leader, rows).low > other.share("hit", decoder, rows).high

    @property
    def winner(self) -> str | None:
        """The leading decoder, if it ever succeeds and the intervals set it apart from all."""
        leader, *rivals = self.decoders
        is_separated = all(self.behind(own).high < 0 for own in rivals)
        return leader if is_separated and self._shares(self.measure, leader).any() else None
