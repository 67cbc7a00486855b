"""What long waits say when there is no terminal."""

import re
import subprocess
import sys
from pathlib import Path

from running import COMMAND, ROOT, WAITS, paritylab

from paritylab.cli.compiling import COMPILING
from paritylab.cli.progress import ProgressLines


def test_lines_grow_rare_and_give_the_time_without_the_start_up(capsys):
    now = [0.0]
    report = ProgressLines("annealing", lambda: now[0])
    for second in range(6001):
        now[0] = 100.0 + second
        report(second, 6000)
    lines = capsys.readouterr().err.splitlines()
    assert lines[0] == "annealing: 0% done, about 1.7 h to go"
    assert lines[-1] == "annealing: 51% done, about 49 min to go"
    assert len(lines) == 10
    assert all(WAITS.fullmatch(f"{line}\n") for line in lines)


def test_a_billion_reads_say_how_long_they_will_take(tmp_path):
    arguments = ["anneal", ROOT / "examples/ring.rudy", "--format", "rudy", "--out", "s.parquet"]
    arguments += ["--reads", "1000000000"]
    with subprocess.Popen([*COMMAND, *arguments], cwd=tmp_path, stderr=subprocess.PIPE) as run:
        try:
            first = next(line for line in run.stderr if COMPILING.encode() not in line)
        finally:
            run.kill()
    assert first.startswith(b"annealing: 0% done, about ")


def test_compiling_is_announced_once_and_only_when_it_happens(tmp_path):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (paritylab("decode", ROOT / "examples/shots.csv", env=cache) for _ in range(2))
    assert (first.waits, second.waits) == ([f"{COMPILING}\n"], [])
    assert first.stdout == second.stdout


def test_a_short_decode_loads_neither_pandas_nor_scipys_large_parts():
    shots = Path(__file__).parents[2] / "examples/shots.csv"
    command = [sys.executable, "-X", "importtime", "-m", "paritylab", "decode", shots]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert " numba.np.arraymath\n" in imports
    assert not re.search(r" (pandas|scipy\.special|scipy\.linalg\._misc)\n", imports)


def test_ctrl_c_within_a_call_from_llvm_is_not_lost(tmp_path):
    """The signal comes while LLVM hands Python its machine code, where no exception gets out."""
    code = """import signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job ignores it.
from numba.core.codegen import JITCodeLibrary as Library
from paritylab.cli import main
hook = Library._object_compiled_hook
Library._object_compiled_hook = lambda *given: (signal.raise_signal(signal.SIGINT), hook(*given))
main()
"""
    arguments = [
        "anneal",
        ROOT / "examples/triangle.coo",
        "--method",
        "exact",
        "--time",
        1,
        "--out",
        "s.parquet",
    ]
    options = {
        "cwd": tmp_path,
        "env": {"NUMBA_CACHE_DIR": str(tmp_path / "cache")},
        "succeeds": False,
    }
    done = paritylab(*arguments, command=[sys.executable, "-c", code], **options)
    assert done.returncode == 130
    assert {path.name for path in tmp_path.iterdir()} <= {"cache"}
