"""What a change reruns, end to end, on a copy of the project."""

import json
import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from running import ROOT, copy_project, paritylab, stamps, tables

from paritylab.studies.landscape.instances import nth_instance

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("reruns")]
TARGETS = ["out dir/figures/fig08.png", "out dir/tables/fig10.csv"]
TABLE = ["out dir/tables/landscape.csv"]  # Enough for most, and it draws nothing.
CONFIG = {
    "results": "out dir",
    "spins": 6,
    "betas": [1, 8],
    "gammas": [0.5, 3],
    "chains": 8,
    "steps": 600,
    "window": 50,
    "series_chains": 2,
    "decoders": ["none", "two-vote", "bit-flip"],
    "point_a": [1, 3],
}
DECODING_ONWARD = {"decode", "aggregate", "points"}
FOR_FIG08 = {"decode_first", "first_figure", "figure"}


class Project:
    def __init__(self, folder):
        self.folder, self.results = folder, folder / "out dir"

    def run(
        self,
        *arguments,
        succeeds=True,
        targets=TARGETS,
        command="reproduce",
        is_bug=False,
        **changes,
    ):
        """Run the workflow, and return the rules that ran."""
        (self.folder / "mine.yaml").write_text(yaml.safe_dump(CONFIG | changes))
        before = stamps(self.results / "logs")
        self.last = paritylab(
            *(command, *targets, "--configfile", "mine.yaml", "--cores", 1, *arguments),
            cwd=self.folder,
            env={"PYTHONPATH": str(self.folder / "src")},
            succeeds=succeeds,
            is_bug=is_bug,
        )
        self.ran = {
            log for log, when in stamps(self.results / "logs").items() if before.get(log) != when
        }
        return {log.split("/")[0].removesuffix(".log") for log in self.ran}

    def why(self, *arguments, **changes):
        """Each rule that would run, with its reasons."""
        before = {path: path.read_bytes() for path in self.results.rglob("*.*")}
        assert self.run(*arguments, command="why", **changes) == set()
        assert {path: path.read_bytes() for path in self.results.rglob("*.*")} == before
        found = re.findall(r"^(\w+), \d+ jobs?:\n((?:    .*\n)+)", self.last.stdout, re.MULTILINE)
        return {rule: [line.strip() for line in lines.splitlines()] for rule, lines in found}

    def edit(self, file, old, new):
        path = self.folder / "src/paritylab" / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def readouts(self):
        return {
            p: (p.read_bytes(), p.stat().st_mtime_ns) for p in self.results.glob("readouts/*/*/*")
        }

    def forget(self):
        shutil.rmtree(self.folder / ".snakemake")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(copy_project(tmp_path_factory.mktemp("finished")))
    assert project.run() >= {"sample", "sample_point", "case_a", *DECODING_ONWARD, *FOR_FIG08}
    return project


@pytest.fixture
def project(finished, tmp_path):
    return Project(shutil.copytree(finished.folder, tmp_path / "a copy"))


@pytest.mark.reruns("nothing, a comment, a docstring, or the wording of an error or a warning")
def test_comments_docstrings_and_touches_rerun_nothing(project):
    assert project.run() == set()
    project.edit("sampling/weighted_choice.py", "UNDERFLOW = ", "# A remark.\nUNDERFLOW = ")
    project.edit("problems/problem.py", "J must be symmetric", "J has to be symmetric")
    project.edit("encodings/layout.py", "uses only those", "takes only those")
    project.edit("sampling/lattice.py", "The rejection-free chain", "A chain")
    (project.folder / "src/paritylab/decoding/triangle/votes.py").touch()
    readouts = project.readouts()
    (project.results / "instances/J.parquet").touch()
    assert project.run() == set()
    assert project.readouts() == readouts


@pytest.mark.reruns("a `touch` of any file, or a copy of the results folder")
@pytest.mark.long
def test_results_may_be_copied_without_their_times(project):
    """Every input is made newer than what was made from it."""
    for age, path in enumerate(sorted(project.results.rglob("*.*"), key=os.path.getmtime)):
        os.utime(path, (10**9 - age, 10**9 - age))
    assert project.run() == set()


def test_an_input_that_changed_counts_although_it_is_older(project):
    table = project.results / "tables/fig08.csv"
    table.write_text(table.read_text() + "\n")
    os.utime(table, (1, 1))
    assert project.why() == {"figure": ["out dir/tables/fig08.csv changed"]}


