"""CPU time here, beside that of an earlier commit.

``python benchmarks/release.py COMMIT [PART]...``, where the parts are the functions in ``PARTS``.
In most parts both sides run at once, on one core each, so that they meet the same load.
"""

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
from flips import CASES

from paritylab.encodings.families import mixed_order

ROOT = Path(__file__).absolute().parents[1]
# The middle of each third of the default grid's axes.
SOME_POINTS = ["betas=[2,8,32]", "gammas=[1,3,6]"]
SMALL_VERDICT = ["verdict_sizes=[8,14,20]", "verdict_tunings=1", "verdict_instances=8"]
GRID_RULES, DEFAULT_POINTS = ("sample", "decode"), 13 * 13


def checked_out(commit: str, scratch: Path) -> Path:
    subprocess.run(["git", "clone", "--quiet", ROOT, scratch / "source"], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=scratch / "source", check=True)
    return scratch / "source"


def environment(source: Path, **more: str) -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return kept | {"PYTHONPATH": str(source / "src"), **more}


def run_both(sources: list[Path], scratch: Path, *arguments: str) -> np.ndarray:
    """The CPU seconds of each side."""
    return usage_of_both(sources, scratch, *arguments)[0]


def usage_of_both(sources: list[Path], scratch: Path, *arguments: str) -> np.ndarray:
    """A row with the CPU seconds of each side, and one with the MiB of its largest process.

    The sides work in ``before`` and ``now``, with their own kernels.
    """
    runs, used = [], []
    for source, name in zip(sources, ("before", "now"), strict=True):
        folder = scratch / name
        folder.mkdir(parents=True, exist_ok=True)
        variables = environment(source, NUMBA_CACHE_DIR=str(folder / "cache"))
        with open(folder / "output.log", "w") as log:
            command = [sys.executable, "-m", "paritylab", *arguments]
            runs.append(
                subprocess.Popen(command, cwd=folder, env=variables, stdout=log, stderr=log)
            )
    for run, name in zip(runs, ("before", "now"), strict=True):
        _, status, usage = os.wait4(run.pid, 0)
        if status:
            sys.exit((scratch / name / "output.log").read_text()[-3000:])
        used.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return np.array(used).T


def by_rule(logs: Path) -> Counter[str]:
    """Each job's log ends with its CPU time."""
    seconds: Counter[str] = Counter()
    for log in logs.rglob("*.log"):
        rule = log.relative_to(logs).parts[0].removesuffix(".log")
        seconds[rule] += float(log.read_text().split()[-3])
    return seconds


def row(name: str, before: float, now: float) -> None:
    print(f"| {name} | {before:,.1f} | {now:,.1f} | {now / before:.2f} | {before / now:.1f}× |")


def _workflow(sources: list[Path], scratch: Path, name: str, *arguments: str) -> None:
    """Run from an empty kernel cache. Both sides must store the same readouts and outcomes."""
    seconds, peaks = usage_of_both(sources, scratch, "reproduce", *arguments, "-c", "1")
    row(name, *seconds)
    row(f"{name}: the largest process, MiB", *peaks)
    before, now = scratch / "before/results", scratch / "now/results"
    old, new = by_rule(before / "logs"), by_rule(now / "logs")
    for rule, _ in old.most_common(6):
        row(f"{name}: the rule `{rule}`", old[rule], new[rule])
    files = [
        path.relative_to(before)
        for folder in ("readouts", "outcomes")
        for path in (before / folder).rglob("*.parquet")
    ]
    for file in files:
        first, second = pq.read_table(before / file), pq.read_table(now / file)
        # NaN differs from itself in Arrow, but not in pandas.
        if not (first.equals(second) or first.to_pandas().equals(second.to_pandas())):
            sys.exit(f"{file} differs")


def default(sources: list[Path], scratch: Path) -> None:
    _workflow(sources, scratch, "the default run")
    shares = []
    for results in (scratch / "before/results", scratch / "now/results"):
        start = min(log.stat().st_mtime for log in results.rglob("*.log"))
        drawn, end = ((results / f).stat().st_mtime for f in ("figures/fig08.png", "report.html"))
        shares.append(100 * (drawn - start) / (end - start))
    row("the default run: Fig. 8 is ready at, %", *shares)


def verdict(sources: list[Path], scratch: Path) -> None:
    """Every method of the study with its full budget, on fewer sizes and instances."""
    _workflow(sources, scratch, "`verdict`", "verdict", "--config", *SMALL_VERDICT)


def dry_run(sources: list[Path], scratch: Path) -> None:
    """Planning a grid of 10,000 points."""
    axes = [f"{name}={np.linspace(0.1, 10, 100).round(1).tolist()}" for name in ("betas", "gammas")]
    command = ["reproduce", "paper", "-n", "-q", "--config", *axes]
    seconds, peaks = usage_of_both(sources, scratch, *command)
    row("a dry run of 10,000 points", *seconds)
    row("a dry run of 10,000 points, MiB", *peaks)


