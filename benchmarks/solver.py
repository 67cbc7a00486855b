"""``solve`` with its defaults beside 100 reads of dwave-samplers' annealing with its defaults."""

import time
from typing import NamedTuple

import networkx as nx
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler

import paritylab as pl
from paritylab import ocean

SIZES, INSTANCES = (100, 200, 300, 400, 512), 4
MOST_RATIO, FEW_SECONDS = 3, 4  # In time means within this ratio of the peer, or these seconds.


def dense(K: int, generator: np.random.Generator) -> np.ndarray:
    return generator.normal(size=(K, K))


def sparse(K: int, generator: np.random.Generator) -> np.ndarray:
    graph = nx.random_regular_graph(6, K, seed=int(generator.integers(2**31)))
    return nx.to_numpy_array(graph) * generator.choice([-1, 1], (K, K))


def ring(K: int, generator: np.random.Generator) -> np.ndarray:
    """Gaussian couplings that fall with a power of the distance, from 1 to 3."""
    distances = K / np.pi * np.abs(np.sin(np.pi * (np.arange(K) - np.arange(K)[:, None]) / K))
    return dense(K, generator) / distances.clip(0.5) ** generator.uniform(1, 3)


FAMILIES = {"dense": dense, "6 neighbours, ±1": sparse, "long-range ring": ring}


class Contest(NamedTuple):
    no_worse: bool
    better: bool
    by_decoding_alone: bool
    in_time: bool
    our_seconds: float
    its_seconds: float


def contest(problem: pl.Problem) -> Contest:
    bqm, start = ocean.to_bqm(problem), time.perf_counter()
    bar = SimulatedAnnealingSampler().sample(bqm, num_reads=100, seed=1).first.energy
    middle = time.perf_counter()
    found = pl.solve(problem)
    ours, theirs = time.perf_counter() - middle, middle - start
    return Contest(
        no_worse=found.objective <= bar + 1e-7,
        better=found.objective < bar - 1e-7,
        by_decoding_alone=found.decoded_objective <= bar + 1e-7,
        in_time=ours <= max(MOST_RATIO * theirs, FEW_SECONDS),
        our_seconds=ours,
        its_seconds=theirs,
    )


if __name__ == "__main__":
    pl.solve(pl.Problem.random(70))  # Load the kernels.
    columns = ["family", "problems", *(name.replace("_", " ") for name in Contest._fields)]
    print("|", " | ".join(columns), "|")
    print("| --- " * len(columns) + "|")
    for name, family in FAMILIES.items():
        uppers = (
            np.triu(family(K, np.random.default_rng([K, n, 1])), 1)
            for K in SIZES
            for n in range(INSTANCES)
        )
        rows = np.array([contest(pl.Problem(upper + upper.T)) for upper in uppers])
        counts = " | ".join(f"{total:.0f}" for total in rows[:, :4].sum(axis=0))
        spans = " | ".join(f"{times.min():.1f}–{times.max():.1f}" for times in rows[:, 4:].T)
        print(f"| {name} | {len(rows)} | {counts} | {spans} |", flush=True)
