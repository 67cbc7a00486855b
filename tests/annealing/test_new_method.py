"""An annealing method is one file and one entry in the registry."""

import numpy as np
import pandas as pd
import pytest
from running import ROOT, copy_project, paritylab

NEW_METHOD = """
import numpy as np

from paritylab.annealing.method import AnnealingMethod
from paritylab.kernels.bits import pack


class Frozen(AnnealingMethod):
    name = "frozen"
    description = "a method that ends with every spin at -1"
    defaults = {}

    def checked(self, options):
        return {}

    def pieces(self, task):
        yield pack(np.full((task.reads, task.hamiltonian.size), -1))
"""


@pytest.mark.workflow
def test_the_command_knows_a_method_from_the_registry_alone(tmp_path):
    annealing = copy_project(tmp_path) / "src/paritylab/annealing"
    (annealing / "frozen.py").write_text(NEW_METHOD)
    with open(annealing / "registry.py", "a") as registry:
        registry.write("from .frozen import Frozen\nMETHODS['frozen'] = Frozen()\n")
    path = {"PYTHONPATH": str(tmp_path / "src")}
    assert "frozen" in paritylab("anneal", "--help", env=path).stdout

    problem = ROOT / "examples/ring.rudy", "--format", "rudy"
    options = "--method", "frozen", "--reads", 3, "--out", tmp_path / "shots.parquet"
    paritylab("anneal", *problem, *options, env=path)
    readouts = pd.read_parquet(tmp_path / "shots.parquet").readout
    assert [np.unpackbits(np.frombuffer(own, np.uint8)).sum() for own in readouts] == [36] * 3
