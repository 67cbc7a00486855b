"""Killed and interrupted runs, locks, full disks and bad configs."""

import os
import resource
import signal
import subprocess
import time

import pytest
from running import COMMAND, paritylab, stamps, tables, wait_until

pytestmark = pytest.mark.workflow
ARGUMENTS = ["reproduce", "--quick", "results/quick/tables/first-hits.csv"]
READOUTS = ["reproduce", "--quick", "results/quick/readouts/landscape/J/beta2_gamma3.parquet"]


def start(folder, arguments=ARGUMENTS, stderr=subprocess.DEVNULL, env=()):
    return subprocess.Popen(
        [*COMMAND, *arguments],
        cwd=folder,
        stderr=stderr,
        env=os.environ | dict(env),
        text=True,
        process_group=0,
        # A shell's background jobs ignore Ctrl-C, and so would their children.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_for(process, folder, pattern, count):
    wait_until(lambda: len(list(folder.glob(pattern))) >= count, process)


@pytest.mark.long
def test_a_killed_run_resumes_and_repeats_no_finished_job(quick_run, tmp_path):
    killed = tmp_path
    results, finished = killed / "results/quick", {}
    for pattern, count in (
        ("readouts/landscape/J/*", 2),
        ("outcomes/*/*/J/*", 5),
        ("readouts/fresh-*/*/*", 1),
    ):
        process = start(killed)
        wait_for(process, results / "provenance", pattern, count)
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        time.sleep(0.5)  # Jobs that Snakemake started in groups of their own end by themselves.
        finished = stamps(results / "provenance", "**/*.json") | finished
    scratch = results / "readouts/.left.0123abcd.partial"
    scratch.touch()
    done = paritylab(*ARGUMENTS, cwd=killed)
    assert "Cleared the lock" in done.stderr
    assert finished.items() <= stamps(results / "provenance", "**/*.json").items()
    assert not list(results.rglob("*.partial"))
    assert "first-hits.csv" in tables(results)
    assert tables(results).items() <= tables(quick_run.folder / "results/quick").items()


@pytest.mark.long
def test_a_live_runs_lock_is_respected(tmp_path):
    process = start(tmp_path, READOUTS)
    wait_for(process, tmp_path, "results/quick/logs/instance/*", 1)
    process.send_signal(signal.SIGSTOP)
    try:
        second = paritylab(*READOUTS, cwd=tmp_path, succeeds=False)
    finally:
        process.send_signal(signal.SIGCONT)
    assert "cannot be locked" in second.stderr
    assert process.wait(600) == 0


@pytest.mark.long
def test_another_hosts_lock_is_left_alone(tmp_path):
    """Its flock would not be seen from here, so a run there that is dead looks like a live one."""
    (tmp_path / "host").mkdir()
    (tmp_path / "host/sitecustomize.py").write_text(
        "import socket; socket.gethostname = lambda: 'login-2'"
    )
    process = start(tmp_path, READOUTS, env={"PYTHONPATH": str(tmp_path / "host")})
    wait_for(process, tmp_path, "results/quick/logs/instance/*", 1)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    locks = stamps(tmp_path / ".snakemake/locks", "*")
    refused = paritylab(*READOUTS, cwd=tmp_path, succeeds=False)
    assert "A run on the host login-2 holds a lock" in refused.stderr
    assert stamps(tmp_path / ".snakemake/locks", "*") == locks != {}
    paritylab(*READOUTS, "--unlock", cwd=tmp_path)
    paritylab(*READOUTS, cwd=tmp_path)


def test_ctrl_c_exits_with_130_and_no_noise(tmp_path):
    process = start(tmp_path, stderr=subprocess.PIPE)
    wait_for(process, tmp_path, "results/quick/logs/sample/*", 1)
    os.killpg(process.pid, signal.SIGINT)
    printed = process.communicate(timeout=600)[1]
    assert process.returncode == 130
    assert printed.splitlines()[-1].startswith("Interrupted.")
    assert "Traceback" not in printed
    assert "Error" not in printed
    assert not list(tmp_path.glob(".snakemake/locks/*"))


@pytest.mark.long
def test_a_write_that_fails_leaves_no_half_of_a_file(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    target = "results/readouts/landscape/J/beta1_gamma0.parquet"
    arguments = ["reproduce", target, "--config", "steps=1092"]
    done = paritylab(*arguments, cwd=tmp_path, succeeds=False, preexec_fn=limit)
    assert f"paritylab: {target}: File too large" in done.stderr
    assert [path for path in (tmp_path / "results/readouts").rglob("*") if path.is_file()] == []
    paritylab(*arguments, cwd=tmp_path)
    assert 0 < (tmp_path / target).stat().st_size <= 2.5 * 300 * 1092


def test_a_bad_config_starts_no_job(tmp_path):
    done = paritylab("reproduce", "--config", "chain=3", cwd=tmp_path, succeeds=False)
    assert "unknown config key chain; did you mean chains?" in done.stderr
    assert not (tmp_path / "results").exists()
