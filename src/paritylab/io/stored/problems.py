"""Problems and their targets as parquet files."""

from dataclasses import dataclass

import numpy as np

from paritylab.encodings.fitting import fitted
from paritylab.encodings.layout import Layout
from paritylab.io.stored import parquet
from paritylab.io.stored.layouts import layout_header, stored_layout
from paritylab.problems.problem import Problem


@dataclass(frozen=True)
class Target:
    """The energy that counts as success, the best state known, and how the energy is known."""

    energy: float
    spins: np.ndarray
    status: str


def write_problem(
    path: str, problem: Problem, header: parquet.Header, layout: Layout | None = None
) -> None:
    i, j = np.triu_indices(problem.K)
    details = {
        "problem": problem.digest,
        "K": problem.K,
        "offset": problem.offset,
        "labels": [str(label) for label in problem.labels],
        "binary": problem.binary,
        "maximize": problem.maximize,
    }
    if problem.higher:
        details |= {"format": 2, "higher": list(problem.higher.items())}
    details |= layout_header(layout)
    columns = {"i": i, "j": j, "value": (problem.J + np.diag(problem.h))[i, j]}
    parquet.write(path, "problem", {**details, **header}, [columns])


def read_problem(path: str) -> Problem:
    reader = parquet.Reader(path, "problem")
    header, columns = reader.header, reader.columns()
    J = np.zeros((header["K"], header["K"]))
    J[columns["i"], columns["j"]] = J[columns["j"], columns["i"]] = columns["value"]
    h = J.diagonal().copy()
    keywords = {key: header[key] for key in ("labels", "binary", "maximize")}
    problem = Problem(J - np.diag(h), h, header["offset"], **keywords)
    problem.higher = {tuple(term): value for term, value in header.get("higher", ())}
    return problem


def read_layout_of(path: str, problem: Problem) -> Layout | None:
    """The layout that is stored with a problem, or None for the triangle."""
    layout = stored_layout(parquet.Reader(path, "problem"))
    return None if layout is None else fitted(layout, problem)


def write_target(path: str, problem: Problem, target: Target, header: parquet.Header) -> None:
    details = {"problem": problem.digest, "energy": target.energy, "status": target.status}
    parquet.write(path, "target", {**details, **header}, [{"spin": target.spins}])


def read_target(path: str, problem: Problem) -> Target:
    reader = parquet.Reader(path, "target").expect({"problem": problem.digest})
    return Target(reader.header["energy"], reader.columns()["spin"], reader.header["status"])
