"""Read a problem from a file. docs/formats.md describes the formats."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from paritylab.io.problems.bqpjson import read_bqpjson
from paritylab.io.problems.cnf import read_cnf, read_wcnf
from paritylab.io.problems.dimod_files import read_dimod
from paritylab.io.problems.edge_lists import (
    read_biqmac,
    read_coo,
    read_orlib,
    read_qbsolv,
    read_rudy,
)
from paritylab.io.problems.graph_files import read_dimacs, read_edgelist
from paritylab.io.problems.lp import read_lp
from paritylab.io.problems.matrix_files import read_matrix
from paritylab.io.problems.matrix_market import read_mtx
from paritylab.io.problems.mps import read_mps
from paritylab.io.problems.opb import read_opb
from paritylab.io.problems.openqaoa import read_openqaoa
from paritylab.io.problems.pauli import read_pauli
from paritylab.io.problems.polynomial_files import read_terms
from paritylab.io.problems.printed import read_printed
from paritylab.io.problems.source import Source
from paritylab.io.text import npy
from paritylab.io.text.files import first_bytes, open_bytes, open_text
from paritylab.io.text.kinds import ending
from paritylab.problems.binary_form import checked_penalty_weight, problem_of_program
from paritylab.problems.problem import Problem
from paritylab.problems.programs import Program
from paritylab.support.checks import one_of, whole
from paritylab.support.errors import InputError


class Objective(Protocol):
    """The result of a reader for a format without constraints. ``size`` bounds its values."""

    binary: bool
    maximize: bool

    def size(self) -> float: ...

    def problem(self) -> Problem: ...


class ProblemFormat(NamedTuple):
    """A file that starts like the ``mark`` says itself that it is ``what``."""

    read: Callable[[Source], Objective | Program]
    endings: tuple[str, ...] = ()
    mark: str = ""
    what: str = ""


FORMATS = {
    "biqmac": ProblemFormat(read_biqmac),
    "orlib": ProblemFormat(read_orlib),
    "rudy": ProblemFormat(read_rudy),
    "edgelist": ProblemFormat(read_edgelist, (".edgelist",)),
    "dimacs": ProblemFormat(
        read_dimacs,
        (".col", ".dimacs"),
        r"^p\W+(edges?|col)\W+\d",
        "a DIMACS graph, whose cut the format dimacs maximises",
    ),
    "cnf": ProblemFormat(
        read_cnf,
        (".cnf",),
        r"^p\W+cnf\W+\d",
        "a SAT formula in DIMACS CNF, whose unsatisfied clauses the format cnf counts",
    ),
    "wcnf": ProblemFormat(
        read_wcnf,
        (".wcnf",),
        r"^p\W+wcnf\W+\d",
        "a SAT formula with weights, whose unsatisfied soft clauses the format wcnf adds up",
    ),
    "opb": ProblemFormat(
        read_opb, (".opb",), r"\A\*\s*+#variable\s*+=", "a pseudo-Boolean problem in the format OPB"
    ),
    "mps": ProblemFormat(
        read_mps, (".mps",), r"^ROWS\s*+\n\s++[NLGE]\s++\S", "a model in the MPS format"
    ),
    "qbsolv": ProblemFormat(
        read_qbsolv,
        (".qubo",),
        r"^p\W+qubo\W+\w+\W+\d",
        "a QUBO, which the format qbsolv minimises",
    ),
    "lp": ProblemFormat(
        read_lp,
        (".lp",),
        r"\A(\\.*+\s++)*+\s*+(min|max)imi[sz]e(\s++obj\w*+:|\s(?s:.*?)^subject to)",
        "a model in the LP format",
    ),
    "coo": ProblemFormat(read_coo, (".coo",)),
    "pauli": ProblemFormat(
        read_pauli,
        (),
        r"""\A\s*+(\(?SparsePauliOp\(|\[\s*+[\[(]\s*+["'](?-i:[IXYZ])++["'],)""",
        "a sum of Pauli strings",
    ),
    "bqpjson": ProblemFormat(
        read_bqpjson, (), r'\A\s*+\{(?s:.*?)"(variable_ids|linear_terms)"', "in the format bqpjson"
    ),
    "openqaoa": ProblemFormat(
        read_openqaoa,
        (),
        r'\A\s*+\{(?s:.*?)"terms"\s*+:\s*+\[\s*+\[\s*+[\d\]]',
        "a problem as OpenQAOA saves it, which the format openqaoa minimises over spins",
    ),
    "dimod": ProblemFormat(
        read_dimod,
        (".json",),
        r'\A\s*\{.*"linear_biases"',
        "a dimod model, which the format dimod minimises",
    ),
    "dict": ProblemFormat(
        read_printed,
        (),
        r"\A\s*+((\(?|\w+\(.*)\{\s*(\(|frozenset)|\(\{.*?\},\s*+\{|Binary\w++\(\{)",
        "a printed dictionary of terms, whose sum the format dict minimises",
    ),
    "terms": ProblemFormat(read_terms, (".terms",)),
    "matrix": ProblemFormat(read_matrix, (".npy",)),
    "mtx": ProblemFormat(
        read_mtx,
        (".mtx",),
        r"\A\W*%matrixmarket",
        "a Matrix Market file, which the format mtx reads as couplings of spins, or with "
        "--vartype binary as a QUBO",
    ),
}
_WITH_CONSTRAINTS = ("lp", "mps", "opb", "wcnf")


def _marked_format(path: str | Path) -> tuple[str, str] | None:
    """Return the format that the start of the file names, with a description of the file."""
    with open_bytes(path) as stream:
        start = first_bytes(stream, 8)
    if start.startswith(b"PAR1"):
        raise InputError(f"{path} is a parquet table; save the problem's terms or matrix as CSV")
    if start.startswith(npy.MAGIC):
        return "matrix", (
            "a NumPy array, which the format matrix reads as couplings of spins, or with "
            "--vartype binary as a QUBO"
        )
    with open_text(path) as file:
        head = file.read(4096)
    for name, own in FORMATS.items():
        if own.mark and re.search(own.mark, head, re.IGNORECASE | re.MULTILINE):
            return name, own.what
    return None


def _format_of(path: str | Path, given: str | None) -> str:
    """Decide the format. Refuse a file that is plainly of another, since it would be misread."""
    is_json = str(given).lower() == "json" or (given is None and ending(path) == ".json")
    format = next((name for name, own in FORMATS.items() if ending(path) in own.endings), None)
    if given is not None:
        format = "dimod" if is_json else one_of("format", given, FORMATS)
    if marked := _marked_format(path):
        name, what = marked
        if is_json and name in ("bqpjson", "pauli", "openqaoa"):
            return name
        if format != name and (format, name) != ("coo", "dict"):
            raise InputError(f"{path} is {what}; pass --format {name} if that is what you want")
    if format is None:
        raise InputError(
            f"{path}: name its format with --format, one of {', '.join(FORMATS)}; several of them "
            "look alike and mean different things (see docs/formats.md)"
        )
    return format


def read_problem(
    path: str | Path,
    format: str | None = None,
    *,
    maximize: bool | None = None,
    vartype: str | None = None,
    problem_number: int | None = None,
    penalty_weight: float | None = None,
) -> Problem:
    """Read a problem from a file, in any of the formats of docs/formats.md.

    Parameters
    ----------
    path
        The file, which may be compressed.
    format
        One of biqmac, orlib, rudy, edgelist, dimacs, cnf, wcnf, opb, lp, mps, qbsolv, coo, pauli,
        bqpjson, openqaoa, dimod, dict, terms, matrix and mtx. It may be left out where the file's
        ending says it.
    maximize
        The direction of optimisation, in place of the one that the file or its format gives.
    vartype
        "spin" or "binary", for the formats that can hold either.
    problem_number
        Which problem of an OR-Library file to read, counting from 1.
    penalty_weight
        The energy that it costs to miss a constraint by one, once the constraint is scaled to whole
        numbers. It is in the units of the objective. The default exceeds all that the objective can
        gain, so that the ground state is feasible. Only lp, mps, opb and wcnf have constraints.

    Returns
    -------
    Problem
        The problem over spins. Constraints have become penalties, and integers have become bits.

    Raises
    ------
    InputError
        If the file cannot be read in that format. The message gives the line and the cure.

    Examples
    --------
    >>> _ = Path("square.edgelist").write_text("a b 1\\nb c 1\\nc d 1\\nd a 1\\n")
    >>> problem = pl.read_problem("square.edgelist")
    >>> problem.labels, float(problem.objective([1, -1, 1, -1]))
    (('a', 'b', 'c', 'd'), 4.0)
    """
    if vartype is not None:
        vartype = one_of("vartype", getattr(vartype, "name", vartype), ("spin", "binary"))
    format = _format_of(path, format)
    if problem_number is not None:
        problem_number = whole("the problem number", problem_number, 1)
        if problem_number > 1 and format not in ("biqmac", "orlib", "rudy"):
            raise InputError(f"{path}: a {format} file holds one problem, whose number is 1")
    penalty_weight = checked_penalty_weight(penalty_weight)
    if penalty_weight is not None and format not in _WITH_CONSTRAINTS:
        raise InputError(f"{path}: a {format} file has no constraints; leave --penalty-weight out")
    with np.errstate(over="ignore", invalid="ignore"):
        stated = FORMATS[format].read(Source(path, vartype, maximize, problem_number))
        if not isinstance(stated, Program) and not stated.size() < 1e290:
            raise InputError(
                f"{path}: its numbers are so large that energies overflow; scale them down"
            )
    own = "binary" if isinstance(stated, Program) or stated.binary else "spin"
    if vartype not in (None, own):
        raise InputError(
            f"{path}: as {format} it is a problem in {own} variables, and --vartype {vartype} "
            "would make it another one; leave that out, or check which format the file is in"
        )
    if maximize is not None:
        stated.maximize = maximize
    if isinstance(stated, Program):
        return problem_of_program(stated, penalty_weight)
    return stated.problem()
