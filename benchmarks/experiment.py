"""Measure an experiment beside a plain loop: ``python benchmarks/experiment.py [PROBLEMS]``.

Each problem is annealed at ten penalties, for so many sweeps that a run takes a CPU second. Both
sides use every core, start from a warm cache of kernels, and must count the same hits.
"""

import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

import paritylab as pl
from paritylab.problems.families import DENSE, ProblemFamily, draw_problem
from workflow import paritylab

FAMILY = ProblemFamily(DENSE, 14)
STRENGTHS = [n / 10 for n in range(1, 11)]
DECODERS = ["none", "bit-flip", "nearest"]
READS = 200


def hits(instance: int, strength: float, sweeps: int) -> float:
    """Do one run as a user's own loop would."""
    problem = draw_problem(FAMILY, 0, "experiment", f"{FAMILY.name}-{instance}")
    schedule = pl.Schedule.named("linear").with_penalty(strength)
    shots = pl.anneal(problem, schedule, "thermal", beta=4, sweeps=sweeps, reads=READS)
    return pl.compare(shots, decoders=DECODERS).hit["nearest"]


def sweeps_for_a_second() -> int:
    hits(0, 0.5, 10)
    started = time.process_time()
    hits(0, 0.5, 20_000)
    return int(round(20_000 / (time.process_time() - started), -2))


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main(problems: int, folder: Path) -> None:
    os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    sweeps = sweeps_for_a_second()
    runs = [(n, strength, sweeps) for n in range(problems) for strength in STRENGTHS]
    experiment = {"method": "thermal", "spins": FAMILY.K, "instances": problems, "beta": 4}
    experiment |= {"schedule": "linear", "strength": STRENGTHS, "sweeps": sweeps, "reads": READS}
    config = {"experiment": experiment | {"decoders": DECODERS}}
    (folder / "mine.yaml").write_text(yaml.safe_dump(config))
    command = "reproduce", "--configfile", "mine.yaml"

    dry_before = paritylab(folder, *command, "--dry-run")[0]
    wall, cpu, _ = paritylab(folder, *command)
    dry_after = paritylab(folder, *command, "--dry-run")[0]
    started, before = time.perf_counter(), children_cpu()
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        expected = list(pool.map(hits, *zip(*runs, strict=True), chunksize=10))
    loop_wall, loop_cpu = time.perf_counter() - started, children_cpu() - before

    table = pd.read_csv(folder / "results/tables/experiment.csv").query("decoder == 'nearest'")
    assert np.allclose(table.sort_values(["instance", "strength"]).hit, expected)
    print(f"{len(runs):,} runs of {sweeps:,} sweeps")
    print(f"dry run: {dry_before:.1f} s before the run, and {dry_after:.1f} s after it")
    print(f"workflow: {cpu:.0f} CPU s in {wall:.0f} s")
    print(f"loop: {loop_cpu:.0f} CPU s in {loop_wall:.0f} s")
    print(f"ratio of CPU times: {cpu / loop_cpu:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 100, Path(scratch))
