"""How often the grid compiler places a problem on a chip with 3% of its sites dead.

``python benchmarks/dead_sites.py [FAMILY]...``. A chip is a square with three times as many sites
as the layout on a perfect chip has qubits, and with four rows more at least than its longer side.
"""

import math
import sys
import time
from contextlib import suppress

import numpy as np
from compiler import problem_of, regular, triples

import paritylab as pl

DEAD_SHARE, CHIPS = 0.03, 10
FAMILIES = {
    "3-regular, 20 nodes": regular(20),
    "20 triples of 12": triples(12, 20),
    "30 triples of 20": triples(20, 30),
    "30 triples of 12": triples(12, 30),
    "3-regular, 40 nodes": regular(40),
    "40 triples of 20": triples(20, 40),
}


def row(name: str) -> None:
    qubits, ratios, seconds = [], [], []
    for seed in range(CHIPS):
        problem = problem_of(FAMILIES[name](seed))
        perfect = pl.Layout.on_grid(problem, seed)
        side = max(
            math.isqrt(3 * perfect.size) + 1, int(np.ptp(perfect.positions, axis=0).max()) + 5
        )
        sites = np.random.default_rng(seed).permutation(side**2)[: round(DEAD_SHARE * side**2)]
        dead = np.column_stack(np.divmod(sites, side))
        qubits.append(perfect.size)
        start = time.process_time()
        with suppress(pl.InputError):
            ratios.append(
                pl.Layout.on_grid(problem, seed, 1, (side, side), dead=dead).size / perfect.size
            )
        seconds.append(time.process_time() - start)
    extra = f"{np.mean(ratios):.2f} | {max(ratios):.2f}" if ratios else " | "
    print(
        f"| {name} | {len(problem.terms)} | {np.mean(qubits):.0f} | {len(ratios)} of {CHIPS} "
        f"| {extra} | {max(seconds):.0f} |",
        flush=True,
    )


if __name__ == "__main__":
    print("| family | terms | qubits, perfect | placed | mean ratio | worst ratio | most seconds |")
    print("| --- " * 7 + "|")
    for name in FAMILIES:
        if len(sys.argv) == 1 or any(word in name for word in sys.argv[1:]):
            row(name)
