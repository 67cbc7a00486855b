"""Run paritylab as a user does, and see what it did."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "paritylab"]


def paritylab(*arguments, cwd=None, env=None, succeeds=True, prefix=(), **options):
    done = subprocess.run(
        [*prefix, *COMMAND, *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, **(env or {})},
        capture_output=True,
        text=True,
        timeout=1500,
        **options,
    )
    assert (done.returncode == 0) == succeeds, done.stdout[-2000:] + done.stderr[-6000:]
    assert "Traceback" not in done.stderr, done.stderr[-6000:]
    return done


def copy_project(target):
    ignored = shutil.ignore_patterns("__pycache__")
    for name in ("src", "workflow", "config", "profiles", "envs"):
        shutil.copytree(ROOT / name, target / name, ignore=ignored)
    for name in ("Snakefile", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, target)
    return target


def tables(results):
    """The bytes of every table that does not depend on a clock."""
    files = [*results.glob("claims.csv"), *results.glob("tables/*.csv")]
    return {path.name: path.read_bytes() for path in files if not path.name.startswith("timing")}


def stamps(folder, pattern="**/*.log"):
    return {str(path.relative_to(folder)): path.stat().st_mtime_ns for path in folder.glob(pattern)}