def test_why_names_the_file_and_the_setting(project):
    project.edit(
        "decoding/triangle/votes.py", "def repeated_vote(", "UNUSED = 1\n\n\ndef repeated_vote("
    )
    reasons = project.why(rounds=6, betas=[1, 4, 8])
    assert reasons["sample"] == ["not made yet"]
    assert set(reasons["decode"]) == {
        "decoding/triangle/votes.py changed (4 jobs)",
        "rounds 5 → 6 (4 jobs)",
        "not made yet (2 jobs)",
    }
    assert "betas: 4 added" in reasons["aggregate"]
    assert reasons["case_a"] == ["decoding/triangle/votes.py changed"]
    assert reasons["figure"] == ["follows first_figure"]
    assert "instance" not in reasons


@pytest.mark.long
def test_touch_accepts_new_code_and_refuses_new_settings(project):
    project.edit("sampling/lattice_tables.py", "SMALL = 16", "SMALL = 8 + 8")
    project.edit("studies/landscape/stages/decode.py", "end // 16", "end // 8")
    receipt = project.results / "provenance/readouts/landscape/J/beta1_gamma3.parquet.json"
    code = json.loads(receipt.read_text())["code"]
    assert project.run("--touch") == set()
    assert json.loads(receipt.read_text())["made_by"] == code
    assert project.run() == set()
    project.run(targets=TABLE, betas=[1, 4, 8])  # New points join those that were accepted.
    assert len([log for log in project.ran if log.startswith("sample/")]) == 2
    project.run("--touch", targets=TABLE, chains=9, succeeds=False)
    assert "sample: chains 8 → 9" in project.last.stderr
    assert "sample" in project.why(chains=9)


@pytest.mark.long
def test_results_with_the_first_receipts_are_brought_up_to_date(project, finished):
    first = json.loads((ROOT / "tests/stored/format-1/receipt.json").read_text())
    for path in project.results.glob("provenance/**/*.json"):
        path.write_text(json.dumps(first | {"outputs": json.loads(path.read_text())["outputs"]}))
    assert project.why()["sample"] == ["made by an earlier release"]
    assert project.run(targets=TARGETS[1:]) >= {"sample", "sample_point", "case_a"}
    assert tables(project.results) == tables(finished.results)


def test_an_error_in_a_stage_does_not_pass_for_nothing_to_do(project):
    project.edit("studies/landscape/stages/sample.py", "def run(", "def run((")
    project.run(succeeds=False, is_bug=True)
    assert "SyntaxError" in project.last.stderr


@pytest.mark.parametrize(
    ("bug", "line"), [("{}['oops']", "KeyError: 'oops'"), ("int('oops')", "ValueError: invalid")]
)
def test_a_bug_in_a_stage_is_shown_in_full(project, bug, line):
    project.edit("studies/landscape/stages/points.py", "    table = ", f"    {bug}\n    table = ")
    project.run(succeeds=False, is_bug=True)
    assert 'stages/points.py", line' in project.last.stderr
    assert f"Failed: {line}" in project.last.stderr


@pytest.mark.long
def test_one_job_runs_alone_under_the_debugger(project):
    outcomes = project.results / "outcomes/landscape/built-in/J/beta1_gamma3.parquet"
    data = outcomes.read_bytes()
    outcomes.unlink()
    log = "out dir/logs/decode/built-in/beta1_gamma3.log"
    stage = project.folder / "src/paritylab/studies/landscape/stages/decode.py"
    line = (
        stage.read_text().splitlines().index("    problem = read_stored_problem(problem_file)") + 1
    )
    done = subprocess.run(
        [sys.executable, "-m", "pdb", "-m", "paritylab.pipeline.alone", log],
        input=f"tbreak {stage}:{line}\nc\np settings.point\nc\nq\n",
        cwd=project.folder,
        env=os.environ | {"PYTHONPATH": str(project.folder / "src")},
        capture_output=True,
        text=True,
    )
    assert "Point(beta=1.0, gamma=3.0)" in done.stdout
    assert outcomes.read_bytes() == data
    assert project.run() == set()


