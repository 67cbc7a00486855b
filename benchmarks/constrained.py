"""``solve`` with its defaults on constrained models, beside the optimum that HiGHS proves.

``python benchmarks/constrained.py [FIRST_SEED [INSTANCES]]``. The search was tuned on seeds below
100, so the default seeds start there. Each model is written as an LP file and read as a user's is.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import highspy
import numpy as np

import paritylab as pl

SIZES = (50, 100, 200)


class Model(NamedTuple):
    """Maximise profits·x + Σ pairs[i, j]·x_i·x_j over bits. A row is (weights, sense, bound)."""

    profits: np.ndarray
    rows: list[tuple[np.ndarray, str, int]]
    pairs: dict[tuple[int, int], int]


def knapsack(n: int, generator: np.random.Generator) -> Model:
    weights = generator.integers(1, 101, n)
    return Model(generator.integers(1, 101, n), [(weights, "<=", weights.sum() // 3)], {})


def correlated_knapsack(n: int, generator: np.random.Generator) -> Model:
    """Five capacities, and profits that follow the weights."""
    weights = generator.integers(1, 1001, (5, n))
    profits = weights.sum(axis=0) // 5 + generator.integers(0, 501, n)
    return Model(profits, [(row, "<=", row.sum() // 4) for row in weights], {})


def assignment(n: int, generator: np.random.Generator) -> Model:
    side = round(n**0.5)
    worker, job = np.divmod(np.arange(side**2), side)
    rows = [(1 * (own == k), "=", 1) for own in (worker, job) for k in range(side)]
    return Model(-generator.integers(1, 101, side**2), rows, {})


def assignment_with_capacities(n: int, generator: np.random.Generator) -> Model:
    """Each job goes to one of five machines, which have little room to spare."""
    machine, job = np.divmod(np.arange(n), n // 5)
    loads = [generator.integers(5, 26, n) * (machine == k) for k in range(5)]
    rows = [(1 * (job == k), "=", 1) for k in range(n // 5)]
    rows += [(load, "<=", int(0.8 * load.sum() / 5)) for load in loads]
    return Model(-generator.integers(10, 51, n), rows, {})


def cardinality(n: int, generator: np.random.Generator) -> Model:
    """A quarter of the items are chosen, and each interacts with about four others."""
    ends = np.sort([generator.choice(n, 2, replace=False) for _ in range(2 * n)])
    pairs = {(int(i), int(j)): int(generator.integers(-50, 51)) for i, j in ends}
    return Model(generator.integers(1, 51, n), [(np.ones(n, int), "=", n // 4)], pairs)


def exact_budget(n: int, generator: np.random.Generator) -> Model:
    """A fixed number of items must cost exactly the budget."""
    costs, chosen = generator.integers(1, 101, n), generator.choice(n, n // 4, replace=False)
    rows = [(np.ones(n, int), "=", n // 4), (costs, "=", costs[chosen].sum())]
    return Model(generator.integers(1, 101, n), rows, {})


FAMILIES = {
    "knapsack": knapsack,
    "knapsack, five capacities": correlated_knapsack,
    "assignment": assignment,
    "assignment with capacities": assignment_with_capacities,
    "fixed cardinality, quadratic": cardinality,
    "fixed cardinality, exact budget": exact_budget,
}


def lp_text(model: Model, linearised: bool) -> str:
    """HiGHS solves no quadratic model of integers, so it gets a variable for each product."""

    def total(weights: np.ndarray) -> str:
        return " ".join(f"{w:+d} x{i}" for i, w in enumerate(weights) if w)

    objective = total(model.profits)
    rows = [f"{total(weights)} {sense} {bound}" for weights, sense, bound in model.rows]
    if linearised:
        for (i, j), value in model.pairs.items():
            y = f"y{i}_{j}"
            objective += f" {value:+d} {y}"
            rows += [f"{y} - x{i} <= 0", f"{y} - x{j} <= 0", f"x{i} + x{j} - {y} <= 1"]
    elif model.pairs:
        products = (f"{2 * value:+d} x{i} * x{j}" for (i, j), value in model.pairs.items())
        objective += f" + [ {' '.join(products)} ] / 2"
    names = " ".join(f"x{i}" for i in range(len(model.profits)))
    return "\n".join(["Maximize", objective, "Subject To", *rows, "Binary", names, "End", ""])


def contest(model: Model, path: Path) -> tuple[bool, float, float, float]:
    """Give our feasibility, our gap to HiGHS's bound in percent, and the seconds of both."""
    path.write_text(lp_text(model, linearised=True))
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": 30.0}.items():
        highs.setOptionValue(option, value)
    highs.readModel(str(path))
    start = time.process_time()
    highs.run()
    middle, bound = time.process_time(), highs.getInfo().mip_dual_bound
    path.write_text(lp_text(model, linearised=False))
    found = pl.solve(pl.read_problem(path))
    gap = 100 * (bound - found.objective) / abs(bound) if found.feasible else np.inf
    return found.feasible, max(gap, 0), time.process_time() - middle, middle - start


def main(first_seed: int = 100, instances: int = 4) -> None:
    print("| family | feasible | optimal | median gap | worst gap | our seconds | its seconds |")
    print("| --- " * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        contest(knapsack(40, np.random.default_rng(0)), path)  # This loads the kernels.
        for name, family in FAMILIES.items():
            seeds = [(n, first_seed + k) for n in SIZES for k in range(instances)]
            models = (family(seed[0], np.random.default_rng(seed)) for seed in seeds)
            feasible, gaps, *times = np.array([contest(model, path) for model in models]).T
            spans = " | ".join(f"{own.min():.2g}–{own.max():.2g}" for own in times)
            print(
                f"| {name} | {feasible.sum():.0f} of {len(seeds)} | {(gaps < 1e-6).sum()} | "
                f"{np.median(gaps):.2f}% | {gaps.max():.2f}% | {spans} |",
                flush=True,
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
