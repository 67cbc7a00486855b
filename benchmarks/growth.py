"""How the CPU time of a job grows with its input, here and at an earlier commit.

``python benchmarks/growth.py COMMIT``. Each job runs on a small input and on one about ten times as
large, with its kernels loaded. Both sides run at once, on one core each.
"""

import json
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from release import ROOT, checked_out, environment

import paritylab as pl

Job = Callable[[], object]


def triples(count: int, variables: int) -> pl.Problem:
    generator, terms = np.random.default_rng(count), {}
    while len(terms) < count:
        term = np.sort(generator.choice(variables, 3, replace=False))
        terms[tuple(term.tolist())] = generator.normal()
    return pl.Problem.from_terms(terms)


def finding_checks(count: int) -> Job:
    layout = pl.Layout.for_problem(triples(count, count // 10))
    return lambda: layout.checks


def comparing(count: int) -> Job:
    problem, generator = triples(count, count // 5), np.random.default_rng(0)
    layout = pl.Layout.for_problem(problem)
    sent = layout.encode(generator.choice([-1, 1], (500, problem.K)))
    shots = np.where(generator.random(sent.shape) < 0.05, -sent, sent)
    return lambda: pl.compare(shots, problem, layout=layout)


def annealing_a_clique(variables: int) -> Job:
    problem, size = pl.Problem.random(variables), (variables + 23) // 16
    options = {"encoding": "zephyr", "chip_size": size, "reads": 10, "sweeps": 100}
    return lambda: pl.anneal(problem, "dwave", "thermal", **options)


def reducing_to_pairs(count: int) -> Job:
    """An anneal on a chip starts with this step if the problem has higher terms."""
    from paritylab.encodings.reduction import in_pairs

    problem = triples(count, count // 4)
    return lambda: in_pairs(problem)


# Each job has two sizes that load its kernels, and two that are timed.
JOBS = {
    "a layout's checks, 2,000 and 20,000 triples": (finding_checks, (100, 1000), (2000, 20_000)),
    "`compare` on 500 shots, 500 and 5,000 triples": (comparing, (200, 700), (500, 5000)),
    "an anneal on Zephyr, 1,080 and 9,400 qubits": (annealing_a_clique, (20, 24), (120, 376)),
    "its reduction to pairs, 200 and 2,000 triples": (reducing_to_pairs, (40, 60), (200, 2000)),
}


def seconds(job: Job) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def measure() -> None:
    warnings.simplefilter("ignore")
    times = [[seconds(make(n)) for n in (*warm, *timed)][2:] for make, warm, timed in JOBS.values()]
    print(json.dumps(times))


def main(commit: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        runs = [
            subprocess.Popen(
                [sys.executable, __file__, "measure"],
                env=environment(source, OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1"),
                stdout=subprocess.PIPE,
            )
            for source in (checked_out(commit, Path(scratch)), ROOT)
        ]
        before, now = (json.loads(run.communicate()[0]) for run in runs)
    print("| job | seconds before | growth | seconds now | growth | large input, now over before |")
    print("| --- " * 6 + "|")
    for name, *sides in zip(JOBS, before, now, strict=True):
        cells = [f"{small:.2g} and {large:.2g} | {large / small:.0f}×" for small, large in sides]
        print(f"| {name} | {' | '.join(cells)} | {sides[1][1] / sides[0][1]:.2f} |")


if __name__ == "__main__":
    measure() if sys.argv[1] == "measure" else main(sys.argv[1])
