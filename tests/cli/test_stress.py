"""Signals, links, threads and a damaged cache leave the user's files and interpreter in order."""

import signal
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from running import COMMAND, ROOT, paritylab, wait_until

import paritylab as pl

SHOTS = ROOT / "examples/shots.csv"


def test_an_output_that_is_a_link_is_written_to_its_target(tmp_path):
    (tmp_path / "link.csv").symlink_to("elsewhere/real.csv")
    paritylab("decode", SHOTS, "--out", "link.csv", cwd=tmp_path)
    assert (tmp_path / "link.csv").is_symlink()
    assert (tmp_path / "elsewhere/real.csv").read_text().startswith("Z_")


def test_sigterm_leaves_no_scratch_file(tmp_path):
    arguments = ["anneal", ROOT / "examples/triangle.coo", "--method", "thermal", "--sweeps", "10"]
    arguments += ["--reads", "10000000000", "--out", "s.parquet"]
    with subprocess.Popen([*COMMAND, *arguments], cwd=tmp_path, stderr=subprocess.DEVNULL) as run:
        try:
            wait_until(lambda: list(tmp_path.glob(".*.partial")), run)
        finally:
            run.terminate()
    assert run.returncode == -signal.SIGTERM
    assert not list(tmp_path.iterdir())


def test_a_disabled_compiler_gets_a_sentence():
    done = paritylab("decode", SHOTS, env={"NUMBA_DISABLE_JIT": "1"}, succeeds=False)
    assert done.stderr.startswith("paritylab: NUMBA_DISABLE_JIT is set")


def test_what_a_users_decoder_prints_stays_out_of_the_results(tmp_path):
    (tmp_path / "loud.py").write_text("print('loading')\nvote = lambda r: print('voting') or r\n")
    for command in ("decode", "compare"):
        done = paritylab(command, SHOTS, "--decoder", "loud:vote", cwd=tmp_path)
        for word in ("loading", "voting"):
            assert word in done.stderr and word not in done.stdout


def test_threads_leave_the_streams_and_the_warning_filters_alone(tmp_path):
    def state():
        return sys.stdout, sys.stderr, warnings.showwarning, list(warnings.filters)

    def slow(readouts):
        seen.append(sys.stdout)
        time.sleep(0.002)
        return pl.decode(readouts, "nearest")

    def work(_):
        pl.compare(SHOTS, decoders=slow)
        pl.read_layout(ROOT / "examples/chip.layout")

    seen = []
    work(0)  # Libraries add filters of their own as they are imported.
    before = state()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(24)))
    assert state() == before
    assert set(seen) == {sys.stdout}


def test_decode_takes_a_function_with_its_options():
    out = pl.decode(np.ones((1, 6)), lambda r, last: [[1, 1, 1, last]] * len(r), last=-1)
    assert out.logical.tolist() == [[1, 1, 1, -1]]
    with pytest.raises(pl.InputError, match="<lambda> failed: ZeroDivisionError"):
        pl.decode(np.ones((1, 6)), lambda r: 1 // 0)
