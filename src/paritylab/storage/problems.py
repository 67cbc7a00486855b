"""Problems and their targets as parquet files."""

from dataclasses import dataclass

import numpy as np

from paritylab.problems.problem import Problem
from paritylab.storage import parquet


@dataclass(frozen=True)
class Target:
    """The energy that counts as success, the best state known, and how the energy is known."""

    energy: float
    spins: np.ndarray
    status: str


def write_problem(path: str, problem: Problem, header: parquet.Header) -> None:
    i, j = np.triu_indices(problem.K)
    details = {
        "problem": problem.digest,
        "K": problem.K,
        "offset": problem.offset,
        "labels": [str(label) for label in problem.labels],
        "binary": problem.binary,
        "maximize": problem.maximize,
    }
    columns = {"i": i, "j": j, "value": (problem.J + np.diag(problem.h))[i, j]}
    parquet.write(path, "problem", {**details, **header}, [columns])


def read_problem(path: str) -> Problem:
    reader = parquet.Reader(path, "problem")
    header, columns = reader.header, reader.columns()
    J = np.zeros((header["K"], header["K"]))
    J[columns["i"], columns["j"]] = J[columns["j"], columns["i"]] = columns["value"]
    h = J.diagonal().copy()
    keywords = {key: header[key] for key in ("labels", "binary", "maximize")}
    return Problem(J - np.diag(h), h, header["offset"], **keywords)


def write_target(path: str, problem: Problem, target: Target, header: parquet.Header) -> None:
    details = {"problem": problem.digest, "energy": target.energy, "status": target.status}
    parquet.write(path, "target", {**details, **header}, [{"spin": target.spins}])


def read_target(path: str, problem: Problem) -> Target:
    reader = parquet.Reader(path, "target").expect({"problem": problem.digest})
    return Target(reader.header["energy"], reader.columns()["spin"], reader.header["status"])
