"""What a digest of code covers, and what it does not depend on."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from running import ROOT, call

from paritylab.studies.landscape.decoder_groups import own_code
from paritylab.studies.landscape.settings import Decoder
from paritylab.support.digest import code_files, file_digests

SOURCE = ROOT / "src"
STAGES = sorted(
    ".".join(path.relative_to(SOURCE).with_suffix("").parts)
    for path in SOURCE.glob("paritylab/**/stages/[a-z]*.py")
)
# Syntax whose tree differs between Python 3.11, 3.12 and 3.13.
AWKWARD = """
class A: ...
def f(x, *, y=None, z=u"é\\U0001FAE8"):
    return f"{x:{y}.{z}f} a" "b" f"{x!r:>10}{y:}{z=}" f"", [], {**x}, lambda: ()
"""


def digest_of(text, folder):
    name = f"m{len(list(folder.iterdir()))}"
    (folder / f"{name}.py").write_text(text, "utf-8")
    return file_digests(name, folder)[f"{name}.py"]


def test_only_a_change_of_meaning_changes_a_digest(tmp_path):
    plain = "def f(x):\n    return x + 1\n"
    dressed = '"""Words."""\nif TYPE_CHECKING:\n    import y\n'
    dressed += 'def f( x ):  # So.\n    "Doc"\n    return (x+1)\n'
    assert digest_of(plain, tmp_path) == digest_of(dressed, tmp_path)
    values = ["0", "0.0", "False", "None", "''", "b''", "[]", "()", "f'{x}'", "f'{x} '", "f'{x!r}'"]
    values += ["f'{x:3}'", "x[1:]", "x[:1]", "{**x}", "{x: x}", "['', x, '']", "x + 1", "x - 1"]
    assert len({digest_of(f"y = {value}", tmp_path) for value in values}) == len(values)


def other_python(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
    for python in (
        *pyenv.glob(f"versions/{version}.*/bin/python"),
        shutil.which(f"python{version}"),
    ):
        if python and subprocess.run([python, "-V"], capture_output=True).returncode == 0:
            return python
    pytest.skip(f"there is no Python {version}")


@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13"])
def test_every_python_gives_the_same_digests(version, tmp_path):
    (tmp_path / "awkward.py").write_text(AWKWARD, "utf-8")
    code = f"""import json, pathlib, sys; sys.path.insert(0, {str(SOURCE)!r})
from paritylab.support.digest import *
awkward = file_digests("awkward", pathlib.Path({str(tmp_path)!r}))
print(json.dumps([awkward, *map(code_files, {STAGES!r})]))"""
    theirs = json.loads(call(other_python(version), "-S", "-c", code))
    assert theirs == [file_digests("awkward", tmp_path), *map(code_files, STAGES)]


def test_a_stages_digest_covers_exactly_the_files_that_python_loads_for_it():
    code = f"""import importlib, json, sys
loaded = {{}}
for stage in {STAGES!r}:
    for name in [name for name in sys.modules if name.startswith("paritylab")]:
        del sys.modules[name]
    importlib.import_module(stage)
    loaded[stage] = [m.__file__ for name, m in sys.modules.items() if name.startswith("paritylab")]
print(json.dumps(loaded))"""
    assert len(STAGES) > 30
    for stage, paths in json.loads(call(sys.executable, "-c", code)).items():
        loaded = {path.rpartition("/paritylab/")[2] for path in paths}
        covered = set(code_files(stage))
        assert {name for name in loaded ^ covered if not name.endswith("__init__.py")} == set()
        assert "__init__.py" not in covered  # It holds the version, and names all of the library.


@pytest.mark.parametrize("stage", ["instance", "own_instance", "sample"])
def test_what_readouts_rest_on_covers_no_decoder_figure_or_other_engine(stage):
    foreign = ("decoding/", "statistics/", "plotting/", "solver", "problems/ground", "codes/qac")
    foreign += (
        "sampling/metropolis",
        "sampling/general",
        "annealing/",
        "studies/landscape/settings",
    )
    files = code_files(f"paritylab.studies.landscape.stages.{stage}")
    assert "problems/problem.py" in files
    assert [name for name in files if name.startswith(foreign)] == []


def test_no_stage_covers_the_config_or_another_study():
    for stage in STAGES:
        files, own = code_files(stage), stage.split(".")[2]
        assert {n.split("/")[1] for n in files if n.startswith("studies/")} <= {own, "landscape"}
        assert not [name for name in files if name.endswith(("/config.py", "/study.py"))]


def test_packages_under_studies_hold_no_code():
    assert {path.read_text() for path in SOURCE.glob("paritylab/studies/**/__init__.py")} == {""}


@pytest.mark.parametrize("installed", [False, True])
def test_an_own_decoder_covers_its_files_and_no_library_beside_it(installed, tmp_path, monkeypatch):
    name = f"mine_{installed}"
    (tmp_path / name).mkdir()
    (tmp_path / name / "__init__.py").write_text("import neighbour\nfrom . import helper")
    (tmp_path / name / "helper.py").touch()
    (tmp_path / "neighbour.py").touch()
    if installed:
        (tmp_path / "neighbour-1.0.dist-info").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    expected = {
        f"./{name}/__init__.py",
        f"./{name}/helper.py",
        *["./neighbour.py"] * (not installed),
    }
    assert set(own_code([Decoder("x", f"{name}:vote")])) == expected
