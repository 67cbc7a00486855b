"""What the report keeps and leaves out, and what a new study or sampler costs the others."""

import json
import re
import shutil

import pandas as pd
import pytest
from running import ROOT, copy_project, paritylab, rules_run, stamps

pytestmark = pytest.mark.workflow


def run(project, *arguments, command="reproduce"):
    """Returns the rules that ran, and what was printed."""
    results = project / "results/quick"
    before, path = stamps(results / "logs"), {"PYTHONPATH": str(project / "src")}
    done = paritylab(command, "--quick", "-c", 1, *arguments, cwd=project, env=path)
    return rules_run(results, before), done.stdout + done.stderr


def claims(project):
    return set(pd.read_csv(project / "results/quick/claims.csv").id)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def add_the_example(project):
    """The four steps of docs/workflow.md."""
    shutil.copytree(ROOT / "examples/study/gaps", project / "src/paritylab/studies/gaps")
    shutil.copy(ROOT / "examples/study/gaps.smk", project / "workflow/rules")
    last = 'include: "rules/report.smk"'
    edit(project / "workflow/Snakefile", last, f'include: "rules/gaps.smk"\n{last}')
    edit(project / "config/config.yaml", "seed: 0", "seed: 0\ngap_instances: 50")


@pytest.mark.reruns("one more study")
@pytest.mark.long
def test_a_new_study_reruns_only_the_joined_claims_and_the_report(finished_project):
    project, before = finished_project, claims(finished_project)
    add_the_example(project)
    figures = stamps(project / "results/quick/logs/figure")
    assert run(project, "everything")[0] == {"measure_gaps", "figure", "claims", "report"}
    assert rules_run(project / "results/quick", {}) >= {"sample", "race"}
    assert figures.items() < stamps(project / "results/quick/logs/figure").items()
    assert claims(project) == before | {"gap-shrinks"}
    assert "Energy gaps" in (project / "results/quick/report.html").read_text()


@pytest.mark.parametrize(
    ("file", "old", "new", "sentence"),
    [
        ("config.py", '    """The instances', "    # ", "key gap_instances has no docstring"),
        ("stages/measure.py", "settings: Ensemble", "settings", "annotate the argument settings"),
        ("captions.yaml", "gaps:", "levels:", "has a figure levels, but no rule makes its table"),
    ],
)
def test_a_mistake_in_a_new_study_gets_a_sentence(tmp_path, file, old, new, sentence):
    add_the_example(project := copy_project(tmp_path))
    edit(project / "src/paritylab/studies/gaps" / file, old, new)
    path = {"PYTHONPATH": str(project / "src")}
    done = paritylab("reproduce", "results/tables/gaps.csv", cwd=project, env=path, succeeds=False)
    assert sentence in done.stderr


@pytest.mark.long
def test_a_stage_that_uses_the_public_names_follows_them(tmp_path):
    add_the_example(project := copy_project(tmp_path))
    stage, table = (
        project / "src/paritylab/studies/gaps/stages/measure.py",
        "results/quick/tables/gaps.csv",
    )
    edit(stage, "import numpy as np", "import numpy as np\nimport paritylab as pl")
    edit(stage, "    energies = ", "    pl.decode([1, 1, 1], 'mvd')\n    energies = ")
    assert run(project, table)[0] == {"measure_gaps"}
    edit(project / "src/paritylab/sampling/lattice_tables.py", "SMALL = 16", "SMALL = 8 + 8")
    assert run(project, table, command="why")[1].startswith("Nothing would run")
    edit(project / "src/paritylab/decoding/triangle/mvd.py", "triangle, 1)", "triangle, 2)")
    assert "decoding/triangle/mvd.py changed" in run(project, table, command="why")[1]


NEW_DECODER = """
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.triangle.votes import repeated_vote


@decoder("twice", needs=Needs.TRIANGLE, sees=Sees.READOUT)
def twice(code: Code, *, pairs: int = 1):
    return repeated_vote(code.triangle, 2 * pairs)
"""


