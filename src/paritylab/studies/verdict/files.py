"""Open the files that the jobs of the verdict study share."""

from typing import Any

import numpy as np

from paritylab.encodings.triangle import Triangle
from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.studies.verdict.methods import Setting
from paritylab.studies.verdict.restarts import SolvedInstance


def read_instances(job: Job, pilot: bool) -> list[SolvedInstance]:
    reader = parquet.Reader(job.inputs["ensemble"], "ensemble").expect({"seed": job.seed})
    columns = reader.columns()
    layout = Triangle(reader.header["K"])
    rows = np.flatnonzero(columns["pilot"] == pilot)
    matrices = layout.matrix(columns["couplings"][rows]) - np.eye(layout.nodes)
    return [
        SolvedInstance(Problem(J), float(e))
        for J, e in zip(matrices, columns["ground_energy"][rows], strict=True)
    ]


def read_choices(job: Job, path: str, method: str, K: int) -> list[dict[str, Setting]]:
    """Read each tuning's setting for each objective."""
    reader = parquet.Reader(path, "choice").expect({"arm": method, "K": K, "seed": job.seed})
    columns = reader.columns()
    choices: list[dict[str, Setting]] = [{} for _ in set(columns["tuning"])]
    for row, (tuning, objective) in enumerate(
        zip(columns["tuning"], columns["objective"], strict=True)
    ):
        choices[tuning][objective] = Setting(
            *(float(columns[name][row]) for name in Setting._fields)
        )
    return choices


def as_columns(rows: list[dict[str, Any]]) -> parquet.Columns:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}
