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
    assert re.search(r"\r *\d+% \|.*\| \d+ of 23 jobs, decode, about \d+ s left", shown.decode())
    assert shown.count(b"\n") == 1
