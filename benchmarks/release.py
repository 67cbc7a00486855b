"""The default landscape's CPU time here, beside that of an earlier commit.

``python benchmarks/release.py COMMIT``. Both run at once, on one core each, so that they meet the
same load. It also checks that they store the same readouts and give the same table.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pyarrow.parquet as pq

ROOT = Path(__file__).absolute().parents[1]
TABLE = "results/tables/landscape.csv"


def run_both(folders: list[Path], sources: list[Path], *options: str) -> None:
    command = [
        sys.executable,
        "-m",
        "paritylab",
        "reproduce",
        TABLE,
        "-c",
        "1",
        "--config",
        *options,
    ]
    # Commits before the key `instance` know only the seed's first instance.
    first = {ROOT: ["instance=0"]}
    runs = [
        subprocess.Popen(
            [*command, *first.get(source, [])],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(source / "src")},
            stderr=subprocess.DEVNULL,
        )
        for folder, source in zip(folders, sources, strict=True)
    ]
    if any([run.wait() for run in runs]):  # noqa: C419 (wait for both)
        sys.exit("a run failed")


def seconds(folder: Path, rule: str) -> float:
    """Each job's log ends with its CPU time."""
    logs = folder.glob(f"results/logs/{rule}/**/*.log")
    return sum(float(log.read_text().split()[-3]) for log in logs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        before, now, source = (Path(scratch, name) for name in ("before", "now", "source"))
        before.mkdir(), now.mkdir()
        subprocess.run(["git", "clone", "--quiet", ROOT, source], check=True)
        subprocess.run(["git", "checkout", "--quiet", sys.argv[1]], cwd=source, check=True)
        # One point first, to compile the kernels. Its other seed has it sampled again afterwards.
        run_both([before, now], [source, ROOT], "betas=[2]", "gammas=[3]", "seed=1")
        run_both([before, now], [source, ROOT], "seed=0")
        print("| CPU seconds | before | now | ratio |\n| --- | --- | --- | --- |")
        for rules in (["sample"], ["decode"], ["sample", "decode"]):
            old, new = (sum(seconds(folder, rule) for rule in rules) for folder in (before, now))
            print(f"| {' and '.join(rules)} | {old:.0f} | {new:.0f} | {old / new:.2f}× |")
        files = [path.relative_to(now) for path in now.glob("results/readouts/**/*.parquet")]
        same = sum(pq.read_table(before / f).equals(pq.read_table(now / f)) for f in files)
        table = (before / TABLE).read_bytes() == (now / TABLE).read_bytes()
        print(f"\n{same} of {len(files)} readout files are the same. The table is: {table}.")
