"""Store problems and their targets as parquet files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.io.labels import as_label
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import TRIANGLE, stored_encoding
from paritylab.io.stored.models import MODEL_FORMAT, model_data, model_of_data
from paritylab.problems.problem import Problem


@dataclass(frozen=True)
class Target:
    """The energy that counts as success, the best state known, and how the energy is known.

    For a problem with constraints, the energy is that of a feasible state, without penalties.
    """

    energy: float
    spins: np.ndarray
    status: str


def write_problem(
    path: str | Path, problem: Problem, header: parquet.Header, notes: Sequence[str] = ()
) -> None:
    """Store a problem. It is on the triangle unless the header has a ``layout_header``."""
    i, j = np.triu_indices(problem.K)
    details = {
        "problem": problem.digest,
        "K": problem.K,
        "offset": problem.offset,
        "labels": [str(label) for label in problem.labels],
        "binary": problem.binary,
        "maximize": problem.maximize,
        "layout": TRIANGLE,
    }
    if problem.higher:
        details |= {"format": 2, "higher": list(problem.higher.items())}
    if problem.model:
        details |= {"format": MODEL_FORMAT, "model": model_data(problem.model)}
    columns = {"i": i, "j": j, "value": (problem.J + np.diag(problem.h))[i, j]}
    parquet.write(path, "problem", parquet.merged(details, header), [columns], notes)


def read_stored_problem(path: str) -> Problem:
    reader = parquet.Reader(path, "problem")
    header = reader.header
    columns = reader.columns()
    J = np.zeros((header["K"], header["K"]))
    J[columns["i"], columns["j"]] = J[columns["j"], columns["i"]] = columns["value"]
    h = J.diagonal().copy()
    keywords = {key: header[key] for key in ("binary", "maximize")}
    keywords["labels"] = list(map(as_label, header["labels"]))
    problem = Problem(J - np.diag(h), h, header["offset"], **keywords)
    problem.higher = {tuple(term): value for term, value in header.get("higher", ())}
    if "model" in header:
        try:
            problem.model = model_of_data(header["model"], problem)
        except (ValueError, TypeError, LookupError):
            raise reader.fault("is damaged") from None
    return problem


def read_encoding(path: str) -> Encoding:
    """Read the problem, on the layout that is stored with it."""
    return stored_encoding(parquet.Reader(path, "problem"), read_stored_problem(path))


def matching_encoding(readouts: parquet.Reader, path: str) -> Encoding:
    """Read the encoding of readouts, and check it against the problem's file at ``path``."""
    wanted = parquet.Reader(path, "problem").header.get("layout", TRIANGLE)
    if readouts.header.get("layout", TRIANGLE) != wanted:
        raise readouts.fault("does not belong here: it has another layout")
    return stored_encoding(readouts, read_stored_problem(path))


def write_target(path: str, problem: Problem, target: Target, header: parquet.Header) -> None:
    details = {"problem": problem.digest, "energy": target.energy, "status": target.status}
    parquet.write(path, "target", {**details, **header}, [{"spin": target.spins}])


def read_target(path: str, problem: Problem) -> Target:
    reader = parquet.Reader(path, "target").expect({"problem": problem.digest})
    return Target(reader.header["energy"], reader.columns()["spin"], reader.header["status"])
