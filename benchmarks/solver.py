"""``solve`` with its defaults beside long simulated annealing, on seeded 100-variable problems."""

import time
from collections.abc import Iterator

import numpy as np
import openjij

import paritylab as pl
from paritylab.problems.quadratic import Quadratic

K, INSTANCES = 100, 4


def families(generator: np.random.Generator) -> Iterator[tuple[str, pl.Problem]]:
    """Made by the recipes of the Biq Mac library's and the OR-Library's families."""

    def made(density: float, pairs: tuple[int, int], linear: tuple[int, int] | None) -> pl.Problem:
        present = np.triu(generator.random((K, K)) < density, 1)
        upper = present * generator.integers(*pairs, (K, K), endpoint=True)
        quadratic = Quadratic(range(K), binary=linear is not None)
        quadratic.pairs = (upper + upper.T) * 2.0
        if linear:
            quadratic.linear = generator.integers(*linear, K, endpoint=True) * 1.0
        return quadratic.problem()

    yield "max-cut, unit weights, density 0.5", made(0.5, (1, 1), None)
    yield "max-cut, ±1, density 0.1", made(0.15, (-1, 1), None)
    yield "max-cut, −10 to 10, density 0.9", made(0.9, (-10, 10), None)
    yield "QUBO, density 0.1", made(0.1, (-100, 100), (-100, 100))
    yield "QUBO, dense", made(1, (-50, 50), (-100, 100))
    yield "QUBO, positive couplings", made(1, (0, 100), (-63, 0))


def annealed(problem: pl.Problem) -> float:
    pairs = {(int(i), int(j)): problem.J[i, j] for i, j in np.argwhere(np.triu(problem.J))}
    fields = dict(enumerate(problem.h))
    found = openjij.SASampler().sample_ising(fields, pairs, num_sweeps=1000, num_reads=100)
    return found.first.energy + problem.offset


if __name__ == "__main__":
    results: dict[str, list[tuple[bool, bool, float]]] = {}
    for seed in range(INSTANCES):
        for name, problem in families(np.random.default_rng(seed)):
            bar, start = annealed(problem) + 1e-6, time.perf_counter()
            found = pl.solve(problem)
            row = (
                found.objective <= bar,
                found.decoded_objective <= bar,
                time.perf_counter() - start,
            )
            results.setdefault(name, []).append(row)
    print(f"| family | as good as annealing, of {INSTANCES} | before descent | seconds |")
    print("| --- | --- | --- | --- |")
    for name, rows in results.items():
        polished, decoded, seconds = np.sum(rows, axis=0)
        print(f"| {name} | {polished:.0f} | {decoded:.0f} | {seconds / INSTANCES:.0f} |")
