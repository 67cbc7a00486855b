"""Which stages follow an edit of each module. Nothing is run."""

import ast
import json
import os
import shutil
import sys
from functools import cache

import pytest
from running import ROOT, call

from paritylab.support import digest
from paritylab.support.syntax import meaning

PACKAGE = ROOT / "src/paritylab"
STAGES = {
    f"{path.parts[-3]}.{path.stem}": f"paritylab.studies.{path.parts[-3]}.stages.{path.stem}"
    for path in PACKAGE.glob("studies/*/stages/[a-z]*.py")
}
# These make the stored problems and readouts.
SOURCES = {
    *(
        "landscape.instance",
        "landscape.own_instance",
        "landscape.place",
        "landscape.sample",
        "qac.antiferromagnet",
    ),
    *("annealing.instance", "annealing.place", "annealing.anneal"),
    "annealing.anneal_exactly",
    *("decoders.flip", "decoders.flip_layout", "channels.transmit"),
}
ENSEMBLES = {"paper.instance_protocol", "qac.instance_protocol", "verdict.pilot", "verdict.measure"}
ENSEMBLES |= {"paper.single_setting", "qac.longest_chain"}
WATCHED = {*SOURCES, *ENSEMBLES, "landscape.decode", "landscape.aggregate", "annealing.decode"}
READERS = ("io/text/", "io/problems/", "io/shots/", "io/schedules", "io/error_rates")
READERS += ("io/layouts/formats", "io/layouts/parityos", "io/noise/", "io/qubit_lists")


@pytest.fixture(scope="module")
def followers(tmp_path_factory):
    """For each module, the watched stages whose digest changes when a line is added to it."""
    root = tmp_path_factory.mktemp("source")
    shutil.copytree(PACKAGE, root / "paritylab", ignore=shutil.ignore_patterns("__pycache__"))
    edited, scan = "", digest._scan

    def digests():
        return {
            name: digest.Reach(module, root).files
            for name, module in STAGES.items()
            if name in WATCHED
        }

    before, found = digests(), {}
    with pytest.MonkeyPatch.context() as patch:
        # A process reads each file once, so the edited one alone is read past that cache.
        anew = cache(scan.__wrapped__)
        patch.setattr(digest, "_scan", lambda *at: (anew if at[1] == edited else scan)(*at))
        for path in sorted(root.rglob("*.py")):
            text, edited = path.read_text(), str(path.relative_to(root))
            path.write_text(f"{text}\nEDITED = True\n")
            changed = {name for name, files in digests().items() if files != before[name]}
            found[edited.removeprefix("paritylab/")] = changed
            path.write_text(text)
    return found


pytestmark = pytest.mark.xdist_group("following")


@pytest.mark.long
def test_a_stage_follows_exactly_the_modules_that_python_loads_for_it(followers):
    code = f"""import importlib, json, sys
loaded = {{}}
for stage, module in {STAGES!r}.items():
    for name in [name for name in sys.modules if name.startswith("paritylab")]:
        del sys.modules[name]
    importlib.import_module(module)
    loaded[stage] = [m.__file__ for name, m in sys.modules.items() if name.startswith("paritylab.")]
print(json.dumps(loaded))"""
    expected = {module: set() for module in followers}
    for stage, paths in json.loads(call(sys.executable, "-c", code)).items():
        for path in paths:
            expected[path.rpartition(f"{os.sep}paritylab{os.sep}")[2]].add(stage)
    for stage, module in STAGES.items():
        assert set(digest.code_files(module)) == {m for m in expected if stage in expected[m]}
    assert len(STAGES) > 40
    assert followers == {module: stages & WATCHED for module, stages in expected.items()}


@pytest.mark.parametrize(
    ("modules", "spared"),
    [
        (READERS, WATCHED),
        (("cli/", "ocean", "__init__", "pipeline/adapter/", "pipeline/config/"), WATCHED),
        (("decoding/registry", "decoding/interface", "sampling/interface"), WATCHED),
        (("decoding/", "statistics/", "plotting/", "solving/", "report/"), SOURCES),
        (("plotting/", "report/"), ENSEMBLES),
        (
            ("annealing/", "placing/", "sampling/metropolis", "sampling/general"),
            {"landscape.sample"},
        ),
        (("decoding/general/bp", "decoding/triangle/", "sampling/"), {"landscape.aggregate"}),
        (("decoding/general/bp", "decoding/triangle/iterated"), {"landscape.decode"}),
        (("decoding/general/bp", "decoding/general/nearest"), {"paper.instance_protocol"}),
    ],
)
@pytest.mark.long
def test_these_edits_spare_those_stages(followers, modules, spared):
    for start in modules:
        edits = {module: stages for module, stages in followers.items() if module.startswith(start)}
        assert edits
        assert {module for module, stages in edits.items() if stages & spared} == set()


@pytest.mark.parametrize(
    ("module", "stages"),
    [
        ("kernels/lanes.py", {"landscape.sample", "annealing.anneal", *ENSEMBLES}),
        ("sampling/lattice.py", {"paper.instance_protocol", "verdict.pilot"}),
        ("decoding/general/bp.py", {"verdict.pilot", "verdict.measure"}),
        ("decoding/copies.py", {"qac.instance_protocol", "annealing.decode"}),
        ("problems/problem.py", SOURCES),
    ],
)
@pytest.mark.long
def test_those_edits_reach_these_stages(followers, module, stages):
    assert followers[module] >= stages


@pytest.mark.long
def test_rewording_any_error_on_the_way_to_a_readout_changes_no_digest(followers):
    """All other prose there is in a ``__repr__``, a seed's name or a title."""
    reworded = 0
    for module in (name for name, stages in followers.items() if stages & SOURCES):
        tree = ast.parse((PACKAGE / module).read_text())
        before = meaning(tree)
        shown = [f for f in ast.walk(tree) if getattr(f, "name", "") == "__repr__"]
        shown = {node for function in shown for node in ast.walk(function)}
        for node in set(ast.walk(tree)) - shown:
            text = node.value if isinstance(node, ast.Constant) else None
            if isinstance(text, str) and len(text.split()) > 3 and "decoders/layouts" not in module:
                node.value, reworded = f"{text} again", reworded + 1
        assert meaning(tree) == before, module
    assert reworded > 100
