"""The layouts of Figs. 2, 3, 4 and 6 as points and segments, from the codes themselves."""

from itertools import pairwise

import numpy as np
import pandas as pd

from paritylab.encodings.replicas import replicated
from paritylab.encodings.triangle import ABSENT, Triangle
from paritylab.problems.problem import Problem

_COLUMNS = ["kind", "label", "x", "y", "x2", "y2"]


def parity_drawing(K: int = 7, line: int = 4) -> pd.DataFrame:
    """Describe the extended layout, with the logical spins along its left edge."""
    layout = Triangle(K + 1)

    def place(i: float, j: float) -> tuple[float, float]:
        return (i + j) / 2, (j - i) / 2

    spins = [place(i, j) for i, j in zip(*layout.pairs, strict=True)]
    rows: list[tuple[object, ...]] = [
        ("logical spin" if i == 0 else "physical spin", f"{i}{j}", *place(i, j))
        for i, j in zip(*layout.pairs, strict=True)
    ]
    for i, j, members in zip(*layout.corners, layout.plaquettes, strict=True):
        centre = place(i + 0.5, j + 0.5)
        rows.append(("plaquette", "", *centre))
        for spin in members:
            rows.append(("check", "", *centre, *(place(j, j) if spin == ABSENT else spins[spin])))
        if ABSENT in members:
            rows.append(("fixed spin", f"{j}{j}", *place(j, j)))
    path = [spins[spin] for spin in layout.line(line)]
    path.insert(line, place(line, line))
    rows += [("logical line", f"Q{line}", *a, *b) for a, b in pairwise(path)]
    outline = [place(0.5, 0.95), place(0.5, K + 0.5), place(K + 0.05, K + 0.5)]
    rows += [("original layout", "", *outline[n - 1], *outline[n]) for n in range(3)]
    return pd.DataFrame(rows, columns=_COLUMNS)


def qac_drawing(penalty: str, K: int = 4, replicas: int = 4) -> pd.DataFrame:
    """Describe replicas of a fully coupled problem, with every pair term of their Hamiltonian."""
    H = replicated(Problem(1 - np.eye(K)), replicas, penalty).hamiltonian
    replica, spin = np.divmod(np.arange(H.size), K)
    if penalty == "star":
        turn = 2 * np.pi * (replica - 1) / (replicas - 1) + np.pi / 2
        x, y = 3.6 * (replica > 0) * np.cos(turn), 3.6 * (replica > 0) * np.sin(turn)
    else:
        x = 3.0 * replica
        y = np.zeros(H.size)
    angle = 2 * np.pi * spin / K + 0.39
    x, y = x + np.cos(angle), y + np.sin(angle)
    rows: list[tuple[object, ...]] = [
        (
            "physical spin" if replica[n] else "logical spin",
            f"{spin[n] + 1},{replica[n] + 1}",
            x[n],
            y[n],
        )
        for n in range(H.size)
    ]
    for a, b in H.terms.tuples():
        rows.append(
            ("coupling" if replica[a] == replica[b] else "penalty", "", x[a], y[a], x[b], y[b])
        )
    return pd.DataFrame(rows, columns=_COLUMNS)


def qac_matrix_drawing(K: int = 5, replicas: int = 5) -> pd.DataFrame:
    """Describe a QAC readout as a matrix: rows are spins, and columns are replicas."""
    replica, spin = np.divmod(np.arange(K * replicas), K)
    rows: list[tuple[object, ...]] = [
        ("physical spin" if r else "logical spin", f"{i + 1},{r + 1}", r, -i)
        for r, i in zip(replica, spin, strict=True)
    ]
    rows.append(("logical group", "", 0, -1, replicas - 1, -1))
    rows.append(("replica", "", 2, 0, 2, 1 - K))
    return pd.DataFrame(rows, columns=_COLUMNS)
