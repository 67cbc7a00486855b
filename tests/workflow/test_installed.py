"""The packaged workflow in virtual environments, from a wheel and from a git URL, and in conda."""

import json
import os
import subprocess
import sys

import pytest
import yaml
from running import (
    ROOT,
    call,
    copy_project,
    environment_of_libraries,
    install,
    paritylab,
    script,
    stamps,
)

from paritylab.support.digest import code_files

pytestmark = pytest.mark.workflow
FIGURE = "results/quick/figures/fig08.png"


def test_a_wheel_reproduces_in_an_empty_folder_and_stays_as_installed(quick_run):
    assert (quick_run.folder / FIGURE).is_file()
    assert quick_run.command.is_file()
    # Root may write anywhere, so the install is watched for writes instead of being protected.
    assert stamps(quick_run.package, "**/*") == quick_run.as_installed
    log = min((quick_run.folder / ".snakemake/log").iterdir()).read_text()
    assert str(quick_run.package / "_project/Snakefile") in log


def test_an_installs_digests_are_the_checkouts_and_cover_no_library(quick_run):
    assert (quick_run.package.parent / "numpy/__init__.py").is_file()
    receipt = (
        quick_run.folder / "results/quick/provenance/readouts/landscape/J/beta2_gamma3.parquet.json"
    )
    files = json.loads(receipt.read_text())["files"]
    assert files == {
        **code_files("paritylab.studies.landscape.stages.sample"),
        **code_files("paritylab.sampling.lattice"),
    }
    assert all((ROOT / "src/paritylab" / name).is_file() for name in files)


@pytest.mark.long
def test_a_git_url_installs_the_workflow_and_its_profiles(tmp_path):
    project, empty = copy_project(tmp_path / "source"), tmp_path / "my work"
    call("git", "init", cwd=project)
    call("git", "add", ".", cwd=project)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    call("git", *author, "commit", "-m", "x", cwd=project)
    command = install(f"git+{project.as_uri()}", tmp_path / "an env")
    (package,) = tmp_path.glob("an env/lib/*/site-packages/paritylab")
    installed = stamps(package, "**/*")
    empty.mkdir()
    paritylab("reproduce", "--quick", FIGURE, "-c", 1, cwd=empty, command=[command])
    assert (empty / FIGURE).is_file()
    assert stamps(package, "**/*") == installed
    # Only the packaged default profile tells Snakemake to keep no records.
    assert not list(empty.glob(".snakemake/metadata/*"))
    assert paritylab("why", "--quick", FIGURE, cwd=empty).stdout.startswith("Nothing would run")


@pytest.mark.long
def test_the_report_is_made_in_an_environment_without_paritylab(finished_project):
    """A stand-in for conda hands out a virtual environment that holds the libraries alone."""
    base, results = finished_project / "conda", finished_project / "results/quick"
    libraries = environment_of_libraries(finished_project / "libraries")
    script(base / "bin/activate", f'export PATH="{libraries}/bin:$PATH"; touch "{base}/activated"')
    answer = json.dumps(
        {"conda_prefix": str(base), "platform": "linux-64", "get": {"channel_priority": "strict"}}
    )
    script(
        base / "bin/conda",
        f"""case "$1" in --version) echo conda 25.1.0; exit;;
        info | config) echo '{answer}'; exit;; esac
        while [ $# -gt 0 ]; do [ "$1" = --prefix ] && mkdir -p "$2"; shift; done; true""",
    )
    page = (results / "report.html").read_bytes()
    (results / "report.html").unlink()
    path = {"PATH": f"{base}/bin:{os.environ['PATH']}"}
    paritylab("reproduce", "--quick", "--sdm", "conda", cwd=finished_project, env=path)
    assert (base / "activated").exists()
    assert (results / "report.html").read_bytes() == page


def test_the_conda_file_installs_the_pins():
    pins = [
        line for line in (ROOT / "envs/requirements.txt").read_text().splitlines() if line[0] != "#"
    ]
    assert yaml.safe_load((ROOT / "envs/conda.yaml").read_text())["dependencies"][-1]["pip"] == pins


@pytest.mark.parametrize(
    ("system", "machine", "refused"),
    [("darwin", "x86_64", True), ("darwin", "arm64", False), ("linux", "x86_64", False)],
)
def test_make_says_that_an_intel_mac_has_no_numba(system, machine, refused):
    code = (
        f"import platform, runpy, sys; sys.platform = {system!r}; "
        f"platform.machine = lambda: {machine!r}; "
        f"runpy.run_path({str(ROOT / 'envs/check_python.py')!r})"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, "Intel" in done.stderr) == (refused, refused)
