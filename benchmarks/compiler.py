"""The grid compiler's qubits, over five instances of each family, beside the pruned triangle.

``python benchmarks/compiler.py [FAMILY]...``. The search's weights were fitted on other instances.
"""

import sys
import time
from collections.abc import Callable, Iterable
from itertools import combinations

import networkx as nx
import numpy as np

import paritylab as pl
from paritylab.encodings.families import mixed_order
from paritylab.placing.grid.constructions import PrunedTriangle
from paritylab.statistics.intervals import mean

Terms = Iterable[Iterable[int]]


def lattice(rows: int, columns: int) -> Terms:
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns)).edges


def labs(length: int) -> Terms:
    """The terms of the sum of squared autocorrelations."""
    pairs = (combinations(range(length - k), 2) for k in range(1, length))
    return {frozenset({i, i + k} ^ {j, j + k}) for k, own in enumerate(pairs, 1) for i, j in own}


def regular(nodes: int) -> Callable[[int], Terms]:
    return lambda seed: nx.random_regular_graph(3, nodes, seed).edges


def triples(variables: int, count: int) -> Callable[[int], Terms]:
    return lambda seed: mixed_order(variables, (0, 0, count), seed).terms


FAMILIES: dict[str, Callable[[int], Terms]] = {
    "complete graph, 11 nodes": lambda _: combinations(range(11), 2),
    "square lattice, 6 × 6": lambda _: lattice(6, 6),
    "3-regular, 12 nodes": regular(12),
    "3-regular, 20 nodes": regular(20),
    "3-regular, 40 nodes": regular(40),
    "triples, 12 variables": triples(12, 20),
    "triples, 20 variables": triples(20, 30),
    "LABS, 8 spins": lambda _: labs(8),
}
LARGE: dict[str, Callable[[int], Terms]] = {
    "3-regular, 100 nodes": regular(100),
    "half of the pairs of 100 nodes": lambda seed: nx.gnp_random_graph(100, 0.5, seed).edges,
    "triples, 40 variables": triples(40, 200),
}


def problem_of(terms: Terms) -> pl.Problem:
    return pl.Problem.from_terms({tuple(sorted(term)): 1 for term in terms})


def triangle_size(problem: pl.Problem) -> int:
    triangle = PrunedTriangle([sum(1 << v for v in term) for term in problem.terms])
    triangle.anneal(min(10**6, 2 * 10**8 // len(problem.terms)), "benchmark")
    return len(triangle.patch().labels)


def row(name: str, family: Callable[[int], Terms], count: int) -> None:
    problems, qubits, areas = [problem_of(family(seed)) for seed in range(count)], [], []
    start = time.process_time()
    for seed, problem in enumerate(problems):
        layout = pl.Layout.on_grid(problem, seed)
        qubits.append(layout.size)
        areas.append(np.prod(np.ptp(layout.positions, axis=0) + 1))
    seconds, estimate = (time.process_time() - start) / count, mean(qubits)
    triangle = "" if problems[0].higher else f"{np.mean(list(map(triangle_size, problems))):,.0f}"
    interval = f" ± {estimate.high - estimate.value:.1f}" * (count > 1)
    print(
        f"| {name} | {len(problems[0].terms):,} | {count} | {triangle} "
        f"| {estimate.value:,.1f}{interval} | {np.mean(areas):,.0f} | {seconds:.1f} |",
        flush=True,
    )


if __name__ == "__main__":
    pl.Layout.on_grid(problem_of(regular(12)(9)), effort=0.1)  # Load the kernels.
    print("| family | terms | n | pruned triangle | qubits (95%) | cells of the box | seconds |")
    print("| --- " * 7 + "|")
    for name, family in (FAMILIES | LARGE).items():
        if len(sys.argv) == 1 or any(word in name for word in sys.argv[1:]):
            row(name, family, 1 if name in LARGE else 5)