@pytest.mark.reruns("a reader of users' files")
@pytest.mark.long
def test_with_an_own_problem_only_what_changes_it_resamples(project):
    (project.folder / "ring.txt").write_text("4 4\n1 2 1\n2 3 1\n3 4 1\n4 1 2\n")
    own = {"problem": {"path": "ring.txt", "format": "rudy"}}
    own["targets"] = TABLE
    assert "sample" in project.run(**own)
    project.edit(
        "decoding/triangle/votes.py", "def repeated_vote(", "UNUSED = 1\n\n\ndef repeated_vote("
    )
    project.edit("io/text/cells.py", "def split(", "UNUSED = 1\n\n\ndef split(")
    project.edit("problems/problem.py", "J must be symmetric", "J has to be symmetric")
    (project.folder / "ring.txt").touch()
    assert set(project.why(**own)) == {"decode", "aggregate"}
    project.edit("problems/quadratic.py", "add(i, j, -weight / 2)", "add(i, j, -weight / 2.0)")
    assert "sample" not in project.why(**own)
    project.edit("problems/quadratic.py", "-weight / 2.0", "-weight / 4")
    assert project.why(**own)["own_instance"] == ["content changed"]


@pytest.mark.reruns("`1` written as `1.0`, or the grid reordered")
def test_respelt_numbers_and_a_reordered_grid_rerun_nothing(project):
    assert project.run("--config", "chains=8.0", "gammas=[3.0, 5e-1]", betas=["8e0", 1.0]) == set()


@pytest.mark.long
def test_a_dry_run_of_another_config_leaves_no_trace(project):
    assert project.run("--dry-run", chains=9) == set()
    assert "rule sample:" in project.last.stdout + project.last.stderr
    assert project.run() == set()


@pytest.mark.long
def test_another_instance_is_shown_by_its_index(project):
    project.run(targets=["out dir/tables/fig07.csv"], instance=2)
    shown = pd.read_csv(project.results / "tables/fig07.csv").value.to_numpy().reshape(6, 6)
    assert shown == pytest.approx(nth_instance(6, 0, 2).J)
    assert shown != pytest.approx(nth_instance(6, 0, 0).J)


@pytest.mark.reruns("figure code or style")
def test_style_reruns_figures_only(project):
    project.edit("plotting/style.py", '"viridis"', '"cividis"')
    assert project.run() == {"figure"}


@pytest.mark.reruns("a decoder's code or options")
@pytest.mark.reruns("one more decoder in the config")
@pytest.mark.long
def test_decoders_rerun_decoding_onward(project):
    readouts = project.readouts()
    assert project.run(rounds=2) == DECODING_ONWARD  # The decoders of Fig. 8 have no rounds.
    assert project.run(rounds=2, decoders=["bit-flip", "nearest"]) == DECODING_ONWARD
    assert "nearest" in set(pd.read_csv(project.results / "tables/landscape.csv").decoder)
    project.edit("decoding/general/spanning_tree.py", "= 101", "= 99")
    assert project.why(rounds=2, decoders=["bit-flip", "nearest"]) == {}
    project.edit("decoding/general/nearest.py", "= 0.6", "= 0.7")
    assert project.run(rounds=2, decoders=["bit-flip", "nearest"]) >= DECODING_ONWARD
    assert project.readouts() == readouts


@pytest.mark.reruns("a sampler's code, a jitted helper included")
@pytest.mark.long
def test_a_jitted_helper_in_another_file_resamples_with_new_machine_code(project):
    def last_states():
        table = pd.read_parquet(project.results / "readouts/landscape/J/beta1_gamma3.parquet")
        return table.readout[table.step.isin([1, 50])].tolist()

    before = last_states()
    # The draw of a ticket is turned upside down. No seed and no first state changes.
    project.edit(
        "sampling/lane_choice.py",
        "_load(builder, words, _I64(first), _WIDE)",
        "builder.not_(_load(builder, words, _I64(first), _WIDE))",
    )
    assert project.run() >= {"sample", "sample_point", *DECODING_ONWARD}
    assert last_states() != before


@pytest.mark.reruns("one more β or γ")
def test_one_more_beta_samples_only_the_new_points(project):
    readouts = project.readouts()
    project.run(targets=TARGETS[1:], betas=[1, 4, 8])
    sampled = {log.partition("/")[2] for log in project.ran if log.startswith("sample")}
    assert sampled == {"beta4_gamma0.5.log", "beta4_gamma3.log"}
    assert readouts.items() <= project.readouts().items()
    assert "sample" not in project.run(targets=TARGETS[1:], betas=[1, 4, 8], point_a=[4, 3])
    assert "sample_point/series/J/beta4_gamma3.log" in project.ran


