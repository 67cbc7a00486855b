"""Read a problem from a file. docs/formats.md describes the formats."""

from pathlib import Path

import numpy as np

from paritylab.problems.dimod_files import read_dimod
from paritylab.problems.edge_lists import read_biqmac, read_coo, read_qbsolv, read_rudy
from paritylab.problems.matrix_files import read_matrix
from paritylab.problems.problem import Problem
from paritylab.support.checks import one_of

READERS = {
    "biqmac": read_biqmac,
    "rudy": read_rudy,
    "qbsolv": read_qbsolv,
    "coo": read_coo,
    "matrix": read_matrix,
    "dimod": read_dimod,
}
_SUFFIXES = {".qubo": "qbsolv", ".coo": "coo", ".npy": "matrix", ".json": "dimod"}


def read_problem(
    path: str | Path,
    format: str | None = None,
    *,
    maximize: bool | None = None,
    vartype: str | None = None,
) -> Problem:
    """Read a biqmac, rudy, qbsolv, coo, matrix or dimod file, as people save them.

    The format may be left out for .qubo, .coo, .npy and .json. ``maximize`` overrides the
    format's own direction, which is to minimise, except for rudy. ``vartype`` ("spin" or
    "binary") is for a coo file that does not say; it is then taken to be in spins.
    """
    if format is None:
        suffixes = [
            s.lower() for s in Path(path).suffixes if s.lower() not in (".gz", ".xz", ".bz2")
        ]
        format = _SUFFIXES.get("".join(suffixes[-1:]))
    if format is None:
        raise ValueError(
            f"{path}: name its format, one of {', '.join(READERS)}; biqmac and rudy files look "
            "alike and mean different things, so the content is never used to guess"
        )
    format = one_of("format", "dimod" if str(format).lower() == "json" else format, READERS)
    if vartype is not None and format != "coo":
        raise ValueError(f"{path}: a {format} file fixes its own vartype; leave the option out")
    with np.errstate(over="ignore", invalid="ignore"):
        if vartype is None:
            quadratic = READERS[format](path)  # type: ignore[operator]
        else:
            quadratic = read_coo(path, one_of("vartype", vartype, ("spin", "binary")))
        if not np.abs(quadratic.pairs).sum() + np.abs(quadratic.linear).sum() < 1e290:
            raise ValueError(
                f"{path}: its numbers are so large that energies overflow; scale them down"
            )
    if maximize is not None:
        quadratic.maximize = maximize
    return quadratic.problem()
