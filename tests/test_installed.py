"""The packaged workflow, from a wheel and from a git URL, far from the checkout."""

import subprocess
import sys

import pytest
import yaml
from running import ROOT, copy_project, paritylab, stamps


def call(*command, cwd=None):
    subprocess.run(list(map(str, command)), cwd=cwd, check=True, capture_output=True)


@pytest.mark.parametrize(
    ("source", "target"), [("wheel", "all"), ("git", "results/quick/figures/fig08.png")]
)
def test_an_installed_copy_reproduces_in_an_empty_folder(source, target, tmp_path):
    project, site, empty = (
        copy_project(tmp_path / "source"),
        tmp_path / "site dir",
        tmp_path / "my work",
    )
    if source == "wheel":
        call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, project)
        (package,) = tmp_path.glob("*.whl")
    else:
        call("git", "init", cwd=project)
        call("git", "add", ".", cwd=project)
        call(
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.org",
            "commit",
            "-m",
            "x",
            cwd=project,
        )
        package = f"git+{project.as_uri()}"
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir"]
    call(sys.executable, "-m", "pip", "install", *offline, "--target", site, package)
    empty.mkdir()
    installed = stamps(site, "**/*")
    # Root may write anywhere, so the install is watched for writes instead of being protected.
    done = paritylab("reproduce", "--quick", target, cwd=empty, env={"PYTHONPATH": str(site)})
    assert str(site / "paritylab/_project/profiles/default") in done.stderr
    assert (empty / "results/quick/figures/fig08.png").is_file()
    assert stamps(site, "**/*") == installed
    assert (site / "bin/paritylab").is_file()


def test_the_conda_file_installs_the_pins():
    pins = [
        line for line in (ROOT / "envs/requirements.txt").read_text().splitlines() if line[0] != "#"
    ]
    assert yaml.safe_load((ROOT / "envs/conda.yaml").read_text())["dependencies"][-1]["pip"] == pins