@pytest.mark.long
def test_a_table_follows_its_point_there_and_back(project):
    for point in ([8, 3], [1, 3]):
        assert "case_a" in project.run(targets=TARGETS[1:], point_a=point)
        assert pd.read_csv(project.results / "tables/fig10.csv").beta[0] == point[0]


@pytest.mark.long
def test_nothing_stale_passes_without_snakemakes_records(project, finished):
    project.forget()
    assert "sample" in project.run(targets=TABLE, chains=9)
    project.forget()
    assert "sample" in project.run(targets=["out dir/tables/fig08.csv", TARGETS[1]])
    assert tables(project.results) == tables(finished.results)
    project.forget()
    shutil.rmtree(project.results / "readouts")
    assert "sample" in project.run(targets=TABLE)
    project.forget()
    assert {"aggregate", "first_figure"} <= project.run(targets=TABLE + TARGETS[:1], betas=[1])
    for name in ("landscape", "fig08"):
        assert set(pd.read_csv(project.results / f"tables/{name}.csv").beta) == {1}
    project.forget()
    assert project.run(targets=TARGETS[:1], betas=[1]) == set()
    project.forget()
    project.edit("plotting/style.py", '"viridis"', '"cividis"')
    assert set(project.why(targets=TARGETS[:1], betas=[1])) == {"figure"}


@pytest.mark.reruns("your own decoder")
@pytest.mark.long
def test_an_own_decoder_is_decoded_and_rerun_alone(project):
    source = "from paritylab import decode\nvote = lambda r: decode(r, 'bit-flip', rounds={})\n"
    decoders = [*CONFIG["decoders"], "mine:vote"]
    for rounds in (0, 5):
        (project.folder / "mine.py").write_text(source.format(rounds) + "#" * rounds)
        assert "sample" not in project.run(targets=TABLE, decoders=decoders)
        assert {log.split("/")[1][:9] for log in project.ran if log.startswith("decode/")} == {
            "mine-vote"
        }
    table = pd.read_csv(project.results / "tables/landscape.csv").set_index("decoder")
    assert table.steps_spent["mine:vote"].tolist() == table.steps_spent["bit-flip"].tolist()
    project.edit("decoding/general/bp.py", "= 0.05", "= 0.06")  # It can reach that by its name.
    assert project.why(targets=TABLE, decoders=decoders)["decode"] == [
        "decoding/general/bp.py changed"
    ]
    (project.folder / "mine.py").write_text("def vote(r):\n    return 1 // 0\n")
    project.run(targets=TABLE, decoders=decoders, succeeds=False)
    assert "the decoder mine:vote failed: ZeroDivisionError" in project.last.stderr


READING_DECODER = """
import functools, json, os, sys
import pyarrow.parquet as pq
from paritylab.decoding.interface import decode
sys.path.insert(0, os.path.join(os.path.dirname(__file__), "lib"))
import helper

AT_IMPORT = json.loads(open("rounds.txt").read())

@functools.cache
def extra():
    unseen = pq.read_table("table.parquet").num_rows  # Python sees no file being opened here.
    with open("my.log", "a") as log:
        log.write("loaded")
    return unseen + len(os.listdir("models"))

def vote(r):
    return decode(r, "bit-flip", rounds=AT_IMPORT + helper.MORE + extra())

def same(r):
    return r
"""


