"""Killed runs, locks, full disks and bad configs."""

import os
import resource
import signal
import subprocess
import time

import pytest
from running import COMMAND, paritylab, stamps, tables

from paritylab.pipeline.config import load_config, read_config
from paritylab.pipeline.plan import Plan

ARGUMENTS = ["reproduce", "--quick", "results/quick/tables/claims-paper.csv"]


def start(folder):
    quiet = subprocess.DEVNULL
    return subprocess.Popen([*COMMAND, *ARGUMENTS], cwd=folder, stderr=quiet, process_group=0)


def wait_for(process, folder, pattern, count):
    deadline = time.monotonic() + 600
    while len(list(folder.glob(pattern))) < count:
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_a_killed_run_resumes_and_repeats_no_finished_job(tmp_path):
    whole, killed = tmp_path / "whole", tmp_path / "killed"
    whole.mkdir(), killed.mkdir()
    paritylab(*ARGUMENTS, "--cores", 1, cwd=whole)
    results, finished = killed / "results/quick", {}
    for pattern, count in (
        ("readouts/landscape/J/*", 2),
        ("outcomes/*/*/J/*", 5),
        ("readouts/series/*/*", 1),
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
    assert "claims-paper.csv" in tables(results)
    assert tables(results) == tables(whole / "results/quick")


def test_a_live_runs_lock_is_respected(tmp_path):
    process = start(tmp_path)
    wait_for(process, tmp_path, "results/quick/instances/*.parquet", 1)
    process.send_signal(signal.SIGSTOP)
    try:
        second = paritylab(*ARGUMENTS, cwd=tmp_path, succeeds=False)
    finally:
        process.send_signal(signal.SIGCONT)
    assert "cannot be locked" in second.stderr
    assert process.wait(600) == 0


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


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"betas": []}, "betas"),
        ({"betas": [1, float("nan")]}, "betas: nan is not a finite"),
        ({"gammas": [".inf"]}, "gammas"),
        ({"gammas": [-1]}, "gammas"),
        ({"gammas": ["0,5"]}, "gammas"),
        ({"chains": 2.5}, "chains"),
        ({"chains": True}, "chains"),
        ({"chains": None}, "chains"),
        ({"steps": "1e12"}, "steps"),
        ({"steps": 20}, "burn_in"),
        ({"stride": 2}, "period 2"),
        ({"betas": list(range(500)), "gammas": list(range(500))}, "limit of 40,000"),
        ({"point_a": [1]}, "point_a"),
        ({"results": "a{b}"}, "braces"),
        ({"decoders": ["mvd", "MVD"]}, "twice"),
        ({"decoders": ["nearst"]}, "did you mean nearest"),
        ({"decoders": [{"name": "mvd", "rounds": 2}]}, "no option"),
        ({"decoders": ["no_such_module:f"]}, "no_such_module:f cannot be loaded"),
        ({"problem": {"path": "a"}}, "format"),
        ({"problem": "a.txt"}, "path: FILE"),
        ({"problem": {"path": "a", "format": "rudy", "maximise": True}}, "did you mean maximize"),
    ],
)
def test_a_bad_value_is_refused_by_its_key(config, message):
    with pytest.raises(ValueError, match=message):
        Plan(load_config(config))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_config_reads_alike_however_it_is_saved(tmp_path, encoding):
    path = tmp_path / "config.yaml"
    path.write_bytes("# é\r\nBetas:\r\n\t- 1e-3\r\n\t- 2\r\n\r\nCHAINS: '5'\r\n".encode(encoding))
    assert load_config(read_config(path)) == load_config({"betas": [2.0, 0.001], "chains": 5})


@pytest.mark.parametrize(
    ("text", "line"), [("seed: 1\nchains: 2\nseed: 3\n", 3), ("a: [1\nb: 2", 2)]
)
def test_broken_yaml_is_refused_with_its_line(tmp_path, text, line):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(ValueError, match=f"c.yaml, line {line}"):
        read_config(tmp_path / "c.yaml")