@pytest.mark.reruns("one more decoder in the registry")
@pytest.mark.long
def test_a_new_decoder_is_one_file_and_one_line(finished_project):
    project, decoding = finished_project, finished_project / "src/paritylab/decoding"
    (decoding / "twice.py").write_text(NEW_DECODER)
    edit(
        decoding / "registry.py",
        "\nDECODERS =",
        "from paritylab.decoding.twice import twice\nDECODERS =",
    )
    reasons = run(project, "everything", command="why")[1]
    # Only the studies that compare all decoders use it. The other jobs would follow those.
    assert set(re.findall(r"^(\w+), .*:\n    (?!follows)", reasons, re.MULTILINE)) <= {
        *("decode_flips", "decode_thermal", "decode_anneals")
    }
    assert reasons.count("decoders: twice added") >= 3
    assert "twice added" in run(project, "--config", "decoders=[twice]", command="why")[1]
    path, shots = {"PYTHONPATH": str(project / "src")}, ROOT / "examples/shots.csv"
    assert re.search(
        r"--pairs .*An option of twice", paritylab("decode", "--help", env=path).stdout
    )
    ours = paritylab("decode", shots, "--decoder", "twice", "--pairs", 2, env=path)
    assert ours.stdout == paritylab("decode", shots, "--rounds", 4).stdout


@pytest.mark.reruns("one more sampler")
@pytest.mark.long
def test_a_new_sampler_makes_nothing_stale(finished_project):
    sampling = finished_project / "src/paritylab/sampling"
    shutil.copy(sampling / "metropolis.py", sampling / "heat_bath.py")
    with open(sampling / "interface.py", "a") as file:
        file.write("from paritylab.sampling import heat_bath\n")
        file.write("ALGORITHMS['heat-bath'] = heat_bath.MetropolisEngine\n")
    assert run(finished_project, "everything", command="why")[1].startswith("Nothing would run")


@pytest.mark.reruns("a larger ensemble")
@pytest.mark.long
def test_a_larger_ensemble_runs_only_its_new_instances(finished_project):
    reasons = run(finished_project, "paper", "--config", "ensemble_instances=4", command="why")[1]
    jobs = dict(re.findall(r"^(\w+), (\d+) jobs?:", reasons, re.MULTILINE))
    assert jobs["instance_protocol"] == "1"
    assert not jobs.keys() & {"sample", "decode", "aggregate"}


@pytest.mark.reruns(
    "other versions of Python or of libraries, or an install in place of the checkout"
)
@pytest.mark.long
def test_results_of_an_install_with_other_versions_are_current(finished_project):
    """The results were made by an installed wheel, and are judged here by a checkout."""
    for path in finished_project.glob("results/quick/provenance/**/*.json"):
        receipt = json.loads(path.read_text())
        path.write_text(json.dumps(receipt | {"versions": dict.fromkeys(receipt["versions"], "0")}))
    assert run(finished_project, "everything", command="why")[1].startswith("Nothing would run")


@pytest.mark.long
def test_a_stale_study_is_left_out_until_it_is_asked_for(finished_project):
    project, before = finished_project, claims(finished_project)
    changed = ["--config", "channel_sampled_shots=8"]
    line = "The study channels is left out, since it is stale (shots 20 → 8)"
    assert line in run(project, *changed, command="why")[1]
    ran, printed = run(project, *changed)
    assert ran == {"claims", "report"}
    assert line in printed
    assert line in (project / "results/quick/report.html").read_text()
    assert "nishimori" not in claims(project)
    assert {"speedup-ensemble", "decoder-matters-at-a"} <= claims(project)
    assert run(project, *changed)[0] == set()
    assert "decode_posterior" in run(project, "channels", *changed)[0]
    assert claims(project) == before
    assert "left out" not in (project / "results/quick/report.html").read_text()


@pytest.mark.long
def test_a_study_is_stale_if_any_job_behind_it_is(finished_project):
    """The qac target waits neither for the landscapes nor for the verdict's pilots."""
    edit(
        finished_project / "src/paritylab/sampling/lattice_tables.py", "SMALL = 16", "SMALL = 8 + 8"
    )
    ran, printed = run(finished_project, "qac")
    assert ran == {"claims", "report"}
    for study in ("paper", "decoders", "verdict"):
        assert (
            f"{study} is left out, since it is stale (sampling/lattice_tables.py changed)"
            in printed
        )
    assert {"qac-pb", "nishimori"} <= claims(finished_project)


@pytest.mark.long
def test_a_study_stays_if_the_points_are_chosen_again_and_do_not_move(finished_project):
    (finished_project / "results/quick/tables/points.csv").unlink()
    ran, _ = run(finished_project, "results/quick/claims.csv")
    assert "points" in ran
    assert "decode_thermal" not in ran
    assert "decoder-matters-at-a" in claims(finished_project)
