"""Problems for the grid compiler, and a check of its layouts that shares no code with it."""

import networkx as nx
import numpy as np
import reference as ref
from running import ROOT

import paritylab as pl

CUBIC = pl.read_problem(ROOT / "examples/cubic.terms")


def problem_of(terms):
    return pl.Problem.from_terms({tuple(sorted(term)): 1 + n for n, term in enumerate(terms)})


def regular(nodes, seed=0):
    return problem_of(nx.random_regular_graph(3, nodes, seed).edges)


def assert_valid(problem, layout):
    """Small layouts by trying every physical state, and larger ones by ldpc's ranks."""
    from ldpc import mod2

    assert layout.terms[: len(problem.terms)] == tuple(problem.terms)
    assert len(np.unique(layout.positions, axis=0)) == layout.size
    assert layout.ancillas == tuple(n for n, t in enumerate(layout.terms) if t not in problem.terms)
    corners = [tuple(layout.positions[list(check)].min(axis=0)) for check in layout.checks]
    assert len(set(corners)) == len(corners)
    H = np.zeros((len(corners), layout.size), np.uint8)
    for row, check in zip(H, layout.checks, strict=True):
        assert len(check) in (3, 4)
        assert np.ptp(layout.positions[list(check)], axis=0).tolist() == [1, 1]
        row[list(check)] = 1
    G = (layout.encode(1 - 2 * np.eye(problem.K, dtype=int)) < 0).astype(np.uint8)
    assert G.any(axis=0).all() and not (G @ H.T % 2).any()
    rank = mod2.rank(G[:, : len(problem.terms)].copy())
    assert mod2.rank(G) == rank == layout.size - (mod2.rank(H) if len(H) else 0)
    if layout.size <= 14 and problem.K <= 8:
        every = ref.states(layout.size)
        allowed = every[~((every < 0) @ H.T % 2).any(axis=1)]
        assert set(map(bytes, allowed)) == set(map(bytes, layout.encode(ref.states(problem.K))))
