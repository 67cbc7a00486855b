"""Store the comparison of one run, with all that pooling it with other runs needs."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.models import model_data
from paritylab.problems.costs import cost_tolerance, objective_of_cost
from paritylab.problems.problem import Problem
from paritylab.support.digest import short_hash

if TYPE_CHECKING:
    from paritylab.comparing.comparison import Comparison

_KIND = "comparison"


@dataclass(frozen=True)
class RunScores:
    """One run's table, as ``compare`` gives it, by its columns.

    ``both[a, b]`` is the share of shots on which the decoders a and b both succeed, in the order of
    ``decoders``. ``problem`` identifies the problem, and is empty if there is none. ``best_seen``
    is the cost that counted as a hit, if that was only the best that this run found.
    """

    columns: parquet.Columns
    decoders: list[str]
    both: np.ndarray
    independent_shots: float
    problem: str
    target_objective: float | None
    best_seen: float | None
    tolerance: float
    winner: str | None
    notes: list[str]

    @property
    def measure(self) -> str:
        return "hit" if "hit" in self.columns else "valid"

    def value(self, column: str, decoder: str) -> float:
        return float(self.columns[column][self.columns["decoder"] == decoder][0])


def _identity(problem: Problem) -> str:
    """Identify a problem, whatever the weight of its penalties."""
    plain = problem.model.objective if problem.model else problem
    constraints = model_data(problem.model)["constraints"] if problem.model else ()
    return short_hash(repr((plain.digest, plain.offset, plain.maximize, constraints)))


def write_scores(
    path: str,
    comparison: "Comparison",
    problem: Problem | None,
    header: parquet.Header,
    notes: list[str],
) -> None:
    scores = comparison.scores
    scored = scores.encoding.problem
    has_target = scored is not None and np.isfinite(scores.energy)
    is_best_seen = scores.goal is not None and scores.goal.is_best_seen
    details = {
        "decoders": [own.label for own in scores.decoders],
        "both": (scores.both / scores.shots).tolist(),
        "independent_shots": scores.shots / comparison.inflation,
        "problem": _identity(problem) if problem else "",
        "target_objective": objective_of_cost(scored, scores.energy)
        if scored and has_target
        else None,
        "best_seen": float(scores.energy) if is_best_seen else None,
        "tolerance": cost_tolerance(scored) if scored else 0,
        "winner": comparison.winner,
    }
    table = comparison.table
    columns = {"decoder": np.array(list(table.index))}
    columns |= {name: table[name].to_numpy(float) for name in table.columns}
    conclusions = {"conclusions": table.attrs["conclusions"]}
    parquet.write(path, _KIND, header | {"scores": details} | conclusions, [columns], notes)


def read_scores(path: str) -> RunScores:
    reader = parquet.Reader(path, _KIND)
    details = reader.header["scores"]
    return RunScores(
        reader.columns(), **details | {"both": np.array(details["both"])}, notes=reader.notes
    )
