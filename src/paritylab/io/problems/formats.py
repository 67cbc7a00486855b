"""Read a problem from a file. docs/formats.md describes the formats."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from paritylab.io.problems.dimod_files import read_dimod
from paritylab.io.problems.edge_lists import (
    read_biqmac,
    read_coo,
    read_orlib,
    read_qbsolv,
    read_rudy,
)
from paritylab.io.problems.graph_files import read_dimacs, read_edgelist
from paritylab.io.problems.matrix_files import read_matrix
from paritylab.io.problems.matrix_market import read_mtx
from paritylab.io.problems.polynomial_files import Polynomial, read_terms
from paritylab.io.problems.printed import read_printed
from paritylab.io.problems.source import Source
from paritylab.io.text import npy
from paritylab.io.text.files import first_bytes, open_bytes, open_text
from paritylab.io.text.kinds import ending
from paritylab.problems.problem import Problem
from paritylab.problems.quadratic import Quadratic
from paritylab.support.checks import one_of, whole
from paritylab.support.errors import InputError

READERS: dict[str, Callable[[Source], Quadratic | Polynomial]] = {
    "biqmac": read_biqmac,
    "orlib": read_orlib,
    "rudy": read_rudy,
    "edgelist": read_edgelist,
    "dimacs": read_dimacs,
    "qbsolv": read_qbsolv,
    "coo": read_coo,
    "dict": read_printed,
    "terms": read_terms,
    "matrix": read_matrix,
    "mtx": read_mtx,
    "dimod": read_dimod,
}
_ENDINGS = {
    ".qubo": "qbsolv",
    ".coo": "coo",
    ".terms": "terms",
    ".npy": "matrix",
    ".json": "dimod",
    ".mtx": "mtx",
    ".col": "dimacs",
    ".dimacs": "dimacs",
    ".edgelist": "edgelist",
}
# Files that say what they are: how they say it, what they are, and the formats that read them.
_MARKED = [
    (
        r"\A\W*%matrixmarket",
        "a Matrix Market file, which the format mtx reads as couplings of spins, or with "
        "--vartype binary as a QUBO",
        {"mtx"},
    ),
    (
        r"^p\W+(edges?|col)\W+\d",
        "a DIMACS graph, whose cut the format dimacs maximises",
        {"dimacs"},
    ),
    (r"^p\W+qubo\W+\w+\W+\d", "a QUBO, which the format qbsolv minimises", {"qbsolv"}),
    (r'\A\s*\{.*"linear_biases"', "a dimod model, which the format dimod minimises", {"dimod"}),
    (
        r"\A\s*(\(?|\w+\(.*)\{\s*\(",
        "a printed dictionary of terms, whose sum the format dict minimises",
        {"dict", "coo"},
    ),
]


def _check_kind(path: str | Path, format: str | None) -> None:
    """Refuse a file that is plainly of another format, in which its numbers mean something else."""
    with open_bytes(path) as stream:
        start = first_bytes(stream, 8)
    if start.startswith(b"PAR1"):
        raise InputError(f"{path} is a parquet table; save the problem's terms or matrix as CSV")
    if start.startswith(npy.MAGIC):
        if format != "matrix":
            raise InputError(
                f"{path} is a NumPy array, which the format matrix reads as couplings of spins, "
                "or with --vartype binary as a QUBO"
            )
        return
    with open_text(path) as file:
        head = file.read(4096)
    for mark, kind, formats in _MARKED:
        if format not in formats and re.search(mark, head, re.IGNORECASE | re.MULTILINE):
            raise InputError(f"{path} is {kind}; name its format if that is what you want")


def read_problem(
    path: str | Path,
    format: str | None = None,
    *,
    maximize: bool | None = None,
    vartype: str | None = None,
    problem_number: int | None = None,
) -> Problem:
    """Read a problem's file, in any of the formats of docs/formats.md.

    ``format`` is biqmac, orlib, rudy, edgelist, dimacs, qbsolv, coo, dict, terms, matrix, mtx or
    dimod. It may be left out where the file's ending says it. ``maximize`` overrides the format's
    direction. ``vartype`` is "spin" or "binary", for the formats that can hold either.
    ``problem_number`` picks one problem of an OR-Library file, counting from 1.

    >>> _ = Path("square.edgelist").write_text("a b 1\\nb c 1\\nc d 1\\nd a 1\\n")
    >>> problem = pl.read_problem("square.edgelist")
    >>> problem.labels, float(problem.objective([1, -1, 1, -1]))
    (('a', 'b', 'c', 'd'), 4.0)
    """
    format = _ENDINGS.get(ending(path)) if format is None else format
    if format is not None:
        format = one_of("format", "dimod" if str(format).lower() == "json" else format, READERS)
    if vartype is not None:
        vartype = one_of("vartype", getattr(vartype, "name", vartype), ("spin", "binary"))
    _check_kind(path, format)
    if format is None:
        raise InputError(
            f"{path}: name its format, one of {', '.join(READERS)}; several of them look alike "
            "and mean different things (see docs/formats.md), so the content is never used to guess"
        )
    if problem_number is not None:
        problem_number = whole("the problem number", problem_number, 1)
        if problem_number > 1 and format not in ("biqmac", "orlib", "rudy"):
            raise InputError(f"{path}: a {format} file holds one problem, whose number is 1")
    with np.errstate(over="ignore", invalid="ignore"):
        objective = READERS[format](Source(path, vartype, maximize, problem_number))
        if not objective.size() < 1e290:
            raise InputError(
                f"{path}: its numbers are so large that energies overflow; scale them down"
            )
    own = "binary" if objective.binary else "spin"
    if vartype not in (None, own):
        raise InputError(
            f"{path}: as {format} it is a problem in {own} variables, and --vartype {vartype} "
            "would make it another one; check which format the file is in"
        )
    if maximize is not None:
        objective.maximize = maximize
    return objective.problem()
