"""The CPU time of the default grid on a real one-node Slurm, beside that of a local run.

``make bench-cluster`` runs it. Like the cluster tests, it needs root and Slurm's packages.
"""

import ctypes
import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

WITH_SLURM = Path(__file__).absolute().parents[1] / "tests/slurm/with-slurm"
GRID = [sys.executable, "-m", "paritylab", "reproduce", "results/tables/landscape.csv"]
SBATCH = "sbatch --parsable -c {threads} --mem {resources.mem_mb} -t {resources.runtime}"
WAYS = {
    "local": [],
    "`--profile slurm`": ["--profile", "slurm"],
    "`--profile cluster-generic`, with `sbatch`": [
        *("--profile", "cluster-generic", "--cluster-generic-submit-cmd", SBATCH)
    ],
}
_PR_SET_CHILD_SUBREAPER = 36


def measure(options: list[str], on_slurm: bool) -> tuple[float, float]:
    """Wall seconds, and the CPU seconds of every process that ran, Slurm's daemons included."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        slurm = [str(WITH_SLURM), f"{folder}/slurm"] * on_slurm
        subprocess.run([*slurm, *GRID, *options], cwd=folder, check=True)
        with suppress(ChildProcessError):
            while True:
                os.wait()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return time.perf_counter() - start, cpu


if __name__ == "__main__":
    # Slurm's jobs leave their parents. This process adopts them, and so learns their CPU time.
    ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    measure(["--config", "betas=[2]", "gammas=[2]"], on_slurm=False)  # Compiles the kernels.
    times = {name: measure(options, bool(options)) for name, options in WAYS.items()}
    print("| 169 points | wall, s | CPU, s | CPU beside local |\n| --- | --- | --- | --- |")
    for name, (wall, cpu) in times.items():
        print(f"| {name} | {wall:.0f} | {cpu:.0f} | {cpu / times['local'][1]:.2f}× |")
