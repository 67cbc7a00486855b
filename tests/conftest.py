"""The one run of the whole quick config that the tests share."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from subprocess import CompletedProcess

import pytest
from running import call, copy_project, install, paritylab, stamps

# The tests start paritylab some two hundred times, and it need not be compiled anew for each.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@dataclass
class QuickRun:
    folder: Path
    done: CompletedProcess
    command: Path
    package: Path
    as_installed: dict


@pytest.fixture(scope="session")
def quick_run(tmp_path_factory):
    """Every study, from a wheel in a new virtual environment, in an empty folder."""
    base = tmp_path_factory.mktemp("quick")
    call(sys.executable, "-m", "build", "--no-isolation", "-o", base, copy_project(base / "source"))
    (wheel,) = base.glob("*.whl")
    command, folder = install(wheel, base / "an env"), base / "my work"
    (package,) = base.glob("an env/lib/*/site-packages/paritylab")
    as_installed = stamps(package, "**/*")
    folder.mkdir()
    done = paritylab("reproduce", "--quick", "everything", "-c", 2, cwd=folder, command=[command])
    return QuickRun(folder, done, command, package, as_installed)


@pytest.fixture
def finished_project(quick_run, tmp_path):
    """A copy of the checkout, with a copy of those results."""
    shutil.copytree(quick_run.folder / "results", tmp_path / "results")
    return copy_project(tmp_path)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests of the shared run go to one process, so that it is made once."""
    for item in items:
        if "quick_run" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("quick"))
