"""Open the files that the jobs of the verdict study share."""

import numpy as np

from paritylab.codes.parity import Layout
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.storage import parquet
from paritylab.studies.verdict.restarts import Instance, Setting


def read_instances(job: Job, pilot: bool) -> list[Instance]:
    reader = parquet.Reader(job.inputs["ensemble"], "ensemble").expect({"seed": job.seed})
    columns, layout = reader.columns(), Layout(reader.header["K"])
    rows = np.flatnonzero(columns["pilot"] == pilot)
    matrices = layout.matrix(columns["couplings"][rows]) - np.eye(layout.nodes)
    return [
        Instance(Problem(J), float(e))
        for J, e in zip(matrices, columns["ground_energy"][rows], strict=True)
    ]


def read_choice(job: Job, path: str, method: str, K: int) -> tuple[Setting, parquet.Header]:
    reader = parquet.Reader(path, "choice").expect({"arm": method, "K": K, "seed": job.seed})
    return Setting(**{name: float(v[0]) for name, v in reader.columns().items()}), reader.header