@pytest.mark.reruns("a file, a folder or a module that your own decoder read")
@pytest.mark.reruns("a file in `decoder_files`")
@pytest.mark.long
def test_an_own_decoder_follows_what_it_reads(project):
    def write(name, text):
        (project.folder / name).parent.mkdir(exist_ok=True)
        (project.folder / name).write_text(text)

    def reasons():
        return project.why(**config).get("decode", [])

    write("mine.py", READING_DECODER)
    write("plain.py", "same = lambda r: r")
    for name, text in {"rounds.txt": "0", "lib/helper.py": "MORE = 0", "models/a": ""}.items():
        write(name, text)
    write("notes/listed.txt", "first")
    pd.DataFrame({"a": []}).to_parquet(project.folder / "table.parquet")
    decoders = [*CONFIG["decoders"], "mine:vote", "mine:same", "plain:same"]
    config = {"targets": TABLE, "decoders": decoders, "decoder_files": ["notes"]}
    project.run(**config)  # One worker runs all the jobs, and loads each file only once.
    write("lib/helper.py", "MORE = 0  # A remark.")
    write("rounds.txt", "0")
    write("my.log", "")
    assert reasons() == []

    write("rounds.txt", "4")
    write("lib/helper.py", "MORE = 0 * 1")
    write("models/b", "")
    pd.DataFrame({"b": []}).to_parquet(project.folder / "table.parquet")
    assert set(reasons()) >= {
        *("rounds.txt changed", "lib/helper.py changed", "table.parquet changed"),
        "models changed (4 jobs)",
    }
    (project.folder / "models/b").unlink()
    project.run(**config)
    assert {log.split("/")[1][:4] for log in project.ran if log.startswith("decode/")} == {"mine"}
    table = pd.read_csv(project.results / "tables/landscape.csv").set_index("decoder")
    assert table.steps_spent["mine:vote"].tolist() == table.steps_spent["bit-flip"].tolist()

    write("notes/listed.txt", "second")
    assert reasons() == ["./notes/listed.txt changed"]
    write("rounds.txt", "4 ")
    assert project.run("--touch", **config) == set()
    assert reasons() == []


@pytest.mark.reruns("an output deleted")
@pytest.mark.reruns("`.snakemake/` deleted")
@pytest.mark.long
def test_a_deleted_output_is_seen_without_snakemakes_records(project):
    project.forget()
    assert project.why() == {}
    (project.results / "outcomes/landscape/built-in/J/beta1_gamma3.parquet").unlink()
    assert set(project.why()) >= DECODING_ONWARD
    assert re.search(r"^decode, 1 job:\n.* is missing$", project.last.stdout, re.MULTILINE)
    assert "sample," not in project.last.stdout


@pytest.mark.parametrize(("name", "blames_memory"), [("SIGINT", False), ("SIGKILL", True)])
def test_only_a_killed_job_is_put_down_to_memory(project, name, blames_memory):
    source = f"import signal\nvote = lambda r: signal.raise_signal(signal.{name})"
    (project.folder / "mine.py").write_text(source)
    project.run(targets=TABLE, decoders=[*CONFIG["decoders"], "mine:vote"], succeeds=False)
    assert ("memory" in project.last.stderr.rpartition("Running")[2]) == blames_memory


@pytest.mark.long
def test_bad_readout_files_are_named_with_their_cure(project, finished):
    """One is another point's, one is truncated, one has a flipped bit, and one is not ours."""
    paths = sorted(project.results.glob("readouts/landscape/J/*"))
    data = [path.read_bytes() for path in paths]
    paths[0].write_bytes(data[1])
    paths[1].write_bytes(data[1][:-99])
    paths[2].write_bytes(data[2][:400] + bytes([data[2][400] ^ 1]) + data[2][401:])
    pd.DataFrame({"a": [1]}).to_parquet(paths[3])
    project.run("--keep-going", succeeds=False)
    for path, line in zip(paths, sorted(project.last.stderr.splitlines()[-4:]), strict=True):
        assert f"J/{path.name}" in line
        assert "delete it" in line
        path.unlink()
    project.run()
    assert [path.read_bytes() for path in paths] == data
    assert tables(project.results) == tables(finished.results)


@pytest.mark.long
def test_aggregation_refuses_outcomes_of_another_run(project):
    project.run(targets=TABLE, seed=1)
    name = "outcomes/landscape/built-in/J/beta1_gamma3.parquet"
    other = (project.results / name).read_bytes()
    project.run(targets=TABLE)
    (project.results / name).write_bytes(other)
    project.run(succeeds=False)
    assert f"{name} does not belong here: its seed is 1" in project.last.stderr


@pytest.mark.long
def test_aggregation_refuses_outcomes_of_other_code(project):
    path = project.results / "outcomes/landscape/built-in/J/beta8_gamma3.parquet"
    other = path.read_bytes()
    project.edit("studies/landscape/stages/decode.py", "end // 16", "end // 8")
    project.run(targets=TABLE)
    path.write_bytes(other)
    project.run(targets=TABLE, succeeds=False)
    assert "they differ in their decoding code" in project.last.stderr