def flips(sources: list[Path], scratch: Path) -> None:
    """The sampler, in ns a flip. The sides take turns, and must give the same chains."""
    command = [sys.executable, ROOT / "benchmarks/flips.py"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    runs = [subprocess.Popen(command, env=environment(own), **pipes) for own in sources]

    def measured(run: subprocess.Popen, case: int) -> list:
        print(case, file=run.stdin)
        return json.loads(run.stdout.readline())

    for case, (K, chains) in enumerate(CASES):
        turns = [[measured(run, case) for run in runs] for _ in range(16)][1:]
        if len({digest for turn in turns for digest, _ in turn}) > 1:
            sys.exit(f"the chains differ at K = {K}")
        times = np.array([[nanoseconds for _, nanoseconds in turn] for turn in turns])
        row(f"ns a flip, K = {K}, {chains} at once{_spread(times)}", *np.median(times, axis=0))
    for run in runs:
        run.communicate()


def _spread(times: np.ndarray) -> str:
    ratios = times[:, 1] / times[:, 0]
    return f" (ratios {ratios.min():.2f}–{ratios.max():.2f})"


def first_compare(sources: list[Path], scratch: Path) -> None:
    """The wait for a first ``compare``. It may use both cores, so the sides take turns."""
    problem = ["--problem", "examples/ring.rudy", "--format", "rudy"]
    command = [sys.executable, "-m", "paritylab", "compare", "examples/shots.csv", *problem]

    def seconds(source: Path, cache: Path) -> tuple[float, float]:
        variables = environment(source, NUMBA_CACHE_DIR=str(cache))
        started, before = time.monotonic(), sum(os.times()[2:4])
        subprocess.run(command, cwd=ROOT, env=variables, check=True, capture_output=True)
        return time.monotonic() - started, sum(os.times()[2:4]) - before

    caches = [[Path(tempfile.mkdtemp(dir=scratch)) for _ in sources] for _ in range(4)]
    cold = np.array([list(map(seconds, sources, turn)) for turn in caches])[
        1:
    ]  # One compiles Python.
    warm = np.array([list(map(seconds, sources, turn)) for turn in caches])
    for name, times in (
        ("the first `compare`, wall seconds", cold[..., 0]),
        ("the first `compare`", cold[..., 1]),
        ("the second `compare`, wall seconds", warm[..., 0]),
    ):
        row(name + _spread(times), *np.median(times, axis=0))


def _own(sources: list[Path], scratch: Path, name: str, counts: tuple[int, ...]) -> None:
    """600 terms on their derived layout. The grid's jobs are scaled up from nine points.

    A tiny run comes first, so that compilation counts once and is not scaled up.
    """
    generator, problem = np.random.default_rng(0), scratch / "own.terms"
    lines = ([*term, round(generator.normal(), 3)] for term in mixed_order(100, counts).terms)
    problem.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    source = f"problem={{path: {problem}, format: terms, layout: derived}}"
    command = ["reproduce", "-c", "1", "--config", source]
    tiny = ["betas=[4]", "gammas=[1]", "chains=2", "window=9", "stride=1", "steps=99"]
    totals = run_both(sources, scratch, *command, "results=compiling", *tiny)
    totals += run_both(sources, scratch, *command, "results=results", *SOME_POINTS)
    rules = [by_rule(scratch / side / "results/logs") for side in ("before", "now")]
    grid = np.array([[side[rule] for side in rules] for rule in GRID_RULES])
    rest, grid = totals - grid.sum(axis=0), grid * DEFAULT_POINTS / 9
    for part, seconds in (*zip(GRID_RULES, grid, strict=True), ("the rest", rest)):
        row(f"{name}: {part}", *seconds)
    row(f"{name}: the workflow", *grid.sum(axis=0) + rest)


def pairs(sources: list[Path], scratch: Path) -> None:
    _own(sources, scratch, "600 pairs", (0, 600))


def triples(sources: list[Path], scratch: Path) -> None:
    _own(sources, scratch, "600 triples", (0, 0, 600))


def cold(sources: list[Path], scratch: Path) -> None:
    """The first command on an empty kernel cache: the medians of five."""
    examples = ROOT / "examples"
    for command, *arguments in (
        ("solve", examples / "ring.rudy", "--format", "rudy"),
        ("decode", examples / "shots.csv"),
        ("decode", examples / "shots.csv", "--decoder", "nearest"),
    ):
        words = [command, *map(str, arguments)]
        times = [run_both(sources, Path(tempfile.mkdtemp(dir=scratch)), *words) for _ in range(6)]
        name = " ".join([command, *words[2:]])
        row(f"the first `{name}`", *np.median(times[1:], axis=0))  # One compiles the Python.


def decoding(sources: list[Path], scratch: Path) -> None:
    """Decoding without a noise model, in µs a shot. Both sides must give the same answers."""
    command = [sys.executable, ROOT / "benchmarks/unweighted.py"]
    runs = [
        subprocess.Popen(command, env=environment(own), stdout=subprocess.PIPE) for own in sources
    ]
    before, now = (json.loads(run.communicate()[0]) for run in runs)
    for name, (digest, microseconds) in now.items():
        if digest != before[name][0]:
            sys.exit(f"the answers differ: {name}")
        row(f"{name}, µs a shot", before[name][1], microseconds)


PARTS = flips, first_compare, default, verdict, dry_run, pairs, triples, cold, decoding

if __name__ == "__main__":
    known = {part.__name__: part for part in PARTS}
    print("| CPU seconds | before | now | now over before | faster by |\n" + "| --- " * 5 + "|")
    for chosen in sys.argv[2:] or known:
        with tempfile.TemporaryDirectory() as folder:
            known[chosen]([checked_out(sys.argv[1], Path(folder)), ROOT], Path(folder))
