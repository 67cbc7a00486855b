"""The workflow runs in the ways that Snakemake's users expect."""

import re
import shutil
import sys

import pandas as pd
import pytest
import yaml
from running import ROOT, paritylab, stamps, tables

pytestmark = pytest.mark.workflow
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
FLIPS = {"method": "flips", "spins": 5, "error_rate": [0.1, 0.2], "decoders": ["none", "nearest"]}


def planned(done):
    """Return the rules in the job statistics of a dry run."""
    return set(re.findall(r"^([\w-]+) +\d+$", done.stdout + done.stderr, re.MULTILINE)) - {"total"}


@pytest.mark.long
def test_the_inner_snakefile_runs_the_paper_and_a_figures_name_is_a_target(tmp_path):
    quick = "-s", ROOT / "workflow/Snakefile", "--configfile", ROOT / "config/quick.yaml", "-n"
    assert {"report", "sample", "sample_qac"} < planned(
        paritylab(*quick, command=SNAKEMAKE, cwd=tmp_path)
    )
    figure = planned(paritylab("reproduce", "--quick", "fig07", "-n", cwd=tmp_path))
    assert figure == {"instance", "couplings", "figure", "fig07"}


def test_the_target_figures_needs_no_ensemble_and_no_other_study(tmp_path):
    rules = planned(paritylab("reproduce", "--quick", "figures", "-n", cwd=tmp_path))
    assert {"first_figure", "sample_reversed", "toy", "drawings", "figure"} < rules
    assert not rules & {"scouts", "instance_protocol", "sample_qac", "report"}


def test_a_submission_that_waits_for_itself_is_still_refused(tmp_path):
    """The adapter shortens this check of Snakemake's. Here decoding lies between the two rules."""
    target = "results/tables/landscape.csv"
    options = "--quick", "-n", "--config", "results=results", "--groups", "sample=a", "aggregate=a"
    done = paritylab("reproduce", target, *options, cwd=tmp_path, succeeds=False)
    assert "Group a depends on itself" in done.stdout + done.stderr


@pytest.mark.long
def test_a_deployed_module_keeps_its_workers_and_takes_renamed_and_changed_rules(tmp_path):
    """The folder is laid out as snakedeploy does it."""
    for name in ("config", "profiles"):
        shutil.copytree(ROOT / name, tmp_path / name)
    config = yaml.safe_load((ROOT / "config/config.yaml").read_text()) | {"experiment": FLIPS}
    (tmp_path / "config/config.yaml").write_text(yaml.safe_dump(config))
    (tmp_path / "workflow").mkdir()
    (tmp_path / "workflow/Snakefile").write_text(
        'configfile: "config/config.yaml"\n'
        f'module parity:\n    snakefile: "{ROOT}/workflow/Snakefile"\n    config: config\n'
        "use rule * from parity as parity_*\n"
        "use rule score_run from parity as parity_score_run with:\n    threads: 2\n"
        'onsuccess:\n    import os; print("workers:", "PARITYLAB_WORKERS" in os.environ)\n'
    )
    done = paritylab("--cores", 2, command=SNAKEMAKE, cwd=tmp_path)
    assert "workers: True" in done.stdout
    assert done.stderr.count("Report: results/report.html") == 1
    assert len(pd.read_csv(tmp_path / "results/tables/experiment.csv")) == 4
    before = stamps(tmp_path / "results")
    paritylab("--cores", 2, command=SNAKEMAKE, cwd=tmp_path)
    assert stamps(tmp_path / "results") == before
    assert "parity_transmit" in planned(
        paritylab("parity_channels", "-n", command=SNAKEMAKE, cwd=tmp_path)
    )


@pytest.mark.long
def test_an_own_problem_with_higher_terms_gets_the_derived_layout(tmp_path):
    def run(*layout):
        problem = f"problem={{path: {ROOT / 'examples/cubic.terms'}, {''.join(layout)}}}"
        target = "results/instances/J.parquet"
        return paritylab("reproduce", target, "--config", "results=results", problem, cwd=tmp_path)

    run()
    before = stamps(tmp_path / "results")
    run("layout: derived")
    assert stamps(tmp_path / "results") == before != {}


@pytest.mark.conda
def test_a_real_conda_gives_the_same_tables(tmp_path):
    assert shutil.which("conda"), "put conda on the PATH"
    for name, options in {"plain": [], "conda": ["--software-deployment-method", "conda"]}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "mine.yaml").write_text(yaml.safe_dump({"experiment": FLIPS}))
        paritylab("reproduce", "--configfile", "mine.yaml", *options, cwd=tmp_path / name)
    assert list(tmp_path.glob("conda/.snakemake/conda/*/lib/python3.11/site-packages/numba"))
    assert tables(tmp_path / "conda/results") == tables(tmp_path / "plain/results") != {}
