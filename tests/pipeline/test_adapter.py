"""The adapter knows what it needs of Snakemake, and says so if that is missing."""

import ast
import logging
import pathlib
import sys
import tomllib

import pytest
from running import ROOT, paritylab

from paritylab.pipeline.adapter import needs

ADAPTER = ROOT / "src/paritylab/pipeline/adapter"


def test_the_table_has_every_name_that_the_adapter_uses():
    trees = [
        ast.parse((ADAPTER / f"{name}.py").read_text()) for name in ("workflow", "log", "call")
    ]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    ours = ("self", "Kind", "sys", "os", "signal", "logging", "io", "remarks", "record")
    used = {node.attr for node in attributes if getattr(node.value, "id", "") not in ours}
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom)]
    used |= {alias.name for n in imports if n.module.startswith("snakemake.") for alias in n.names}
    pythons = (str, dict, list, pathlib.Path, sys.stderr, logging.getLogger(), logging.FileHandler)
    known = {name for kind in pythons for name in dir(kind)} | {"baseFilename", "set"}
    listed = {
        word
        for path, names in needs.NEEDS.items()
        for word in (path.partition(":")[2], *names.split())
    }
    assert used - known - listed == set()
    assert needs.missing_names() == []


def test_the_version_that_it_names_is_the_one_that_is_pinned():
    major, minor = map(int, needs.TESTED.split("."))
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert f"snakemake>={major}.{minor},<{major}.{minor + 1}" in declared


@pytest.mark.workflow
@pytest.mark.parametrize(
    ("loss", "name"),
    [
        ("del snakemake.rules.Rule.set_input", "Rule.set_input"),
        ("del snakemake.io.is_flagged", "io.is_flagged"),
        ("jobs.JobScheduler.__init__ = lambda self: None", "JobScheduler._executor"),
    ],
)
@pytest.mark.parametrize("start", ["paritylab.cli", "snakemake.cli"])
def test_a_lost_name_stops_the_run_with_the_version_to_install(loss, name, start, tmp_path):
    code = "import snakemake.cli, snakemake.workflow, snakemake.scheduling.job_scheduler as jobs; "
    code += f"{loss}; import {start}; {start}.main()"
    arguments = ["reproduce"] if start == "paritylab.cli" else ["-s", ROOT / "Snakefile"]
    command = [sys.executable, "-c", code]
    done = paritylab(*arguments, "-n", cwd=tmp_path, command=command, succeeds=False)
    assert name in done.stderr
    assert f"pip install 'snakemake=={needs.TESTED}.*'" in done.stderr
