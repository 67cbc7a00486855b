"""Run paritylab as a user does, and see what it did."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "paritylab"]
# Whether these lines are printed depends on the machine's speed and on its cache of kernels. So
# they are kept apart, as a run's ``waits``, and a test of its ``stderr`` never meets them.
WAITS = re.compile(r"^(?:.*% done, about .* to go| *\d+%: .* jobs.*|Compiling kernels .*)\n", re.M)


def paritylab(
    *arguments, cwd=None, env=None, succeeds=True, command=COMMAND, is_bug=False, **options
):
    done = subprocess.run(
        [*map(str, command), *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, **(env or {})},
        capture_output=True,
        text=True,
        timeout=1500,
        **options,
    )
    assert (done.returncode == 0) == succeeds, done.stdout[-2000:] + done.stderr[-6000:]
    assert ("Traceback" in done.stderr) == is_bug, done.stderr[-6000:]
    done.waits, done.stderr = WAITS.findall(done.stderr), WAITS.sub("", done.stderr)
    return done


def copy_project(target):
    """With its bytecode, which would take each copy over a second to compile again."""
    for name in ("src", "workflow", "config", "profiles", "envs"):
        shutil.copytree(ROOT / name, target / name)
    for name in ("Snakefile", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, target)
    return target


def tables(results):
    """The bytes of every table that does not depend on a clock."""
    files = [*results.glob("claims.csv"), *results.glob("tables/*.csv")]
    return {path.name: path.read_bytes() for path in files if not path.name.startswith("timing")}


def stamps(folder, pattern="**/*.log"):
    return {str(path.relative_to(folder)): path.stat().st_mtime_ns for path in folder.glob(pattern)}


def rules_run(results, before):
    """The rules whose logs are not as in ``before``, which holds the stamps of the folder logs."""
    logs = {log for log, when in stamps(results / "logs").items() if before.get(log) != when}
    return {log.split("/")[0].removesuffix(".log") for log in logs}


def wait_until(condition, process, pause=0.005):
    deadline = time.monotonic() + 600
    while not (found := condition()):
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(pause)
    return found


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


def environment_of_libraries(folder):
    """A new virtual environment with every library but paritylab in its own site-packages.

    The libraries are links to those of the running Python, so that nothing is downloaded.
    """
    venv.create(folder, symlinks=True)
    (site,) = folder.glob("lib/python*/site-packages")
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if "paritylab" not in entry.name and entry.name != "__pycache__":
            (site / entry.name).symlink_to(entry)
    return folder


def call(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(package, folder):
    """Have pip install a package, with its requirements checked. Returns the installed command."""
    offline = ["--no-build-isolation", "--no-index", "--no-cache-dir"]
    call(environment_of_libraries(folder) / "bin/python", "-m", "pip", "install", *offline, package)
    return folder / "bin/paritylab"


def peer_folder(name):
    """Where `make test` has put a package whose requirements clash with ours."""
    folder = Path(sys.prefix, "peers", name)
    if not folder.is_dir():
        pytest.skip(f"`make test` installs {name} for this test")
    return folder
