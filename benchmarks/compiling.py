"""Measure what ``kernels/compilers.py`` saves a user whose kernel cache is empty.

``python benchmarks/compiling.py`` runs each command with our compiler and with Numba's own, in
turn, and prints the CPU times and their ratio.
"""

import resource
import subprocess
import sys
import tempfile

import numpy as np
from release import ROOT, environment

REPEATS = 3
PROBLEM = ["examples/ring.rudy", "--format", "rudy"]
COMMANDS = [
    ["solve", *PROBLEM],
    ["compare", "examples/shots.csv", "--problem", *PROBLEM],
    ["compile", "examples/cubic.terms"],
]
RUN = "from paritylab.cli import main; main()"
USE_NUMBAS_COMPILER = """
from numba.core.compiler import Compiler
from paritylab.kernels import compilers
compilers.KernelCompiler = compilers.HelperCompiler = Compiler
"""


def cold_seconds(program: str, arguments: list[str]) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    with tempfile.TemporaryDirectory() as cache:
        variables = environment(ROOT, NUMBA_CACHE_DIR=cache)
        command = [sys.executable, "-c", program, *arguments]
        subprocess.run(command, cwd=ROOT, env=variables, check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


if __name__ == "__main__":
    print("| first command | ours, s | Numba's, s | ratio (range) |\n" + "| --- " * 4 + "|")
    for arguments in COMMANDS:
        programs = RUN, USE_NUMBAS_COMPILER + RUN
        seconds = np.array(
            [[cold_seconds(own, arguments) for own in programs] for _ in range(REPEATS)]
        )
        ours, numbas = np.median(seconds, axis=0)
        ratios = seconds[:, 1] / seconds[:, 0]
        spread = f"{np.median(ratios):.2f} ({ratios.min():.2f}–{ratios.max():.2f})"
        print(f"| `{arguments[0]}` | {ours:.1f} | {numbas:.1f} | {spread} |")
