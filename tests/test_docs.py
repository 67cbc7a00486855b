"""The commands and code in the docs run."""

import doctest
import inspect
import json
import pkgutil
import re
import runpy
import shlex
import shutil
from pathlib import Path

import dimod
import numpy as np
import pytest
import yaml
from running import ROOT, paritylab

import paritylab as pl
from paritylab import ocean
from paritylab.cli.app import app
from paritylab.decoding.registry import DECODERS

COMMAND_PAGES = "tutorial", "compare", "constraints", "compiler", "annealing", "noise"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.workflow
@pytest.mark.parametrize(
    "command",
    "".join(block for n in COMMAND_PAGES for block in blocks(f"docs/{n}.md", "sh")).splitlines(),
)
def test_the_tutorials_commands(command, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for part in command.split(" && "):
        program, *arguments = shlex.split(part)
        done = paritylab(*arguments, cwd=tmp_path)
        assert program == "paritylab"
    assert done.stdout or list(tmp_path.rglob("*.png"))


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        *(
            f"docs/{n}.md"
            for n in ("tutorial", "library", "annealing", "compare", "noise", "compiler")
        ),
    ],
)
def test_the_python_examples(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    if page == "docs/tutorial.md":
        pytest.importorskip("qiskit")
    for code in blocks(page, "python"):
        exec(code, {})
        out = capsys.readouterr().out
        assert out
        if found := re.match(r"(\d+) of 1000 shots.*\nchance would give (\d+)", out):
            assert int(found[1]) > 3 * int(found[2])


def test_the_example_by_hand_has_the_right_numbers():
    (code,), names = blocks("docs/concepts.md", "python"), {}
    exec(code, names)
    text = (ROOT / "docs/concepts.md").read_text("utf-8").replace("−", "-").replace("*", "")
    rows = text[text.index("| coupling J_ij") :].splitlines()[:7]
    couplings, code_state, readout, lower, higher, votes, decoded = (
        [int(cell.strip().ljust(2, "1")) for cell in row.split("|")[2:-1]] for row in rows
    )
    problem, upper = names["problem"], np.triu_indices(4, 1)
    ground = pl.ground_state(problem)
    assert (couplings, readout) == (problem.J[upper].tolist(), names["readout"])
    assert ground.energy == -9
    assert code_state == decoded == pl.encode(ground.spins).tolist()
    assert decoded == names["decoded"].physical.tolist()
    r = np.eye(4, dtype=int)
    r[upper] = r.T[upper] = readout
    assert votes == (r @ (r - np.eye(4)))[upper].tolist()
    assert votes == np.sum([readout, lower, higher], axis=0).tolist()


def test_the_knapsack_ends_with_its_feasible_optimum(monkeypatch):
    monkeypatch.chdir(ROOT)
    (code,), names = blocks("docs/constraints.md", "python"), {}
    exec(code, names)
    packed = np.array(list(names["problem"].assignment(names["best"]).values()))
    assert packed @ [6, 5, 4, 3, 2] == 12 and packed @ [4, 3, 2, 2, 1] <= 7
    assert names["layout"].size == 36 and 0.3 < len(names["feasible"]) / 200 < 0.5


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("config/README.md", yaml.safe_load((ROOT / "config/config.yaml").read_text())),
        ("docs/decoders.md", [name for decoder in DECODERS for name in decoder.names]),
    ],
)
def test_every_public_name_is_documented(page, names):
    text = (ROOT / page).read_text("utf-8")
    assert [name for name in names if not re.search(f"`{name}[`(]", text)] == []


def test_the_reference_has_every_public_name_and_command():
    listed = re.findall(r"\.\. auto\w+:: (\w+)", (ROOT / "docs/api.md").read_text("utf-8"))
    assert sorted(listed) == sorted([*pl.__all__, *ocean.__all__, "qaoa_circuit"])
    shown = re.findall(r"paritylab (\w+) --help", (ROOT / "docs/commands.md").read_text("utf-8"))
    assert set(shown) == {own.name or own.callback.__name__ for own in app.registered_commands}


def test_the_notebook_ends_with_decoding_ahead_of_none(capsys):
    names = {}
    for cell in json.loads((ROOT / "docs/three-body.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["layout"].ancillas and names["ax"].collections
    assert names["table"].difference_high["none"] < 0
    assert "With no device" in capsys.readouterr().out


def public_names():
    """Yield the name of everything that docs/api.md lists, methods and properties included."""
    text = (ROOT / "docs/api.md").read_text("utf-8")
    for directive, name, members in re.findall(
        r"\.\. (\w+):: ([\w.]+)\S*(?:\n +:members: (.*))?", text
    ):
        if directive == "currentmodule":
            module = name
        else:
            yield f"{module}:{name}"
            yield from (f"{module}:{name}.{member}" for member in re.findall(r"\w+", members))


@pytest.mark.parametrize("name", list(public_names()))
def test_every_public_name_has_an_example_that_runs(name, tmp_path, monkeypatch):
    if "qiskit" in name:
        pytest.importorskip("qiskit")
    monkeypatch.chdir(tmp_path)
    names = {"pl": pl, "ocean": ocean, "dimod": dimod, "np": np, "Path": Path}
    docstring = inspect.getdoc(pkgutil.resolve_name(name))
    examples = doctest.DocTestParser().get_doctest(docstring, names, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_the_overview_is_drawn_by_its_script(tmp_path):
    runpy.run_path(ROOT / "examples/overview.py")["draw"](tmp_path / "overview.png")
    assert (tmp_path / "overview.png").read_bytes().startswith(b"\x89PNG")


PAGES = [
    "README.md",
    "CONTRIBUTING.md",
    "config/README.md",
    *(f"docs/{p.name}" for p in sorted(ROOT.glob("docs/*.md"))),
]


def test_every_module_that_the_docs_name_with_its_folder_exists():
    text = " ".join((ROOT / page).read_text("utf-8") for page in PAGES)
    named = set(re.findall(r"`([a-z_/]+/[a-z_]+\.py)`", text))
    modules = [
        path
        for top in ("src", "examples", "benchmarks", "tests")
        for path in (ROOT / top).rglob("*.py")
    ]
    assert len(named) > 5
    assert [name for name in named if not any(path.match(name) for path in modules)] == []


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\(([^)]+)\)", (ROOT / page).read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
            ], link
