"""What a digest of code covers, and what it does not depend on."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from running import ROOT, call

import paritylab as pl
from paritylab.pipeline.freshness.named_code import named_files
from paritylab.support.digest import Reach, code_files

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
    return Reach(name, theirs=folder).files[f"./{name}.py"]


def test_only_a_change_of_meaning_changes_a_digest(tmp_path):
    plain = "def f(x):\n    return x + 1\n"
    dressed = '"""Words."""\nif TYPE_CHECKING:\n    import y\n'
    dressed += 'def f( x ):  # So.\n    "Doc"\n    return (x+1)\n'
    assert digest_of(plain, tmp_path) == digest_of(dressed, tmp_path)
    values = ["0", "0.0", "False", "None", "''", "b''", "[]", "()", "f'{x}'", "f'{x} '", "f'{x!r}'"]
    values += ["f'{x:3}'", "x[1:]", "x[:1]", "{**x}", "{x: x}", "['', x, '']", "x + 1", "x - 1"]
    assert len({digest_of(f"y = {value}", tmp_path) for value in values}) == len(values)


@pytest.mark.parametrize(
    ("code", "counts"),
    [
        ("raise InputError(f'{x} is WORD; mend it')", False),
        ("warnings.warn('a WORD doubt')", False),
        ("raise pl.InputError('a WORD cause')\nimport paritylab as pl", False),
        ("warn('a WORD doubt')\nfrom warnings import warn", False),
        ("return PauliLindbladError([f'{x}WORD'])", True),
        ("return noise.ReadoutError('a WORD mode')", True),
        ("return ValueError('a WORD value')", True),
        ("return fault(f'{x}WORD')", True),
        ("return x.warn('a WORD mode')", True),
        ("raise KeyError('a WORD key')\nfrom mine import KeyError", True),
        ("warnings.warn(f'{x.pop(WORD)} is gone')", True),
        ("raise KeyError('a WORD')\ntry: f(1)\nexcept KeyError as e: seed(e.args)", True),
        ("cure = 'a WORD cure' if x else ''\n    raise ValueError(f'bad; {cure}')", False),
        ("_refuse('a WORD cause')\ndef _refuse(cause):\n    raise KeyError(cause)", False),
        ("raise InputError(_CURES[x])\n_CURES = {1: 'a WORD cure'}", False),
        ("raise InputError(CURE)\nCURE = 'a WORD that another module may read'", True),
        ("name = 'a WORD seed'\n    seed(name)\n    raise InputError(name)", True),
        ("out = run('a WORD mode')\n    warnings.warn(out)", True),
        ("x.setdefault('a WORD key', f'{x}')", True),
        ("if x == 'a WORD':\n        raise InputError('bad value')", True),
        ("raise InputError(_s)\nclass A:\n    _s = 'a WORD seed'", True),
    ],
)
def test_text_counts_unless_it_goes_only_into_an_error(code, counts, tmp_path):
    versions = (f"def f(x):\n    {code}".replace("WORD", word) for word in ("first", "second"))
    assert len({digest_of(text, tmp_path) for text in versions}) == 1 + counts


def reached_by(code, tmp_path):
    tmp_path.mkdir(exist_ok=True)
    (tmp_path / "mine.py").write_text(code)
    (tmp_path / "helper.py").write_text("import paritylab as pl\nfrom paritylab import decode")
    return set(Reach("mine", theirs=tmp_path).files)


@pytest.mark.parametrize(
    "route",
    [
        "import paritylab as pl\npl.decode(x, 'bp')",
        "import paritylab\nf = paritylab.decode",
        "import paritylab.problems.problem\nparitylab.decode(x, 'bp')",
        "from paritylab import decode as d",
        "def f():\n    from paritylab import decode",
        "import paritylab as pl\npl.decoding.general.bp.bp.build(x)",
        "from paritylab import decoding\ndecoding.registry.build_decoder('bp', x)",
        "from paritylab.decoding.general import bp",
        "import importlib\nimportlib.import_module('paritylab.decoding.general.bp')",
        "from pkgutil import resolve_name\nresolve_name('paritylab.decoding.general.bp:bp')",
        "run('paritylab.decoding.general.bp:bp')",
        "from helper import *",
        "import helper\nhelper.pl.decode(x, 'bp')",
    ],
)
def test_every_ordinary_route_to_a_decoder_is_followed(route, tmp_path):
    files = reached_by(route, tmp_path)
    assert "decoding/general/beliefs.py" in files
    assert "cli/app.py" not in files or "*" in route


def test_a_lazy_name_brings_its_own_code_alone(tmp_path):
    files = reached_by(
        "import paritylab as pl\npl.sample(pl.Problem.random(3), pl.__version__)", tmp_path
    )
    assert "sampling/lattice.py" in files
    assert not [name for name in files if name.startswith(("decoding/", "io/shots/", "io/text/"))]
    assert "sampling/lattice.py" in reached_by(
        "from helper import pl\npl.sample(x)", tmp_path / "b"
    )


@pytest.mark.parametrize("name", pl.__all__)
def test_every_lazy_name_is_followed_to_where_it_really_is(name, tmp_path):
    home = getattr(pl, name).__module__
    expected = {"./mine.py", *code_files(home)}
    if "support/lazy_imports.py" in expected:  # A Layout can be compiled, saved and printed.
        expected |= {
            *code_files("paritylab.placing.grid.compiler"),
            *code_files("paritylab.io.layouts.summary"),
        }
    assert reached_by(f"from paritylab import {name}", tmp_path) == expected


@pytest.mark.parametrize("use", ["layout.draw()", "getattr(layout, 'draw')()", "pass  # draw"])
def test_the_drawing_is_followed_by_code_that_draws(use, tmp_path):
    files = reached_by(f"from paritylab import Layout\nlayout = Layout(x)\n{use}", tmp_path)
    assert ("plotting/layouts.py" in files) == ("#" not in use)


@pytest.mark.parametrize(
    "route",
    [
        "import paritylab as pl\ngetattr(pl, x)",
        "from paritylab import *",
        "import paritylab as pl\npl.no_such_name",
        "from importlib import import_module\nimport_module(f'paritylab.{x}')",
        "import importlib\nimportlib.import_module('.bp', x)",
        "__import__(x)",
        "exec(x)",
        "import sys\nsys.modules[x]",
        "import subprocess\nsubprocess.run(['paritylab', 'decode', x])",
        "import helper\ngetattr(helper, x)",
    ],
)
def test_what_cannot_be_followed_counts_as_all_of_the_package(route, tmp_path):
    package = SOURCE / "paritylab"
    assert reached_by(route, tmp_path) >= {
        str(p.relative_to(package)) for p in package.rglob("*.py")
    }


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
awkward = Reach("awkward", theirs=pathlib.Path({str(tmp_path)!r})).files
print(json.dumps([awkward, *map(code_files, {STAGES!r})]))"""
    theirs = json.loads(call(other_python(version), "-S", "-c", code))
    assert theirs == [Reach("awkward", theirs=tmp_path).files, *map(code_files, STAGES)]


def test_no_stage_covers_the_config_or_another_study():
    for stage in STAGES:
        files, own = code_files(stage), stage.split(".")[2]
        assert {n.split("/")[1] for n in files if n.startswith("studies/")} <= {
            own,
            "landscape",
            "__init__.py",
        }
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
    assert set(named_files([{"import_path": f"{name}:vote"}])) == expected
