"""The grid compiler's qubits, over five instances of each family, beside the pruned triangle.

``python benchmarks/compiler.py [FAMILY]...``. The searches' weights were fitted on other instances.
The column "without wires" is the layout of the earlier searches alone, as release 767f372 gave it.
"""

import math
import sys
import time
from collections import Counter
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
    "160 triples of 80": triples(80, 160),
}


def three_sat(variables: int, clauses: int) -> Callable[[int], Terms]:
    """The terms of the number of violated random clauses, without those that cancel."""

    def terms(seed: int) -> Terms:
        generator, sums = np.random.default_rng(seed), Counter[frozenset[int]]()
        for _ in range(clauses):
            chosen = generator.choice(variables, 3, replace=False).tolist()
            signs = dict(zip(chosen, generator.choice([-1, 1], 3).tolist(), strict=True))
            for term in (own for n in (1, 2, 3) for own in combinations(chosen, n)):
                sums[frozenset(term)] += math.prod(signs[v] for v in term)
        return [term for term, value in sums.items() if value]

    return terms


# Problems with many relations, on which the sweep gives up or nearly does.
DENSE: dict[str, Callable[[int], Terms]] = {
    "60 triples of 30": triples(30, 60),
    "100 triples of 30": triples(30, 100),
    "200 triples of 40": triples(40, 200),
    "LABS, 12 spins": lambda _: labs(12),
    "3-SAT, 20 variables, 91 clauses": three_sat(20, 91),
}


def problem_of(terms: Terms) -> pl.Problem:
    return pl.Problem.from_terms({tuple(sorted(term)): 1 for term in terms})


def triangle_size(problem: pl.Problem) -> int:
    triangle = PrunedTriangle([sum(1 << v for v in term) for term in problem.terms])
    triangle.anneal(min(10**6, 2 * 10**8 // len(problem.terms)), "benchmark")
    return len(triangle.patch().labels)


def row(name: str, family: Callable[[int], Terms], count: int) -> None:
    problems, qubits, areas = [problem_of(family(seed)) for seed in range(count)], [], []
    earlier, seconds = [], []
    for seed, problem in enumerate(problems):
        start = time.process_time()
        layout = pl.Layout.on_grid(problem, seed)
        seconds.append(time.process_time() - start)
        earlier.append((layout.earlier or layout).size)
        qubits.append(layout.size)
        areas.append(np.prod(np.ptp(layout.positions, axis=0) + 1))
    estimate = mean(qubits)
    ratio = np.mean(np.divide(qubits, earlier))
    before = f"{np.mean(earlier):,.0f} | {ratio:.2f}" if ratio < 1 else " | "
    triangle = "" if problems[0].higher else f"{np.mean(list(map(triangle_size, problems))):,.0f}"
    interval = f" ± {estimate.high - estimate.value:.1f}" * (count > 1)
    print(
        f"| {name} | {len(problems[0].terms):,} | {count} | {triangle} "
        f"| {estimate.value:,.1f}{interval} | {before} | {np.mean(areas):,.0f} "
        f"| {max(seconds):.1f} |",
        flush=True,
    )


if __name__ == "__main__":
    pl.Layout.on_grid(problem_of(regular(12)(9)), effort=0.1)  # Load the kernels.
    pl.Layout.on_grid(problem_of(triples(20, 60)(9)), effort=0.02)
    print("| family | terms | n | pruned triangle | qubits (95%) | without wires | ratio ", end="")
    print("| cells of the box | most seconds |\n" + "| --- " * 9 + "|")
    for name, family in (FAMILIES | DENSE | LARGE).items():
        if len(sys.argv) == 1 or any(word in name for word in sys.argv[1:]):
            row(name, family, 1 if name in LARGE else 5)
