"""Cores, profiles and how much is printed, through ``reproduce`` and through plain Snakemake."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import sys
import termios
from contextlib import suppress

import pytest
from running import COMMAND, ROOT, paritylab
from snakemake.utils import available_cpu_count

from paritylab.cli.snakemake_arguments import command_line
from paritylab.io.stored import parquet
from paritylab.pipeline.config.files import read_config

pytestmark = pytest.mark.workflow
TARGET = "results/instances/J.parquet"
REPRODUCE = [*COMMAND, "reproduce", "--verbose"]
SNAKEMAKE = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile"]


def profile(folder, text):
    folder.mkdir(parents=True)
    (folder / "config.yaml").write_text(text)


@pytest.mark.parametrize(
    ("command", "arguments", "cores"),
    [
        (REPRODUCE, [], available_cpu_count()),
        (REPRODUCE, ["-j", 1], 1),
        (REPRODUCE, ["--profile=mine"], 1),
        (SNAKEMAKE, ["-j", 1], 1),
    ],
)
def test_the_cores_are_those_that_were_asked_for(command, arguments, cores, tmp_path):
    profile(tmp_path / "mine", "cores: 1")
    done = paritylab(TARGET, *arguments, cwd=tmp_path, command=command)
    assert re.search(r"Provided cores: (\d+)", done.stderr)[1] == str(cores)
    assert "rule instance:" in done.stderr


def test_an_own_default_profile_adds_to_ours(tmp_path):
    profile(tmp_path / "profiles/default", "printshellcmds: true")
    assert "execution/submit.py" in paritylab("reproduce", TARGET, cwd=tmp_path).stderr
    assert (tmp_path / TARGET).is_file()
    assert not list(tmp_path.glob(".snakemake/metadata/*"))


@pytest.mark.parametrize(
    ("arguments", "variable"),
    [
        (["--profile", "slurm"], ""),
        (["--profile=slurm"], ""),
        (["--profile=profiles/slurm"], ""),
        ([], "slurm"),
    ],
)
def test_a_packaged_profile_is_found_in_any_spelling(arguments, variable, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SNAKEMAKE_PROFILE", variable)
    profiles = [word for word in command_line(arguments, False) if word.startswith("--profile")]
    assert profiles == [f"--profile={ROOT}/profiles/{name}" for name in ("default", "slurm")]


def test_a_terminal_gets_a_bar(tmp_path):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    arguments = ["reproduce", "--quick", "results/quick/tables/landscape.csv", "-c", "1"]
    process = subprocess.Popen([*COMMAND, *arguments], cwd=tmp_path, stderr=terminal)
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # That is how Linux ends a terminal's output.
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert process.wait() == 0
    assert re.search(r"\r *\d+% \|.*\| \d+ of 32 jobs, decode, about \d+ s left", shown.decode())
    assert shown.count(b"\n") == 1


def test_every_config_option_counts(tmp_path):
    settings = ["--config", "results=mine", "-c", 1, "-C", "spins=5", "--config=seed=3"]
    paritylab("reproduce", *settings, "mine/instances/J.parquet", cwd=tmp_path)
    header = parquet.Reader(tmp_path / "mine/instances/J.parquet", "problem").header
    assert (header["K"], header["seed"]) == (5, 3)
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("settings", "results"),
    [
        ([], "results/quick"),
        (["--config", "problem={path: a.terms}"], "results/quick/problems/a.terms"),
        (["--config", "problem={path: a.terms}", "--config", "results=mine"], "mine"),
    ],
)
def test_a_quick_run_of_an_own_problem_has_its_own_folder(settings, results, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert read_config(command_line(settings, True)[1])["results"] == results


@pytest.mark.parametrize(
    ("command", "folder", "setting", "cause"),
    [
        (REPRODUCE, "run{1}", "seed=0", "rename that folder"),
        (REPRODUCE, "run", "chain=3", "did you mean chains?"),
        (
            SNAKEMAKE,
            "run",
            f"problem={{path: {ROOT}/examples/ring.rudy, format: cnf}}",
            "config key problem",
        ),
    ],
)
def test_bad_input_is_one_line(command, folder, setting, cause, tmp_path):
    (tmp_path / folder).mkdir()
    done = paritylab(
        "-n", "--config", setting, cwd=tmp_path / folder, command=command, succeeds=False
    )
    assert (done.returncode, 'File "' in done.stderr) == (2, False)
    assert cause in done.stderr.splitlines()[-1]


def test_why_needs_only_ascii(tmp_path):
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert "B\\u2032" in paritylab("why", "--quick", cwd=tmp_path, env=ascii_only).stdout
