"""Measure the workflow: ``python benchmarks/workflow.py [cpu|growth|shots|install]...``."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from paritylab.pipeline.execution.runner import peak_mib

ROOT = Path(__file__).absolute().parents[1]
PROBE = ROOT / "benchmarks/probe"


def paritylab(folder: Path, *arguments: str, **variables: str) -> tuple[float, float, int]:
    """Wall seconds, CPU seconds of all its processes, and the largest one's peak in MiB."""
    command, start = [sys.executable, "-m", "paritylab", *arguments], time.perf_counter()
    with open(folder / "output.log", "w") as log:
        options = {"cwd": folder, "env": os.environ | variables, "stdout": log, "stderr": log}
        _, status, usage = os.wait4(subprocess.Popen(command, **options).pid, 0)
    if status:
        sys.exit((folder / "output.log").read_text()[-3000:])
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_mib(usage)


def cpu(folder: Path) -> None:
    """Where the CPU time of the default run goes, from a cold kernel cache."""
    variables = {"PYTHONPATH": str(PROBE), "NUMBA_CACHE_DIR": str(folder / "cache")}
    wall, total, peak = paritylab(folder, "reproduce", **variables)
    parts: Counter[str] = Counter()
    for path in folder.glob("cpu-*.json"):
        parts.update(json.loads(path.read_text()))
    parts["Snakemake and the jobs' shells"] = total - parts.total()
    print("| part | CPU seconds | share |\n| --- | --- | --- |")
    for name, seconds in parts.most_common():
        print(f"| {name} | {seconds:.0f} | {seconds / total:.0%} |")
    rest = 1 - sum(parts[name] for name in ("sampling", "decoding", "ensembles")) / total
    print(f"\nNot sampling or decoding: {rest:.0%}. Wall time {wall:.0f} s, peak {peak} MiB.")


def growth(folder: Path) -> None:
    """One grid point at the default size and at ten times it, each job in a process of its own."""
    print("| point (2.83, 3.5) | sample, s | decode, s | peak, MiB | bytes a readout |")
    print("| --- | --- | --- | --- | --- |")
    cases = {
        "warm-up": ["chains=8"],
        "default": [],
        "10× steps and window": ["steps=1092000", "window=10920"],
        "10× chains": ["chains=3000"],
    }
    point = "beta2.83_gamma3.5"
    for n, (name, changes) in enumerate(cases.items()):
        costs = []
        for kind, log in (
            ("readouts/landscape", "sample"),
            ("outcomes/landscape/built-in", "decode/built-in"),
        ):
            paritylab(
                folder,
                "reproduce",
                f"r{n}/{kind}/J/{point}.parquet",
                "-c",
                "1",
                "--config",
                f"results=r{n}",
                *changes,
            )
            words = (folder / f"r{n}/logs/{log}/{point}.log").read_text().split()
            costs.append((float(words[-3]), int(words[-1])))
        stored = folder / f"r{n}/readouts/landscape/J/{point}.parquet"
        each = stored.stat().st_size / pq.read_metadata(stored).num_rows
        if n:
            seconds, peaks = zip(*costs, strict=True)
            print(f"| {name} | {seconds[0]:.1f} | {seconds[1]:.1f} | {max(peaks)} | {each:.2f} |")


def shots(folder: Path) -> None:
    """``paritylab decode`` on one and on ten million shots at K = 14."""
    print("| file | shots | seconds | peak, MiB |\n| --- | --- | --- | --- |")
    bits = np.random.default_rng(0).integers(0, 2, (10_000, 91)).astype(str)
    for name, separator in (("bit strings", ""), ("CSV", ",")):
        text = "".join(separator.join(row) + "\n" for row in bits)
        for count in (10**6, 10**7):
            with open(folder / "shots.txt", "w") as file:
                file.writelines([text] * (count // len(bits)))
            wall, _, peak = paritylab(folder, "decode", "shots.txt", "--out", "states.csv")
            print(f"| {name} | {count:,} | {wall:.0f} | {peak} |")


def install(folder: Path) -> None:
    """Short commands from a plain ``pip install`` in a new environment, beside this checkout's."""
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    pythons = [str(folder / "env/bin/python"), sys.executable]
    subprocess.run([pythons[0], "-m", "pip", "install", "--quiet", ROOT], check=True)
    # Pip compiles what it installs, so the checkout may keep its compiled files too.
    variables = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}

    def seconds(python: str, arguments: list[str]) -> float:
        start, command = time.perf_counter(), [python, "-m", "paritylab", *arguments]
        subprocess.run(command, cwd=folder, env=variables, check=True, capture_output=True)
        return time.perf_counter() - start

    print("| command | installed, s | checkout, s | ratio (range) |\n| --- | --- | --- | --- |")
    for arguments in (
        ["solve", str(ROOT / "examples/ring.rudy"), "--format", "rudy"],
        ["decode", str(ROOT / "examples/shots.csv")],
        ["why", "--quick"],
    ):
        pairs = np.array([[seconds(python, arguments) for python in pythons] for _ in range(8)])[1:]
        (ours, theirs), ratios = np.median(pairs, axis=0), pairs[:, 0] / pairs[:, 1]
        ratio = f"{np.median(ratios):.2f}× ({ratios.min():.2f}–{ratios.max():.2f})"
        print(f"| `{arguments[0]}` | {ours:.2f} | {theirs:.2f} | {ratio} |")


if __name__ == "__main__":
    known = {part.__name__: part for part in (cpu, growth, shots, install)}
    for chosen in sys.argv[1:] or known:
        with tempfile.TemporaryDirectory() as scratch:
            known[chosen](Path(scratch))
        print(flush=True)
